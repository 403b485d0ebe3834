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

template <class Grid, class Real = typename Grid::Real>
__global__ void __launch_bounds__(max_block_size, 1) march_balance(const BalanceBatch batch) {
  __shared__ TrialPlan<Real> planned;
  march_group<Grid, Real, Block>(batch, blockIdx.x, planned);
}

}  // namespace gpu
}  // namespace shocksweep
