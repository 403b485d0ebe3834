// A balance law on a GPU: a block is the team of one case, whose arrays stay in global memory.
#pragma once

#include "cuda/block_reduce.cuh"
#include "shocksweep/physics/march.hpp"

namespace shocksweep::gpu {

template <class Grid, class Real = typename Grid::Real>
__global__ void __launch_bounds__(max_block_size, 1) march_balance(const BalanceBatch batch) {
  __shared__ TrialPlan<Real> planned;
  march_group<Grid, Real, Block>(batch, blockIdx.x, planned);
}

}  // namespace shocksweep::gpu
