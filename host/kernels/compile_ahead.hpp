// Gets the kernels of a sweep before its first case, compiling side by side.
#pragma once

#include "backend/backend.hpp"

namespace shocksweep {

/// Throws InputError if some kernel cannot be had.
void compile_ahead(std::span<const KernelKey> kernels, std::span<const std::unique_ptr<Backend>> workers,
                   const std::function<void(const Notice&)>& tell);

}  // namespace shocksweep
