// Grids too long for one block live in global memory. No barrier spans the tiles of a case, so each phase of
// the step is a launch: plan it, take each stage tile by tile from one buffer into the other, and record
// that.
#pragma once

#include "cuda/march.cuh"
#include "cuda/shared_grid.cuh"

namespace shocksweep::gpu {

/// A block for each case.
template <class Equation, class Real = typename Equation::Real>
__global__ void __launch_bounds__(max_block_size, 1) plan_tiles(const DeviceBatch<Real> batch) {
  const int index = batch.active[blockIdx.x];
  int steepest = nowhere;
  if (batch.layout.options.rule == SwitchRule::max_gradient) {
    const FieldReader<Real> field(batch, index);
    steepest = find_steepest(Equation(batch.constants_of(index)), batch.layout,
                             [&](int j) { return field.template state<typename Equation::State>(j); });
  }
  DeviceCase& job = batch.cases[index];
  if (thread_index() != 0 || job.stopped) return;
  job.stopped = !job.clock.plan(batch.leg);
  batch.steps[blockIdx.x] = job.clock.template step<Real>(batch.layout, steepest);
}

/// A block for each tile of each case.
template <class Scheme, class Real = typename Scheme::Real>
__global__ void __launch_bounds__(max_block_size, 1) step_tiles(const DeviceBatch<Real> batch) {
  const int place = static_cast<int>(blockIdx.x) / batch.tiles;
  const int index = batch.active[place];
  if (batch.cases[index].stopped) return;
  const int begin = static_cast<int>(blockIdx.x) % batch.tiles * batch.tile_points;
  SharedGrid<Scheme> grid(batch.layout, begin, ::min(begin + batch.tile_points, batch.layout.extent.points));
  grid.load(FieldReader<Real>(batch, index));
  __syncthreads();
  const typename Scheme::Equation equation(batch.constants_of(index));
  const GridReduction<Real> reduction = block_reduce(
      take_stage<Scheme>(grid, equation, batch.steps[place], batch.layout, batch.cases[index].stage));
  grid.store(batch.buffer_of(index, 1 - batch.cases[index].current));
  if (thread_index() == 0) batch.tile_reductions[blockIdx.x] = reduction;
}

/// A block for each case.
template <class Equation, class Real = typename Equation::Real>
__global__ void __launch_bounds__(max_block_size, 1) record_tiles(const DeviceBatch<Real> batch) {
  const int index = batch.active[blockIdx.x];
  DeviceCase& job = batch.cases[index];
  if (job.stopped) return;
  const GridReduction<Real>* reductions =
      batch.tile_reductions + static_cast<std::size_t>(blockIdx.x) * batch.tiles;
  GridReduction<Real> reduction = GridReducer<Real>().result();
  for (int tile = thread_index(); tile < batch.tiles; tile += block_size())
    reduction = merge(reduction, reductions[tile]);
  reduction = block_reduce(reduction);
  if (thread_index() != 0) return;
  GridReduction<Real>& so_far = batch.step_reductions[blockIdx.x];
  so_far = job.stage == 0 ? reduction : add_stage(so_far, reduction);
  job.current = 1 - job.current;
  if (++job.stage < batch.layout.options.stages) return;
  job.stage = 0;
  job.clock.record(batch.layout, complete(Equation(batch.constants_of(index)), so_far));
}

}  // namespace shocksweep::gpu
