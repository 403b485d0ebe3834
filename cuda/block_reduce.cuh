#pragma once

#include <cub/warp/warp_reduce.cuh>

#include "cuda/device_batch.cuh"

namespace shocksweep::gpu {

__device__ inline int thread_index() { return static_cast<int>(threadIdx.x); }
__device__ inline int block_size() { return static_cast<int>(blockDim.x); }

struct Merge {
  template <class Value>
  __device__ Value operator()(const Value& a, const Value& b) const {
    return merge(a, b);
  }
};

/// Merges a value from every thread of a block of whole warps; only thread 0 gets the result.
/// It holds a barrier, and needs another before its next call. The block's size is chosen at run
/// time, which cub::BlockReduce does not allow.
template <class Value>
__device__ __forceinline__ Value block_reduce(Value value) {
  using WarpReduce = cub::WarpReduce<Value>;
  constexpr int max_warps = max_block_size / warp_size;
  __shared__ typename WarpReduce::TempStorage scratch[max_warps];
  __shared__ cub::Uninitialized<Value> partial[max_warps];
  const int warp = thread_index() / warp_size;
  value = WarpReduce(scratch[warp]).Reduce(value, Merge{});
  if (thread_index() % warp_size == 0) partial[warp].Alias() = value;
  __syncthreads();
  if (thread_index() == 0) {
#pragma unroll 1
    for (int other = 1; other < block_size() / warp_size; ++other)
      value = merge(value, partial[other].Alias());
  }
  return value;
}

}  // namespace shocksweep::gpu
