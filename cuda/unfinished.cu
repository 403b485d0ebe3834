#include <thrust/copy.h>
#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>

#include "cuda/unfinished.hpp"

namespace shocksweep::gpu {
namespace {

/// Lends Thrust a buffer that is kept. Each algorithm used here asks for one block.
struct Scratch {
  using value_type = char;
  Buffer<char>* buffer;

  [[nodiscard]] char* allocate(std::size_t bytes) const {
    buffer->reserve(bytes);
    return buffer->data();
  }
  void deallocate(char* /*memory*/, std::size_t /*bytes*/) const {}
};

struct Restart {
  DeviceCase* cases;
  int* list;

  __device__ void operator()(int index) const {
    cases[index].stopped = false;
    list[index] = index;
  }
};

struct Running {
  const DeviceCase* cases;

  __device__ bool operator()(int index) const { return !cases[index].stopped; }
};

template <class Call>
auto checked(const Call& call) {
  try {
    return call();
  } catch (const thrust::system_error& error) {
    check(static_cast<cudaError_t>(error.code().value()), "run a batch");
    throw;
  }
}

}  // namespace

void Unfinished::restart(DeviceCase* cases, int count) {
  checked([&] {
    thrust::for_each_n(thrust::cuda::par_nosync.on(stream_.get()), thrust::counting_iterator<int>(0), count,
                       Restart{cases, list_.data()});
  });
}

int Unfinished::update(const DeviceCase* cases, int count) {
  return checked([&] {
    Scratch scratch{&scratch_};
    const thrust::counting_iterator<int> first(0);
    const int* end = thrust::copy_if(thrust::cuda::par(scratch).on(stream_.get()), first, first + count,
                                     list_.data(), Running{cases});
    return static_cast<int>(end - list_.data());
  });
}

}  // namespace shocksweep::gpu
