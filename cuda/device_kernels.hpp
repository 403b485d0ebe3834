// The kernels for one equation, scheme, precision and residence: built ahead, or compiled by NVRTC.
#pragma once

#include <map>

#include "cuda/cuda_backend.hpp"
#include "cuda/driver.hpp"
#include "cuda/launch_plan.hpp"

namespace shocksweep::gpu {

GridShape shape_of(const KernelKey& kernel);

/// Those that depend on no equation.
struct CommonKernels {
  Function restart_cases = nullptr;
  Function list_unfinished = nullptr;
  Function measure_by_warp = nullptr;
  Function measure_by_block = nullptr;
};

/// A balance law has only `step`.
struct Kernels {
  Function step = nullptr;  ///< `march`, or for a grid in global memory, `step_tiles`.
  Function write_outputs = nullptr;
  Function plan_tiles = nullptr;
  Function record_tiles = nullptr;
  CommonKernels common = {};
};

/// For one thread and one card.
class DeviceKernels {
 public:
  explicit DeviceKernels(Gpu gpu) : gpu_(std::move(gpu)) {}

  /// As Backend's.
  [[nodiscard]] std::string code_to_compile(const KernelKey& kernel) const;
  /// The card must be the thread's. Throws InputError if they cannot be compiled, and RunError if they cannot
  /// be loaded.
  const Kernels& get(const KernelKey& kernel);

 private:
  Gpu gpu_;
  std::map<std::tuple<const EquationEntry*, const SchemeEntry*, Precision, Residence>, Kernels> known_;
};

}  // namespace shocksweep::gpu
