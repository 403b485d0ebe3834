// The kernels that nvcc built with the program, if it built any.
#pragma once

#include <vector>

#include "cuda/driver.hpp"
#include "cuda/launch_plan.hpp"

namespace shocksweep::gpu {

/// Cards are given by their capability, such as 86.
struct PrebuiltCode {
  int toolkit = 0;  ///< Such as 13000; 0 if there is no code.
  int oldest_card = 0;
  std::vector<int> machine_code = {};  ///< For any other card, the driver must compile all of the PTX.
};
PrebuiltCode prebuilt_code();

/// Host-side names of kernels, in the order of device_kernels.hpp.
using KernelSymbols = std::vector<const void*>;

template <class... Parameters>
const void* symbol_of(void (*kernel)(Parameters...)) {
  return reinterpret_cast<const void*>(kernel);
}

/// For two places in the registries. Empty if they are not built ahead.
KernelSymbols prebuilt_kernels(int equation, int scheme, bool in_double, Residence residence);
KernelSymbols prebuilt_common_kernels();

/// On this thread's card. Throws RunError.
Function load_prebuilt(const void* symbol);

}  // namespace shocksweep::gpu
