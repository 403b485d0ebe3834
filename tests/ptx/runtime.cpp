// The functions of libcudart that nvcc's output and the kernels that are built ahead need.
#include <cuda_runtime_api.h>

#include <cstring>

#include "ptx/devices.hpp"

namespace {

struct LinkedKernel {
  std::string_view module;
  std::string name;
};

std::map<const void*, LinkedKernel>& linked_kernels() {
  static std::map<const void*, LinkedKernel> kernels;
  return kernels;
}

/// nvcc hands over a wrapper whose second word points to the fat binary. That has its header's
/// size at byte 6 and its body's size at byte 8.
std::string_view find_ptx(const void* wrapper) {
  const char* binary = static_cast<const char* const*>(wrapper)[1];
  std::uint16_t header_bytes = 0;
  std::uint64_t body_bytes = 0;
  std::memcpy(&header_bytes, binary + 6, sizeof header_bytes);
  std::memcpy(&body_bytes, binary + 8, sizeof body_bytes);
  const std::string_view body(binary + header_bytes, body_bytes);
  const void* start = memmem(body.data(), body.size(), "\n.version ", std::strlen("\n.version "));
  if (start == nullptr) ptx::abort_with("the program holds no plain PTX; build it with --no-compress");
  return static_cast<const char*>(start);
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming,
// readability-inconsistent-declaration-parameter-name)
extern "C" {

void* __cudaRegisterFatBinary(const void* wrapper) { return new std::string_view(find_ptx(wrapper)); }
void __cudaRegisterFatBinaryEnd(void* /*module*/) {}
void __cudaUnregisterFatBinary(void* module) { delete static_cast<std::string_view*>(module); }
void __cudaRegisterVar() {}  // A kernel that names a global variable is refused when it is decoded.
char __cudaInitModule(void* /*module*/) { return 1; }

void __cudaRegisterFunction(void* module, const void* handle, const char* /*symbol*/, const char* name) {
  linked_kernels()[handle] = {*static_cast<std::string_view*>(module), name};
}

// nvcc's stubs name these, but every launch goes through the driver.
cudaError_t __cudaPopCallConfiguration() { return cudaErrorNotSupported; }
cudaError_t __cudaGetKernel() { return cudaErrorNotSupported; }
cudaError_t __cudaLaunchKernel() { return cudaErrorNotSupported; }

cudaError_t cudaGetFuncBySymbol(cudaFunction_t* function, const void* handle) {
  if (ptx::driver_version() / 1000 < CUDART_VERSION / 1000) return cudaErrorInsufficientDriver;
  const auto& [module, name] = linked_kernels().at(handle);
  const int target = ptx::target_of(module);
  ptx::log(target / 10 == ptx::capability() / 10 ? "load linked" : "compile all linked");
  *function = ptx::Devices::instance().load_kernel(module, name, ptx::current_device());
  return cudaSuccess;
}

const char* cudaGetErrorString(cudaError_t /*status*/) { return "the driver is too old"; }

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming,
// readability-inconsistent-declaration-parameter-name)
