// The functions of libcudart that nvcc's output, CUB and the back end call. Built as a
// library of that name, for tests alone.
#include <cstring>
#include <utility>

#include "ptx/devices.hpp"

struct CUlib_st {
  std::string ptx;
};

namespace {

using ptx::Devices;

struct Configuration {
  dim3 grid, block;
  std::size_t shared_bytes = 0;
  cudaStream_t stream = nullptr;
};

thread_local int current_device = 0;
thread_local cudaError_t last_error = cudaSuccess;
thread_local Configuration pushed;

cudaError_t noted(cudaError_t status) {
  if (status != cudaSuccess) last_error = status;
  return status;
}

int device_count() { return static_cast<int>(ptx::setting("PTX_DEVICES", 1)); }

CUstream_st& own(cudaStream_t stream) {
  if (stream == nullptr) ptx::abort_with("the default stream is used, which would serialise the workers");
  return *stream;
}

cudaError_t allocate(void** memory, int device, std::size_t bytes) {
  *memory = Devices::instance().allocate(device, bytes);
  return noted(*memory == nullptr ? cudaErrorMemoryAllocation : cudaSuccess);
}

cudaError_t release(void* memory) {
  Devices::instance().release(memory);
  return cudaSuccess;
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

void ptx_read_counts(const char* name_part, int device, ptx::Counts* counts) {
  *counts = Devices::instance().counts(name_part, device);
}

void* __cudaRegisterFatBinary(const void* wrapper) { return new std::string_view(find_ptx(wrapper)); }
void __cudaRegisterFatBinaryEnd(void* /*module*/) {}
void __cudaUnregisterFatBinary(void* module) { delete static_cast<std::string_view*>(module); }
void __cudaRegisterVar() {}  // A kernel that names a global variable is refused when it is decoded.
char __cudaInitModule(void* /*module*/) { return 1; }

void __cudaRegisterFunction(void* module, const void* handle, const char* /*symbol*/, const char* name) {
  Devices::instance().register_kernel(handle, *static_cast<std::string_view*>(module), name);
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t shared_bytes, cudaStream_t stream) {
  pushed = {grid, block, shared_bytes, stream};
  return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t* shared_bytes,
                                       cudaStream_t* stream) {
  *grid = pushed.grid;
  *block = pushed.block;
  *shared_bytes = pushed.shared_bytes;
  *stream = pushed.stream;
  return cudaSuccess;
}

cudaError_t __cudaGetKernel(const void** kernel, const void* handle) {
  *kernel = handle;
  return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(const void* handle, dim3 grid, dim3 block, void** arguments,
                               std::size_t shared_bytes, cudaStream_t stream) {
  if (grid.y * grid.z * block.y * block.z != 1) ptx::abort_with("only one-dimensional launches are known");
  if (own(stream).device != current_device) return noted(cudaErrorInvalidResourceHandle);
  return noted(Devices::instance().launch(handle, {grid.x, block.x, shared_bytes, {}}, arguments, *stream));
}

cudaError_t cudaLaunchKernel(const void* handle, dim3 grid, dim3 block, void** arguments,
                             std::size_t shared_bytes, cudaStream_t stream) {
  return __cudaLaunchKernel(handle, grid, block, arguments, shared_bytes, stream);
}

cudaError_t cudaLibraryLoadData(cudaLibrary_t* library, const void* code, cudaJitOption* /*options*/,
                                void** /*values*/, unsigned /*count*/, cudaLibraryOption* /*library_options*/,
                                void** /*library_values*/, unsigned /*library_count*/) {
  const std::string_view text(static_cast<const char*>(code));
  if (text.starts_with("\177ELF")) return noted(cudaErrorNoKernelImageForDevice);
  *library = new CUlib_st{std::string(text)};
  return cudaSuccess;
}

cudaError_t cudaLibraryGetKernel(cudaKernel_t* kernel, cudaLibrary_t library, const char* name) {
  const std::size_t at = library->ptx.find(std::string(".entry ") + name + "(");
  if (at == std::string::npos) return noted(cudaErrorSymbolNotFound);
  *kernel = reinterpret_cast<cudaKernel_t>(&library->ptx[at]);
  Devices::instance().register_kernel(*kernel, library->ptx, name);
  return cudaSuccess;
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* handle) {
  *attributes = {};
  attributes->ptxVersion = attributes->binaryVersion = Devices::instance().architecture(handle);
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  *count = device_count();
  return noted(*count > 0 ? cudaSuccess : cudaErrorNoDevice);
}

cudaError_t cudaGetDevice(int* device) {
  *device = current_device;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  if (device < 0 || device >= device_count()) return noted(cudaErrorInvalidDevice);
  current_device = device;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
  constexpr std::string_view name = "PTX interpreter";
  *properties = {};
  name.copy(properties->name, name.size());
  properties->multiProcessorCount = 1;
  const auto capability = static_cast<int>(ptx::setting("PTX_CAPABILITY", 76));
  properties->major = capability / 10;
  properties->minor = capability % 10;
  return cudaSuccess;
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  *total = static_cast<std::size_t>(ptx::setting("PTX_CLAIMED_MEMORY", ptx::setting("PTX_MEMORY", 4e9)));
  *free = *total - Devices::instance().used_bytes(current_device);
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) { return allocate(memory, current_device, bytes); }
cudaError_t cudaMallocHost(void** memory, std::size_t bytes) { return allocate(memory, -1, bytes); }
cudaError_t cudaFree(void* memory) { return release(memory); }
cudaError_t cudaFreeHost(void* memory) { return release(memory); }

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  return noted(Devices::instance().copy(to, from, bytes, kind, own(stream)));
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  *stream = new CUstream_st{current_device, {}};
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  return noted(Devices::instance().synchronise(own(stream)));
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  const cudaError_t status = cudaStreamSynchronize(stream);
  delete stream;
  return status;
}

cudaError_t cudaGetLastError() { return std::exchange(last_error, cudaSuccess); }
cudaError_t cudaPeekAtLastError() { return last_error; }

const char* cudaGetErrorName(cudaError_t status) {
  if (status == cudaErrorMemoryAllocation) return "cudaErrorMemoryAllocation";
  if (status == cudaErrorIllegalAddress) return "cudaErrorIllegalAddress";
  if (status == cudaErrorNoKernelImageForDevice) return "cudaErrorNoKernelImageForDevice";
  if (status == cudaErrorNoDevice) return "cudaErrorNoDevice";
  return status == cudaSuccess ? "cudaSuccess" : "cudaErrorInvalidValue";
}

const char* cudaGetErrorString(cudaError_t status) { return cudaGetErrorName(status); }

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming,
// readability-inconsistent-declaration-parameter-name)
