#include "ptx/devices.hpp"

#include <cfenv>
#include <cstring>
#include <fstream>
#include <iostream>
#include <limits>
#include <utility>

#include "ptx/parser.hpp"

namespace ptx {
namespace {

constexpr std::size_t allocation_alignment = 256;
constexpr std::size_t shared_memory_limit = std::size_t{48} * 1024;

}  // namespace

double setting(const char* name, double fallback) {
  const char* text = std::getenv(name);
  return text == nullptr ? fallback : std::stod(text);
}

int capability() { return static_cast<int>(setting("PTX_CAPABILITY", 76)); }

int driver_version() { return static_cast<int>(setting("PTX_DRIVER", CUDA_VERSION)); }

void log(const std::string& line) {
  if (const char* file = std::getenv("PTX_LOG")) std::ofstream(file, std::ios::app) << line + '\n';
}

int target_of(std::string_view module) {
  constexpr std::string_view label = ".target sm_";
  return std::stoi(std::string(module.substr(module.find(label) + label.size(), 4)));
}

void abort_with(const std::string& message) {
  std::cerr << "PTX interpreter: " << message << '\n';
  std::abort();
}

Devices& Devices::instance() {
  static Devices& devices = *new Devices;  // Outlives the destructors of the program's statics.
  return devices;
}

CUfunction Devices::load_kernel(std::string_view module, const std::string& name, int device) {
  const std::scoped_lock lock(mutex_);
  return &kernels_.try_emplace({module.data(), name, device}, device, module, name).first->second;
}

void* Devices::allocate(int device, std::size_t bytes) {
  const std::scoped_lock lock(mutex_);
  Pool& pool = pools_[device];
  if (device >= 0 && static_cast<double>(pool.used + bytes) > setting("PTX_MEMORY", 4e9)) return nullptr;
  // The padding keeps a small overrun from landing in the next allocation.
  void* memory =
      std::aligned_alloc(allocation_alignment, (bytes / allocation_alignment + 2) * allocation_alignment);
  if (memory == nullptr) return nullptr;
  std::memset(memory, 0xff, bytes);
  pool.regions.add(memory, bytes);
  pool.used += bytes;
  return memory;
}

void Devices::release(void* memory) {
  const std::scoped_lock lock(mutex_);
  for (auto& [device, pool] : pools_) pool.used -= pool.regions.remove(memory);
  std::free(memory);
}

std::size_t Devices::used_bytes(int device) {
  const std::scoped_lock lock(mutex_);
  return pools_[device].used;
}

Regions Devices::regions_of(int device) {
  const std::scoped_lock lock(mutex_);
  return pools_[device].regions;
}

CUresult Devices::launch(CUfunc_st& function, Launch launch, void** arguments, CUstream_st& stream) {
  if (function.device != stream.device) return CUDA_ERROR_INVALID_HANDLE;
  if (function.module.empty()) return CUDA_ERROR_NO_BINARY_FOR_GPU;
  const std::scoped_lock lock(mutex_);
  try {
    if (function.kernel.code.empty()) function.kernel = parse_kernel(function.module, function.name);
  } catch (const Fault& fault) {
    abort_with(std::string(fault.what()) + "\n  in " + function.name);
  }
  const Kernel& kernel = function.kernel;
  if (launch.blocks == 0 || launch.threads == 0 || launch.threads > kernel.max_threads ||
      kernel.static_shared_bytes + launch.dynamic_shared_bytes > shared_memory_limit) {
    return CUDA_ERROR_INVALID_VALUE;
  }
  launch.parameters.resize(kernel.parameter_bytes);
  for (const auto& [offset, bytes] : kernel.parameters)
    std::memcpy(&launch.parameters[offset], *arguments++, bytes);
  ++launches_;
  stream.pending.emplace_back(
      [this, &kernel, launch, device = stream.device] { execute(kernel, launch, device); });
  return CUDA_SUCCESS;
}

void Devices::execute(const Kernel& kernel, const Launch& launch, int device) {
  try {
    if (setting("PTX_ROUNDS_UP", 0) != 0) std::fesetround(FE_UPWARD);
    const Counts counts = run_kernel(kernel, launch, regions_of(device));
    std::fesetround(FE_TONEAREST);
    const std::scoped_lock lock(mutex_);
    counts_[{kernel.name, device}].add(counts);
  } catch (const Fault& fault) {
    abort_with(fault.what());
  }
}

CUresult Devices::copy(void* to, const void* from, std::size_t bytes, bool to_device, CUstream_st& stream) {
  const auto on_device = reinterpret_cast<Word>(to_device ? to : from);
  const auto on_host = reinterpret_cast<Word>(to_device ? from : to);
  stream.pending.emplace_back([=, this, device = stream.device] {
    if (!regions_of(device).holds(on_device, bytes)) abort_with("a copy is out of bounds on the device");
    std::memcpy(to, from, bytes);
  });
  // Only a copy with page-locked memory may still be under way when the call returns.
  return regions_of(-1).holds(on_host, bytes) ? CUDA_SUCCESS : synchronise(stream);
}

CUresult Devices::copy_on_device(void* to, const void* from, std::size_t bytes, CUstream_st& stream) {
  stream.pending.emplace_back([=, this, device = stream.device] {
    for (const void* array : {static_cast<const void*>(to), from}) {
      if (!regions_of(device).holds(reinterpret_cast<Word>(array), bytes))
        abort_with("a copy is out of bounds on the device");
    }
    std::memcpy(to, from, bytes);
  });
  return CUDA_SUCCESS;
}

CUresult Devices::synchronise(CUstream_st& stream) {
  const auto work = std::exchange(stream.pending, {});
  {
    const std::scoped_lock lock(mutex_);
    const double failing = setting("PTX_FAILING_LAUNCH", std::numeric_limits<double>::infinity());
    if (static_cast<double>(launches_) >= failing) return CUDA_ERROR_ILLEGAL_ADDRESS;
  }
  for (const auto& item : work) item();
  return CUDA_SUCCESS;
}

Counts Devices::counts(const std::string& name_part, int device) {
  const std::scoped_lock lock(mutex_);
  Counts total;
  for (const auto& [where, counts] : counts_) {
    if (where.first.find(name_part) != std::string::npos && (device < 0 || device == where.second))
      total.add(counts);
  }
  return total;
}

}  // namespace ptx
