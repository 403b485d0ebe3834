// The CUDA back end, as the host sees it.
#pragma once

#include "backend/backend.hpp"

namespace shocksweep {

struct Gpu {
  int ordinal = 0;
  std::string name;
  int multiprocessors = 1;
  int capability = 0;  ///< Such as 86.
};

struct VisibleGpus {
  std::vector<Gpu> gpus;  ///< The visible ones that can run this build's code.
  std::string obstacle;   ///< Why there are none.
};

VisibleGpus find_gpus();

/// Why some of these could not be compiled for a GPU; empty if there is no such reason.
std::string obstacle_to_gpu_kernels(std::span<const KernelKey> kernels);

struct CudaLimits {
  double memory_share = 0.8;  ///< Of the memory that is free on first use.
  /// A launch ends at either bound, so that progress is seen and an interrupt is heard.
  double launch_updates = 2e9;
  int launch_steps = 10000;
};

/// Has a stream of its own.
std::unique_ptr<Backend> make_cuda_backend(const Gpu& gpu, const CudaLimits& limits = {});

}  // namespace shocksweep
