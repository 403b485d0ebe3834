// The text that a kernel is compiled from.
#pragma once

#include "engine/backend/backend.hpp"
#include "engine/jit/embedded_headers.hpp"

namespace shocksweep {

/// Changes whenever an embedded header does.
const std::string& embedded_headers_digest();

/// Includes the formulas, and a back end's `header`.
std::string kernel_includes(std::string_view header);
/// What follows those: it defines `Lane`, `Real` (as `real_type`), `Equation`, `DoubleEquation` and
/// `Scheme` in the namespace `shocksweep::chosen`.
std::string kernel_source(const KernelKey& kernel, std::string_view real_type);
/// The same with an entry point: the template `table` of a scheme's functions, or `physics_table` of a
/// balance law's.
std::string host_kernel_source(const KernelKey& kernel, std::string_view real_type, const std::string& table,
                               const std::string& physics_table);

/// Such as "muscl for euler in float32".
std::string kernel_title(const KernelKey& kernel);

/// Whether to use the SIMD and GPU kernels that are built ahead; the environment can ask not to.
bool uses_prebuilt_kernels();

}  // namespace shocksweep
