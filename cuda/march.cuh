// The on-chip kernels: a block takes one case through many steps with no access to global memory.
#pragma once

#include "cuda/segment.cuh"

namespace shocksweep::gpu {

/// All passes of a stage. Returns this thread's reduction of the last.
template <class Scheme, class Grid, class Real = typename Scheme::Real>
__device__ __forceinline__ GridReduction<Real> take_stage(Grid& grid,
                                                          const typename Scheme::Equation& equation,
                                                          const Step<Real>& step, const Layout& layout,
                                                          int stage) {
  if constexpr (Scheme::fields == 1 || Scheme::has_stages)
    return grid.run_pass(Scheme(equation, step, layout.options, stage), 0);
  GridReduction<Real> reduction{};
#pragma unroll 1
  for (int pass = 0; pass < layout.options.passes; ++pass) {
    if (pass > 0) __syncthreads();
    reduction = grid.run_pass(Scheme(equation, step, layout.options, pass),
                              layout.ghosts - (pass + 1) * Scheme::radius);
  }
  return reduction;
}

/// The store of a block: a RegisterGrid or a SharedGrid, with the case's equation and boundary values.
template <class Scheme, class Grid, class Real = typename Scheme::Real>
struct OnChip {
  Grid& grid;
  const typename Scheme::Equation equation;
  const Layout& layout;
  const Real* ends;
  const Step<Real>* step = nullptr;
  GridReduction<Real> so_far{};

  __device__ __forceinline__ void fill_ghosts() { grid.fill_ghosts(ends); }

  __device__ __forceinline__ int steepest() const {
    const bool seeks = Scheme::has_switch && layout.options.rule == SwitchRule::max_gradient;
    return seeks ? grid.steepest(equation) : nowhere;
  }

  __device__ __forceinline__ void set_step(const Step<Real>& planned) {
    step = &planned;
    so_far = {};
  }

  __device__ __forceinline__ int stage_count() const {
    return Scheme::has_stages ? layout.options.stages : 1;
  }

  __device__ __forceinline__ void run_stage(int stage) {
    const auto of_stage = reduce_stage<Scheme>(take_stage<Scheme>(grid, equation, *step, layout, stage));
    so_far = stage == 0 ? of_stage : add_stage(so_far, of_stage);
  }

  /// For thread 0.
  __device__ __forceinline__ GridReduction<Real> reduction() const {
    return thread_index() == 0 ? complete(equation, so_far) : so_far;
  }
};

/// What a block shares. Thread 0 keeps the clock, which saves every other thread its registers.
template <class Equation, class Real = typename Equation::Real>
struct SharedCase {
  Clock clock;
  StepPlan<Real> planned;
  Real constants[Equation::constant_count + 1];
  Real ends[2 * Equation::variable_count];

  __device__ __forceinline__ void load(const DeviceBatch<Real>& batch, int index) {
    if (thread_index() == 0) {
      clock = batch.cases[index].clock;
      planned.step = clock.template step<Real>(batch.layout, nowhere);
    }
#pragma unroll 1
    for (int k = thread_index(); k < batch.constant_count; k += block_size())
      constants[k] = batch.constants_of(index)[k];
    if (thread_index() < 2 * batch.variable_count)
      ends[thread_index()] =
          batch.initial_of(index)[batch.variable_count * batch.layout.extent.points + thread_index()];
  }
};

/// Asking for one resident block stops ptxas from spilling registers to fit more.
template <class Scheme, class Grid, class Real = typename Scheme::Real>
__global__ void __launch_bounds__(max_block_size, 1) march(const DeviceBatch<Real> batch, int step_budget) {
  using Equation = typename Scheme::Equation;
  using Shared = SharedCase<Equation>;
  alignas(Shared) __shared__ char storage[sizeof(Shared)];  // Shared memory runs no constructor.
  Shared& shared = *reinterpret_cast<Shared*>(storage);
  const int index = batch.active[blockIdx.x];
  Grid grid(batch.layout, 0, batch.layout.extent.points);
  grid.load(FieldReader<Real>(batch, index));
  shared.load(batch, index);
  __syncthreads();

  OnChip<Scheme, Grid> store{grid, Equation(shared.constants), batch.layout, shared.ends};
  CaseControl<Real, Scheme::has_switch> control{shared.clock, shared.planned, batch.layout, batch.leg};
  shocksweep::march<InPlaceStep<OnChip<Scheme, Grid>, Block>>(store, control,
                                                              [&] { return --step_budget > 0; });

  grid.store(batch.buffer_of(index, 0));
  if (thread_index() == 0) {
    batch.cases[index].clock = shared.clock;
    batch.cases[index].stopped = !shared.planned.has_step;
  }
}

}  // namespace shocksweep::gpu
