// Reductions inside kernels. They use shuffles and not CUB, whose headers would have to be
// installed wherever NVRTC runs, and would take it longer than the kernel itself.
#pragma once

#include "cuda/launch_plan.hpp"
#include "shocksweep/core/reduction.hpp"

namespace shocksweep::gpu {

inline constexpr unsigned all_lanes = 0xffffffffU;

__device__ inline int thread_index() { return static_cast<int>(threadIdx.x); }
__device__ inline int block_size() { return static_cast<int>(blockDim.x); }

/// Any value as plain words, which can be shuffled and kept in shared memory.
template <class Value>
struct InWords {
  int words[sizeof(Value) / sizeof(int)];  // NOLINT(bugprone-sizeof-expression)

  __device__ static InWords of(const Value& value) { return __builtin_bit_cast(InWords, value); }
  [[nodiscard]] __device__ Value value() const { return __builtin_bit_cast(Value, *this); }
};

/// The value of the lane whose number differs in the bits of `mask`.
template <class Value>
__device__ __forceinline__ Value exchange(const Value& value, int mask) {
  InWords<Value> split = InWords<Value>::of(value);
#pragma unroll
  for (int& word : split.words) word = __shfl_xor_sync(all_lanes, word, mask);
  return split.value();
}

/// Merges a value from every thread of a block of whole warps; only thread 0 gets the result.
/// It holds a barrier, and needs another before its next call.
template <class Value>
__device__ __forceinline__ Value block_reduce(Value value) {
  __shared__ InWords<Value> partial[max_block_size / warp_size];
#pragma unroll
  for (int mask = 1; mask < warp_size; mask *= 2) value = merge(value, exchange(value, mask));
  if (thread_index() % warp_size == 0) partial[thread_index() / warp_size] = InWords<Value>::of(value);
  __syncthreads();
  if (thread_index() == 0) {
#pragma unroll 1
    for (int other = 1; other < block_size() / warp_size; ++other)
      value = merge(value, partial[other].value());
  }
  return value;
}

/// The threads of a block, as the team of core/march.hpp.
struct Block {
  __device__ static int member() { return thread_index(); }
  __device__ static int size() { return block_size(); }
  __device__ static void synchronise() { __syncthreads(); }
  template <class Value>
  __device__ __forceinline__ static Value merged(const Value& value) {
    return block_reduce(value);
  }
};

}  // namespace shocksweep::gpu
