// Takes the place of the CUDA back end in a build without a toolkit.
#include "cuda/cuda_backend.hpp"
#include "util/fail.hpp"

namespace shocksweep {

VisibleGpus find_gpus() { return {{}, "this shocksweep was built without CUDA"}; }

std::string obstacle_to_gpu_kernels(std::span<const KernelKey> /*kernels*/) { return find_gpus().obstacle; }

std::unique_ptr<Backend> make_cuda_backend(const Gpu& /*gpu*/, const CudaLimits& /*limits*/) {
  reject("{}", find_gpus().obstacle);
}

}  // namespace shocksweep
