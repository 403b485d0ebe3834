// The state behind the stand-in driver: devices, their memory and their streams.
//
// A test shapes it through the environment, which is read at each use:
//   PTX_DEVICES         how many devices there are (1)
//   PTX_CAPABILITY      their compute capability (76: no real card's, so that NVRTC gives PTX)
//   PTX_DRIVER          the CUDA version of the driver (13000)
//   PTX_START_ERROR     what starting it returns (0)
//   PTX_BUSY_DEVICE     one that another process has to itself
//   PTX_ROUNDS_UP       with 1, the devices compute wrongly
//   PTX_LOG             a file that gets a line when a device is opened, code is loaded, or the host waits
//   PTX_MEMORY          the bytes that each can allocate (4e9)
//   PTX_CLAIMED_MEMORY  what each claims to have, as when another process takes some later
//   PTX_FAILING_LAUNCH  from this launch of the process on, the devices report an illegal address
#pragma once

#include <cuda.h>

#include <functional>
#include <mutex>

#include "ptx/machine.hpp"

/// Work waits in its stream until the host synchronises, so a missing wait gives wrong results.
struct CUstream_st {
  int device = 0;
  std::vector<std::function<void()>> pending;
};

struct CUfunc_st {
  int device = 0;
  std::string_view module;  ///< Empty for machine code, which loads but cannot be run.
  std::string name;
  ptx::Kernel kernel = {};  ///< Decoded at its first launch.
};

namespace ptx {

double setting(const char* name, double fallback);
int capability();
int driver_version();
void log(const std::string& line);

/// That of the thread's context. Aborts if it has none.
int current_device();
/// The architecture that PTX is for, such as 75.
int target_of(std::string_view module);

/// Prints the message and aborts.
[[noreturn]] void abort_with(const std::string& message);

class Devices {
 public:
  static Devices& instance();

  CUfunction load_kernel(std::string_view module, const std::string& name, int device);

  /// `device` -1 is page-locked host memory. Null if it does not fit.
  void* allocate(int device, std::size_t bytes);
  void release(void* memory);
  std::size_t used_bytes(int device);

  CUresult launch(CUfunc_st& function, Launch launch, void** arguments, CUstream_st& stream);
  CUresult copy(void* to, const void* from, std::size_t bytes, bool to_device, CUstream_st& stream);
  CUresult copy_on_device(void* to, const void* from, std::size_t bytes, CUstream_st& stream);
  CUresult synchronise(CUstream_st& stream);

  Counts counts(const std::string& name_part, int device);

 private:
  struct Pool {
    Regions regions;
    std::size_t used = 0;
  };

  Regions regions_of(int device);
  void execute(const Kernel& kernel, const Launch& launch, int device);

  std::mutex mutex_;
  std::map<std::tuple<const char*, std::string, int>, CUfunc_st> kernels_;
  std::map<int, Pool> pools_;
  std::map<std::pair<std::string, int>, Counts> counts_;
  std::int64_t launches_ = 0;
};

}  // namespace ptx
