// The NVIDIA driver's own interface. It is the same under CUDA 12 and 13 and is opened at run time, so one
// build serves both, and needs no toolkit. The tests' stand-in is compiled against the real cuda.h.
#pragma once

#include <string>

#include "base/util/shared_library.hpp"

// NOLINTBEGIN(readability-identifier-naming): these are cuda.h's names.
struct CUctx_st;
struct CUevent_st;
struct CUfunc_st;
struct CUmod_st;
struct CUstream_st;
// NOLINTEND(readability-identifier-naming)

namespace shocksweep::gpu {

/// A kernel, loaded on one card.
using Function = CUfunc_st*;

class Driver {
  void* library_ = dlopen("libcuda.so.1", RTLD_LAZY | RTLD_LOCAL);

  template <class... Parameters>
  using Call = LibraryFunction<int(Parameters...)>;

 public:
  static constexpr int out_of_memory = 2, no_device = 100;
  static constexpr int multiprocessor_count = 16, capability_major = 75, capability_minor = 76;
  static constexpr unsigned non_blocking_stream = 1, sleeping_event = 1, untimed_event = 2;

  [[nodiscard]] bool is_installed() const { return library_ != nullptr; }

  Call<unsigned> start{library_, "cuInit"};
  Call<int*> version{library_, "cuDriverGetVersion"};
  Call<int, const char**> error_name{library_, "cuGetErrorName"};
  Call<int, const char**> error_text{library_, "cuGetErrorString"};

  Call<int*> device_count{library_, "cuDeviceGetCount"};
  Call<int*, int> device_at{library_, "cuDeviceGet"};
  Call<char*, int, int> device_name{library_, "cuDeviceGetName"};
  Call<int*, int, int> device_attribute{library_, "cuDeviceGetAttribute"};
  Call<CUctx_st**, int> open_context{library_, "cuDevicePrimaryCtxRetain"};
  Call<CUctx_st*> use_context{library_, "cuCtxSetCurrent"};

  // An address on the device is a 64-bit integer there, and is passed as a pointer is.
  Call<std::size_t*, std::size_t*> memory_sizes{library_, "cuMemGetInfo_v2"};
  Call<void**, std::size_t> allocate{library_, "cuMemAlloc_v2"};
  Call<void**, std::size_t> allocate_on_host{library_, "cuMemAllocHost_v2"};
  Call<void*> release{library_, "cuMemFree_v2"};
  Call<void*> release_on_host{library_, "cuMemFreeHost"};
  Call<void*, const void*, std::size_t, CUstream_st*> upload{library_, "cuMemcpyHtoDAsync_v2"};
  Call<void*, const void*, std::size_t, CUstream_st*> download{library_, "cuMemcpyDtoHAsync_v2"};
  Call<void*, const void*, std::size_t, CUstream_st*> copy{library_, "cuMemcpyDtoDAsync_v2"};

  Call<CUstream_st**, unsigned> create_stream{library_, "cuStreamCreate"};
  Call<CUstream_st*> destroy_stream{library_, "cuStreamDestroy_v2"};
  Call<CUevent_st**, unsigned> create_event{library_, "cuEventCreate"};
  Call<CUevent_st*> destroy_event{library_, "cuEventDestroy_v2"};
  Call<CUevent_st*, CUstream_st*> record_event{library_, "cuEventRecord"};
  Call<CUevent_st*> await_event{library_, "cuEventSynchronize"};

  Call<CUmod_st**, const void*> load_module{library_, "cuModuleLoadData"};
  Call<Function*, CUmod_st*, const char*> find_function{library_, "cuModuleGetFunction"};
  /// Three sizes of the grid, three of a block, and its shared bytes.
  Call<Function, unsigned, unsigned, unsigned, unsigned, unsigned, unsigned, unsigned, CUstream_st*, void**,
       void**>
      launch{library_, "cuLaunchKernel"};
};

inline const Driver& driver() {
  static const Driver opened;
  return opened;
}

/// The one device error that a smaller batch can cure.
class OutOfMemory : public RunError {
 public:
  using RunError::RunError;
};

/// Throws RunError unless the driver's `status` is success.
inline void check(int status, const char* action) {
  if (status == 0) return;
  const char* name = nullptr;
  const char* text = nullptr;
  const bool is_known = driver().error_name(status, &name) == 0 && driver().error_text(status, &text) == 0;
  const std::string message =
      std::string("CUDA failed to ") + action + ": " +
      (is_known ? std::string(text) + " (" + name + ")" : "error " + std::to_string(status));
  if (status == Driver::out_of_memory) throw OutOfMemory(message);
  throw RunError(message);
}

}  // namespace shocksweep::gpu
