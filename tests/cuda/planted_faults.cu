// Real nvcc output with one planted fault each, beside its sound twin: the harness must tell them apart.
#include <gtest/gtest.h>

#include <vector>

#include "cuda/block_reduce.cuh"
#include "cuda/devices.hpp"
#include "tests/cuda/linked_kernel.hpp"

namespace shocksweep::gpu {
namespace {

constexpr int threads = 64;

template <bool Sound>
__global__ void reverse(double* values) {
  __shared__ double row[threads];
  row[thread_index()] = values[thread_index()];
  if (Sound) __syncthreads();
  values[thread_index()] = row[threads - 1 - thread_index()];
}

template <bool Sound>
__global__ void clear_next(double* values) {
  if (!Sound || thread_index() + 1 < threads) values[thread_index() + 1] = 0;
}

/// The reduction is right in thread 0 alone until it is broadcast.
template <bool Sound>
__global__ void spread_maximum(double* values) {
  __shared__ double shared;
  double largest = block_reduce(Steepest<double>{values[thread_index()], 0}).jump;
  if (Sound) {
    if (thread_index() == 0) shared = largest;
    __syncthreads();
    largest = shared;
  }
  values[thread_index()] = largest;
}

__global__ void approximate(double* values) {
  values[thread_index()] = __sinf(static_cast<float>(values[thread_index()]));
}

/// Each choice is between -0 and +0, and must give +0.
__global__ void choose_between_zeros(double* values) {
  if (thread_index() != 0) return;
  const double minus_zero = -values[0];
  values[0] = shocksweep::min(minus_zero, 0.0);
  values[1] = shocksweep::min(static_cast<float>(minus_zero), 0.0F);
  values[2] = shocksweep::select(minus_zero < 0, minus_zero, 0.0);
  values[3] = shocksweep::select(minus_zero >= 0, 0.0, minus_zero);
}

/// On the values 0, 1, 2, ...
std::vector<double> run(void (*kernel)(double*), bool waits = true) {
  use_gpu(0);
  Mirror<double> values;
  const CudaStream stream;
  values.reserve(threads);
  for (int i = 0; i < threads; ++i) values.host.data()[i] = i;
  values.upload(threads, stream);
  launch_linked(stream, kernel, 1, threads, values.device.data());
  values.download(threads, stream);
  if (waits) stream.wait();
  return {values.host.data(), values.host.data() + threads};
}

TEST(HarnessDeathTest, CatchesAMissingBarrier) {
  EXPECT_EQ(run(reverse<true>)[0], threads - 1);
  EXPECT_DEATH(run(reverse<false>), "shared-memory race");
}

TEST(HarnessDeathTest, CatchesAStoreOutOfBounds) {
  EXPECT_EQ(run(clear_next<true>).back(), 0);
  EXPECT_DEATH(run(clear_next<false>), "global-memory access out of bounds");
}

TEST(HarnessDeathTest, AbortsAtAnUnknownInstruction) {
  EXPECT_DEATH(run(approximate), "unknown instruction sin.approx.f32");
}

TEST(Harness, CatchesAReductionThatIsNotBroadcast) {
  const std::vector<double> expected(threads, threads - 1);
  EXPECT_EQ(run(spread_maximum<true>), expected);
  EXPECT_NE(run(spread_maximum<false>), expected);
}

TEST(Harness, CatchesAMissingWait) { EXPECT_NE(run(reverse<true>, false), run(reverse<true>)); }

TEST(Arithmetic, ATieOfZerosIsBrokenAsOnTheHost) {
  const std::vector<double> chosen = run(choose_between_zeros);
  for (int i = 0; i < 4; ++i) EXPECT_EQ(1 / chosen[i], infinity) << i;
}

}  // namespace
}  // namespace shocksweep::gpu
