// Takes the place of prebuilt_kernels.cu in a build that leaves all kernels to NVRTC.
#include "cuda/prebuilt_kernels.hpp"

namespace shocksweep::gpu {

PrebuiltCode prebuilt_code() { return {}; }

KernelSymbols prebuilt_kernels(int /*equation*/, int /*scheme*/, bool /*in_double*/,
                               Residence /*residence*/) {
  return {};
}

KernelSymbols prebuilt_common_kernels() { return {}; }

Function load_prebuilt(const void* /*symbol*/) { throw RunError("this build has no GPU kernels of its own"); }

}  // namespace shocksweep::gpu
