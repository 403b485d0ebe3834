// The state behind the stand-in runtime: devices, their memory and their streams.
//
// A test shapes it through the environment, which is read at each use:
//   PTX_DEVICES         how many devices there are (1)
//   PTX_CAPABILITY      their compute capability (76: no real card's, so that NVRTC gives PTX)
//   PTX_MEMORY          the bytes that each can allocate (4e9)
//   PTX_CLAIMED_MEMORY  what each claims to have, as when another process takes some later
//   PTX_FAILING_LAUNCH  from this launch of the process on, the devices report an illegal address
#pragma once

#include <cuda_runtime_api.h>

#include <functional>
#include <mutex>

#include "ptx/machine.hpp"

/// Work waits in its stream until the host synchronises, so a missing wait gives wrong results.
struct CUstream_st {
  int device = 0;
  std::vector<std::function<void()>> pending;
};

namespace ptx {

double setting(const char* name, double fallback);

/// Prints the message and aborts.
[[noreturn]] void abort_with(const std::string& message);

class Devices {
 public:
  static Devices& instance();

  void register_kernel(const void* handle, std::string_view module, const char* name);
  /// The architecture that a kernel's PTX is for, such as 75.
  int architecture(const void* handle);

  /// `device` -1 is page-locked host memory. Null if it does not fit.
  void* allocate(int device, std::size_t bytes);
  void release(void* memory);
  std::size_t used_bytes(int device);

  cudaError_t launch(const void* handle, Launch launch, void** arguments, CUstream_st& stream);
  cudaError_t copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind, CUstream_st& stream);
  cudaError_t synchronise(CUstream_st& stream);

  Counts counts(const std::string& name_part, int device);

 private:
  struct Entry {
    std::string_view module;
    std::string name;
    Kernel kernel;  ///< Decoded at its first launch.
  };
  struct Pool {
    Regions regions;
    std::size_t used = 0;
  };

  Regions regions_of(int device);
  void execute(const Kernel& kernel, const Launch& launch, int device);

  std::mutex mutex_;
  std::map<const void*, Entry> kernels_;
  std::map<int, Pool> pools_;
  std::map<std::pair<std::string, int>, Counts> counts_;
  std::int64_t launches_ = 0;
};

}  // namespace ptx
