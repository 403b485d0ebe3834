#include "cuda/cuda_backend.hpp"
#include "cuda/measure_kernel.hpp"

namespace shocksweep {
namespace {

Gpu inspect(int ordinal) {
  gpu::check(cudaSetDevice(ordinal), "select a GPU");
  cudaDeviceProp properties{};
  gpu::check(cudaGetDeviceProperties(&properties, ordinal), "describe a GPU");
  cudaFuncAttributes attributes{};
  gpu::check(cudaFuncGetAttributes(&attributes, gpu::any_prebuilt_kernel()), "find code for this GPU");
  return {ordinal, properties.name, properties.multiProcessorCount, 10 * properties.major + properties.minor};
}

}  // namespace

VisibleGpus find_gpus() {
  VisibleGpus visible{{}, "no GPU is visible"};
  int count = 0;  // With no driver, the call leaves it unwritten.
  if (const cudaError_t status = cudaGetDeviceCount(&count); status != cudaSuccess) {
    static_cast<void>(cudaGetLastError());  // Clears it, so that no later call is blamed.
    return {{}, std::string("no GPU with a working driver was found (") + cudaGetErrorString(status) + ")"};
  }
  for (int ordinal = 0; ordinal < count; ++ordinal) {
    try {
      visible.gpus.push_back(inspect(ordinal));
    } catch (const RunError& error) {
      visible.obstacle = error.what();
    }
  }
  return visible;
}

}  // namespace shocksweep
