#pragma once

#include "cuda/launch_plan.hpp"

namespace shocksweep::gpu {

/// Handles for cudaLaunchKernel.
struct Kernels {
  const void* write_outputs = nullptr;
  const void* step = nullptr;  ///< `march`, or for a grid in global memory, `step_tiles`.
  const void* plan_tiles = nullptr;
  const void* record_tiles = nullptr;
};

/// For two places in the registries. All null if they are not built ahead.
Kernels prebuilt_kernels(int equation, int scheme, bool in_double, Residence residence);

}  // namespace shocksweep::gpu
