// A balance law on a GPU: a block is the team of one case, whose arrays stay in global memory.
#pragma once

#include "cuda/block_reduce.cuh"
#include "shocksweep/physics/march.hpp"

namespace shocksweep {

template <class Real, int... K>
__device__ __forceinline__ Components<Real, K...> exchange(const Components<Real, K...>& a, int mask) {
  return {{gpu::exchange(a[K], mask)...}};
}
template <class Real>
__device__ __forceinline__ TrialReduction<Real> exchange(const TrialReduction<Real>& a, int mask) {
  return {exchange(a.greatest, mask), exchange(a.sums, mask)};
}

namespace gpu {

struct Block {
  __device__ static int member() { return thread_index(); }
  __device__ static int size() { return block_size(); }
  __device__ static void synchronise() { __syncthreads(); }
  template <class Value>
  __device__ __forceinline__ static Value merged(const Value& value) {
    return block_reduce(value);
  }
};

template <class Grid, class Real = typename Grid::Real>
__global__ void __launch_bounds__(max_block_size, 1) march_balance(const BalanceBatch batch) {
  __shared__ Orders<Real> orders;
  BalanceMarch<Grid, Real, Block>(batch, blockIdx.x, orders).run();
}

}  // namespace gpu
}  // namespace shocksweep
