// The functions of libcuda that the back end calls. Built as a library of that name, for tests alone.
#include "cuda/driver.hpp"

#include <utility>

#include "ptx/devices.hpp"

struct CUctx_st {
  int device;
};

struct CUevent_st {
  bool sleeps;
  CUstream stream = nullptr;
};

struct CUmod_st {
  int device;
  std::string ptx;
};

namespace {

using ptx::Devices;
using shocksweep::gpu::Driver;

// The back end has no cuda.h.
static_assert(Driver::out_of_memory == CUDA_ERROR_OUT_OF_MEMORY && Driver::no_device == CUDA_ERROR_NO_DEVICE);
static_assert(Driver::non_blocking_stream == CU_STREAM_NON_BLOCKING &&
              Driver::untimed_event == CU_EVENT_DISABLE_TIMING);

thread_local CUcontext current_context = nullptr;

int device_count() { return static_cast<int>(ptx::setting("PTX_DEVICES", 1)); }

template <class Value>
CUresult answer(Value* place, const std::type_identity_t<Value>& value) {
  *place = value;
  return CUDA_SUCCESS;
}

CUstream_st& own(CUstream stream) {
  if (stream == nullptr) ptx::abort_with("the default stream is used, which would serialise the workers");
  if (stream->device != ptx::current_device())
    ptx::abort_with("a stream is used in another device's context");
  return *stream;
}

CUresult allocate(void** memory, int device, std::size_t bytes) {
  *memory = Devices::instance().allocate(device, bytes);
  return *memory == nullptr ? CUDA_ERROR_OUT_OF_MEMORY : CUDA_SUCCESS;
}

// NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the driver passes one.
void* address_of(CUdeviceptr memory) { return reinterpret_cast<void*>(memory); }

/// NVRTC signs its PTX "release 12.9".
int toolkit_of(std::string_view text) {
  const std::string release(text.substr(text.find("release ") + std::string_view("release ").size(), 5));
  return 1000 * std::stoi(release) + 10 * std::stoi(release.substr(3));
}

}  // namespace

int ptx::current_device() {
  if (current_context == nullptr) abort_with("this thread has no context");
  return current_context->device;
}

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" {

void ptx_read_counts(const char* name_part, int device, ptx::Counts* counts) {
  *counts = Devices::instance().counts(name_part, device);
}

CUresult cuInit(unsigned /*flags*/) {
  return device_count() == 0 ? CUDA_ERROR_NO_DEVICE
                             : static_cast<CUresult>(static_cast<int>(ptx::setting("PTX_START_ERROR", 0)));
}

/// NVRTC asks any driver that it finds for its private functions.
CUresult cuGetExportTable(const void** /*table*/, const CUuuid* /*name*/) { return CUDA_ERROR_NOT_SUPPORTED; }

CUresult cuDriverGetVersion(int* version) { return answer(version, ptx::driver_version()); }
CUresult cuDeviceGetCount(int* count) { return answer(count, device_count()); }

CUresult cuDeviceGet(CUdevice* device, int ordinal) {
  return ordinal < 0 || ordinal >= device_count() ? CUDA_ERROR_INVALID_DEVICE : answer(device, ordinal);
}

CUresult cuDeviceGetName(char* name, int length, CUdevice /*device*/) {
  name[std::string_view("PTX interpreter").copy(name, length - 1)] = '\0';
  return CUDA_SUCCESS;
}

CUresult cuDeviceGetAttribute(int* value, CUdevice_attribute attribute, CUdevice /*device*/) {
  if (attribute == CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR) return answer(value, ptx::capability() / 10);
  if (attribute == CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR) return answer(value, ptx::capability() % 10);
  return attribute == CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT ? answer(value, 1) : CUDA_ERROR_INVALID_VALUE;
}

CUresult cuDevicePrimaryCtxRetain(CUcontext* context, CUdevice device) {
  ptx::log("open " + std::to_string(device));
  if (device == ptx::setting("PTX_BUSY_DEVICE", -1)) return CUDA_ERROR_DEVICE_UNAVAILABLE;
  return answer(context, new CUctx_st{device});
}

CUresult cuCtxSetCurrent(CUcontext context) { return answer(&current_context, context); }

CUresult cuMemGetInfo(std::size_t* free, std::size_t* total) {
  *total = static_cast<std::size_t>(ptx::setting("PTX_CLAIMED_MEMORY", ptx::setting("PTX_MEMORY", 4e9)));
  return answer(free, *total - Devices::instance().used_bytes(ptx::current_device()));
}

CUresult cuMemAlloc(CUdeviceptr* memory, std::size_t bytes) {
  return allocate(reinterpret_cast<void**>(memory), ptx::current_device(), bytes);
}

CUresult cuMemAllocHost(void** memory, std::size_t bytes) { return allocate(memory, -1, bytes); }

CUresult cuMemFreeHost(void* memory) {
  ptx::current_device();
  Devices::instance().release(memory);
  return CUDA_SUCCESS;
}

CUresult cuMemFree(CUdeviceptr memory) { return cuMemFreeHost(address_of(memory)); }

CUresult cuMemcpyHtoDAsync(CUdeviceptr to, const void* from, std::size_t bytes, CUstream stream) {
  return Devices::instance().copy(address_of(to), from, bytes, true, own(stream));
}

CUresult cuMemcpyDtoHAsync(void* to, CUdeviceptr from, std::size_t bytes, CUstream stream) {
  return Devices::instance().copy(to, address_of(from), bytes, false, own(stream));
}

CUresult cuMemcpyDtoDAsync(CUdeviceptr to, CUdeviceptr from, std::size_t bytes, CUstream stream) {
  return Devices::instance().copy_on_device(address_of(to), address_of(from), bytes, own(stream));
}

CUresult cuStreamCreate(CUstream* stream, unsigned /*flags*/) {
  return answer(stream, new CUstream_st{ptx::current_device(), {}});
}

CUresult cuStreamDestroy(CUstream stream) {
  const CUresult status = Devices::instance().synchronise(*stream);
  delete stream;
  return status;
}

CUresult cuEventCreate(CUevent* event, unsigned flags) {
  return answer(event, new CUevent_st{(flags & CU_EVENT_BLOCKING_SYNC) != 0});
}

CUresult cuEventDestroy(CUevent event) {
  delete event;
  return CUDA_SUCCESS;
}

CUresult cuEventRecord(CUevent event, CUstream stream) { return answer(&event->stream, &own(stream)); }

CUresult cuEventSynchronize(CUevent event) {
  ptx::log(event->sleeps ? "sleep" : "spin");
  CUstream stream = std::exchange(event->stream, nullptr);
  return stream == nullptr ? CUDA_SUCCESS : Devices::instance().synchronise(*stream);
}

CUresult cuModuleLoadData(CUmodule* module, const void* code) {
  const std::string_view text(static_cast<const char*>(code));
  const bool is_machine_code = text.starts_with("\177ELF");
  if (!is_machine_code && toolkit_of(text) > ptx::driver_version()) return CUDA_ERROR_UNSUPPORTED_PTX_VERSION;
  if (!is_machine_code && ptx::target_of(text) > ptx::capability()) return CUDA_ERROR_NO_BINARY_FOR_GPU;
  ptx::log(is_machine_code ? "load machine code" : "load PTX of " + std::to_string(toolkit_of(text)));
  return answer(module, new CUmod_st{ptx::current_device(), is_machine_code ? "" : std::string(text)});
}

CUresult cuModuleGetFunction(CUfunction* function, CUmodule module, const char* name) {
  if (!module->ptx.empty() && module->ptx.find(std::string(".entry ") + name + "(") == std::string::npos)
    return CUDA_ERROR_NOT_FOUND;
  return answer(function, Devices::instance().load_kernel(module->ptx, name, module->device));
}

CUresult cuLaunchKernel(CUfunction function, unsigned blocks, unsigned blocks_y, unsigned blocks_z,
                        unsigned threads, unsigned threads_y, unsigned threads_z, unsigned shared_bytes,
                        CUstream stream, void** arguments, void** extra) {
  if (blocks_y * blocks_z * threads_y * threads_z != 1 || extra != nullptr)
    ptx::abort_with("only plain one-dimensional launches are known");
  return Devices::instance().launch(*function, {blocks, threads, shared_bytes, {}}, arguments, own(stream));
}

CUresult cuGetErrorName(CUresult status, const char** name) {
  static const std::map<CUresult, const char*> names{
      {CUDA_ERROR_OUT_OF_MEMORY, "CUDA_ERROR_OUT_OF_MEMORY"},
      {CUDA_ERROR_ILLEGAL_ADDRESS, "CUDA_ERROR_ILLEGAL_ADDRESS"},
      {CUDA_ERROR_NO_BINARY_FOR_GPU, "CUDA_ERROR_NO_BINARY_FOR_GPU"},
      {CUDA_ERROR_DEVICE_UNAVAILABLE, "CUDA_ERROR_DEVICE_UNAVAILABLE"},
      {CUDA_ERROR_SYSTEM_DRIVER_MISMATCH, "CUDA_ERROR_SYSTEM_DRIVER_MISMATCH"}};
  const auto found = names.find(status);
  *name = found == names.end() ? nullptr : found->second;
  return *name == nullptr ? CUDA_ERROR_INVALID_VALUE : CUDA_SUCCESS;
}

CUresult cuGetErrorString(CUresult status, const char** text) { return cuGetErrorName(status, text); }

}  // extern "C"
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
