#include "cuda/devices.hpp"

#include <array>
#include <map>
#include <mutex>

#include "cuda/driver.hpp"

namespace shocksweep {
namespace {

int device_handle(int ordinal) {
  int device = 0;
  gpu::check(gpu::driver().device_at(&device, ordinal), "find a GPU");
  return device;
}

Gpu describe_gpu(int ordinal) {
  using gpu::Driver;
  const int device = device_handle(ordinal);
  const auto attribute = [&](int which) {
    int value = 0;
    gpu::check(gpu::driver().device_attribute(&value, which, device), "describe a GPU");
    return value;
  };
  std::array<char, 256> name{};
  gpu::check(gpu::driver().device_name(name.data(), name.size() - 1, device), "name a GPU");
  int version = 0;
  gpu::check(gpu::driver().version(&version), "tell its version");
  return {ordinal, name.data(), attribute(Driver::multiprocessor_count),
          10 * attribute(Driver::capability_major) + attribute(Driver::capability_minor), version};
}

}  // namespace

VisibleGpus find_gpus() {
  if (!gpu::driver().is_installed()) {
    if (!has_nvidia_card()) return {{}, "no GPU and no NVIDIA driver were found"};
    return {{},
            "this machine has an NVIDIA card, but its driver's libcuda.so.1 was not found; install the "
            "driver, or start the container with access to the GPU",
            true};
  }
  VisibleGpus visible{{}, "no GPU is visible"};
  const int status = gpu::driver().start(0);
  if (status == gpu::Driver::no_device) return visible;
  try {
    gpu::check(status, "start");
    int count = 0;
    gpu::check(gpu::driver().device_count(&count), "count the GPUs");
    for (int ordinal = 0; ordinal < count; ++ordinal) visible.gpus.push_back(describe_gpu(ordinal));
  } catch (const RunError& error) {
    return {
        {},
        std::string(error.what()) + "; see whether nvidia-smi works, and restart after a change of driver",
        true};
  }
  return visible;
}

void use_gpu(int ordinal) {
  static std::mutex mutex;
  static std::map<int, CUctx_st*>
      contexts;  // Those that other libraries in the process use too. They stay open.
  const std::scoped_lock lock(mutex);
  if (!contexts.contains(ordinal)) {
    CUctx_st* context = nullptr;
    gpu::check(gpu::driver().open_context(&context, device_handle(ordinal)), "open it");
    contexts[ordinal] = context;
  }
  gpu::check(gpu::driver().use_context(contexts[ordinal]), "select it");
}

}  // namespace shocksweep
