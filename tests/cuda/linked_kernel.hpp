// Launches a kernel that nvcc compiled into a test or a benchmark.
#pragma once

#include <type_traits>

#include "cuda/prebuilt_kernels.hpp"
#include "cuda/runtime.hpp"

namespace shocksweep::gpu {

template <class... Parameters>
void launch_linked(const CudaStream& stream, void (*kernel)(Parameters...), int blocks, int threads,
                   const std::type_identity_t<Parameters>&... arguments) {
  stream.launch(load_prebuilt(symbol_of(kernel)), blocks, threads, 0, arguments...);
}

}  // namespace shocksweep::gpu
