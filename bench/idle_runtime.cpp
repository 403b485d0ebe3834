// A CUDA runtime and driver whose kernels take no time, to measure what a case costs the host. It is compiled
// against the headers of the release that it serves, makes up the kernels' results, and at exit prints two
// times: the CPU seconds spent in itself and, if IDLE_TIMES_LOCKS is set, those spent under the lock that was
// held longest.
#include <cuda_runtime_api.h>
#include <dlfcn.h>
#include <pthread.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <random>
#include <string_view>

#include "shocksweep/core/figures.hpp"

#if __has_include("cuda/device_batch.hpp")
#include "cuda/device_batch.hpp"
constexpr int figures_argument = 6;
#else
#include "cuda/device_batch.cuh"
constexpr int figures_argument = 5;
#endif

namespace {

using namespace shocksweep;

std::int64_t thread_nanoseconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return std::int64_t{now.tv_sec} * 1'000'000'000 + now.tv_nsec;
}

struct HeldLock {
  std::atomic<const void*> mutex;
  std::int64_t nanoseconds;
};

std::atomic<std::int64_t> own_nanoseconds = 0;
std::array<HeldLock, 256> locks;
thread_local std::array<std::int64_t, 256> held_since;  // A wait lets others hold the lock meanwhile.
const bool times_locks = std::getenv("IDLE_TIMES_LOCKS") != nullptr;

std::size_t place_of(const void* mutex) {
  for (std::size_t i = 0; i < locks.size(); ++i) {
    const void* seen = locks[i].mutex;
    if ((seen == nullptr && locks[i].mutex.compare_exchange_strong(seen, mutex)) || seen == mutex) return i;
  }
  std::abort();  // A sweep of one problem has far fewer locks.
}

__attribute__((destructor)) void print_times() {
  const std::int64_t longest = std::ranges::max_element(locks, {}, &HeldLock::nanoseconds)->nanoseconds;
  std::printf("%g %g\n", 1e-9 * static_cast<double>(own_nanoseconds), 1e-9 * static_cast<double>(longest));
}

template <class Action>
cudaError_t off_the_clock(const Action& action) {
  const std::int64_t start = thread_nanoseconds();
  action();
  own_nanoseconds += thread_nanoseconds() - start;
  return cudaSuccess;
}

std::map<const void*, std::string_view>& kernel_names() {
  static std::map<const void*, std::string_view> names;
  return names;
}

double draw() {
  thread_local std::minstd_rand generator;
  return std::uniform_real_distribution()(generator);
}

/// Each case that skips its last step ends at a time of its own.
void march(const gpu::DeviceBatch<double>& batch, unsigned count) {
  for (unsigned i = 0; i < count; ++i) {
    Clock& clock = batch.cases[i].clock;
    clock.t = clock.settings.t_end - (clock.settings.skip_last_step ? draw() * clock.settings.dx : 0);
    clock.steps = 200;
    batch.cases[i].stopped = true;
  }
}

/// Random figures are the dearest to summarise.
void measure(const gpu::DeviceCase* cases, unsigned count, Figures* all) {
  for (unsigned i = 0; i < count; ++i) {
    Figures& figures = all[i] = {};
    figures.steps = cases[i].clock.steps;
    figures.t_final = cases[i].clock.t;
    figures.max_courant = cases[i].clock.settings.cfl;
    figures.errors[0] = {draw(), draw(), draw()};
    for (double* figure : {&figures.probe_value, &figures.probe_error, &figures.mean_overshoot,
                           &figures.mean_perturbed, &figures.shock_location, &figures.shock_error_cells,
                           &figures.total_variation, &figures.mass_defect})
      *figure = draw();
    figures.shock_width = std::floor(2 + 3 * draw());
    [](auto& any) {
      if constexpr (requires { any.switch_fired; }) any.switch_fired = true;
    }(figures);
  }
}

cudaError_t allocate(void** memory, std::size_t bytes) {
  return off_the_clock([&] { *memory = std::memset(std::malloc(bytes), 0, bytes); });
}

template <class Value>
cudaError_t give(Value* to, const std::type_identity_t<Value>& value) {
  *to = value;
  return cudaSuccess;
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming,
// readability-inconsistent-declaration-parameter-name)
extern "C" {

int pthread_mutex_lock(pthread_mutex_t* mutex) {
  static int (*real)(pthread_mutex_t*) = nullptr;
  if (real == nullptr) real = reinterpret_cast<decltype(real)>(dlsym(RTLD_NEXT, __func__));
  const int status = real(mutex);
  if (times_locks) held_since[place_of(mutex)] = thread_nanoseconds();
  return status;
}

int pthread_mutex_unlock(pthread_mutex_t* mutex) {
  static int (*real)(pthread_mutex_t*) = nullptr;
  if (real == nullptr) real = reinterpret_cast<decltype(real)>(dlsym(RTLD_NEXT, __func__));
  if (times_locks) locks[place_of(mutex)].nanoseconds += thread_nanoseconds() - held_since[place_of(mutex)];
  return real(mutex);
}

cudaError_t __cudaLaunchKernel(const void* kernel, dim3 blocks, dim3 /*threads*/, void** arguments) {
  return off_the_clock([&] {
    const std::string_view name = kernel_names().at(kernel);
    if (name.find("march") != name.npos)
      march(*static_cast<gpu::DeviceBatch<double>*>(arguments[0]), blocks.x);
    if (name.find("14measure_kernel") != name.npos) {
      measure(*static_cast<gpu::DeviceCase**>(arguments[0]), blocks.x,
              *static_cast<Figures**>(arguments[figures_argument]));
    }
  });
}

cudaError_t cudaLaunchKernel(const void* kernel, dim3 blocks, dim3 threads, void** arguments,
                             std::size_t /*shared_bytes*/, cudaStream_t /*stream*/) {
  return __cudaLaunchKernel(kernel, blocks, threads, arguments);
}

/// A single number that comes back is the count of cases that still run.
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t /*stream*/) {
  const bool is_count = kind == cudaMemcpyDeviceToHost && bytes <= sizeof(std::int64_t);
  return off_the_clock([&] { is_count ? std::memset(to, 0, bytes) : std::memcpy(to, from, bytes); });
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) { return allocate(memory, bytes); }
cudaError_t cudaMallocHost(void** memory, std::size_t bytes) { return allocate(memory, bytes); }
cudaError_t cudaFree(void* memory) {
  return off_the_clock([&] { std::free(memory); });
}
cudaError_t cudaFreeHost(void* memory) { return cudaFree(memory); }

// An A100.
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
  *properties = {};
  properties->multiProcessorCount = 108;
  return give(&properties->major, 8);
}
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* /*kernel*/) {
  *attributes = {};
  return give(&attributes->ptxVersion, 75);
}
cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  return give(free, *total = 40'000'000'000);
}
cudaError_t cudaGetDeviceCount(int* count) { return give(count, 1); }
cudaError_t cudaGetDevice(int* device) { return give(device, 0); }

void __cudaRegisterFunction(void* /*module*/, const void* kernel, const char* /*symbol*/, const char* name) {
  kernel_names()[kernel] = name;
}
cudaError_t __cudaGetKernel(const void** handle, const void* kernel) { return give(handle, kernel); }

static thread_local dim3 pushed_blocks;
cudaError_t __cudaPushCallConfiguration(dim3 blocks) { return give(&pushed_blocks, blocks); }
cudaError_t __cudaPopCallConfiguration(dim3* blocks) { return give(blocks, pushed_blocks); }

// Later releases call the driver. Its card takes the kernels that are built ahead.
cudaError_t cudaGetFuncBySymbol(cudaFunction_t* function, const void* kernel) {
  return give(function, static_cast<cudaFunction_t>(const_cast<void*>(kernel)));
}
cudaError_t cuLaunchKernel(const void* kernel, unsigned blocks, unsigned /*y*/, unsigned /*z*/,
                           unsigned threads, unsigned /*thread_y*/, unsigned /*thread_z*/,
                           unsigned /*shared_bytes*/, cudaStream_t /*stream*/, void** arguments) {
  return __cudaLaunchKernel(kernel, blocks, threads, arguments);
}
cudaError_t cuMemcpyHtoDAsync_v2(void* to, const void* from, std::size_t bytes) {
  return cudaMemcpyAsync(to, from, bytes, cudaMemcpyHostToDevice, nullptr);
}
cudaError_t cuMemcpyDtoHAsync_v2(void* to, const void* from, std::size_t bytes) {
  return cudaMemcpyAsync(to, from, bytes, cudaMemcpyDeviceToHost, nullptr);
}
cudaError_t cuMemcpyDtoDAsync_v2(void* to, const void* from, std::size_t bytes) {
  return off_the_clock([&] { std::memcpy(to, from, bytes); });
}
cudaError_t cuDeviceGetAttribute(int* value, cudaDeviceAttr attribute) {
  if (attribute == cudaDevAttrMultiProcessorCount) return give(value, 108);
  return give(value, attribute == cudaDevAttrComputeCapabilityMajor ? 7 : 5);
}
cudaError_t cuDriverGetVersion(int* version) { return give(version, CUDART_VERSION); }

// CMakeLists.txt gives it the names of all other calls.
cudaError_t succeed() { return cudaSuccess; }

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming,
// readability-inconsistent-declaration-parameter-name)
