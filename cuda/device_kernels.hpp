// The kernels for one equation, scheme, precision and residence: built ahead, or compiled by NVRTC.
#pragma once

#include <map>

#include "cuda/cuda_backend.hpp"
#include "cuda/prebuilt_kernels.hpp"

namespace shocksweep::gpu {

GridShape shape_of(const KernelKey& kernel);

/// For one thread.
class DeviceKernels {
 public:
  explicit DeviceKernels(int capability) : capability_(capability) {}

  /// As Backend's.
  std::string code_to_compile(const KernelKey& kernel);
  /// Throws InputError if they cannot be compiled, and RunError if they cannot be loaded.
  const Kernels& get(const KernelKey& kernel);

 private:
  Kernels& slot_of(const KernelKey& kernel);

  int capability_;
  std::map<std::tuple<const EquationEntry*, const SchemeEntry*, Precision, Residence>, Kernels> known_;
};

}  // namespace shocksweep::gpu
