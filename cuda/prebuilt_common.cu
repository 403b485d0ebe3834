// The kernels that depend on no equation, and the only use of the CUDA runtime.
#include <algorithm>

#include "cuda/measure.cuh"
#include "cuda/prebuilt_kernels.hpp"
#include "cuda/unfinished.cuh"
#include "machine_code.hpp"

#ifndef __CUDA_ARCH_LIST__      // Only nvcc has it.
#define __CUDA_ARCH_LIST__ 750  // NOLINT(bugprone-reserved-identifier)
#endif

namespace shocksweep::gpu {

PrebuiltCode prebuilt_code() {
  PrebuiltCode code{CUDART_VERSION, std::min({__CUDA_ARCH_LIST__}) / 10, {SHOCKSWEEP_MACHINE_CODE}};
  for (int& card : code.machine_code) card /= 10;
  return code;
}

KernelSymbols prebuilt_common_kernels() {
  return {symbol_of(restart_cases<max_block_size>), symbol_of(list_unfinished<max_block_size>),
          symbol_of(measure_kernel<warp_size>), symbol_of(measure_kernel<max_block_size>)};
}

Function load_prebuilt(const void* symbol) {
  Function function = nullptr;
  if (const cudaError_t status = cudaGetFuncBySymbol(&function, symbol); status != cudaSuccess)
    throw RunError(std::string("CUDA failed to load a kernel: ") + cudaGetErrorString(status));
  return function;
}

}  // namespace shocksweep::gpu
