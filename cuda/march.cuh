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

/// What a block shares. Thread 0 keeps the clock, which saves every other thread its registers.
template <class Equation, class Real = typename Equation::Real>
struct Control {
  Clock clock;
  Step<Real> step;
  Real constants[Equation::constant_count + 1];
  Real ends[2 * Equation::variable_count];
  bool stopped;

  __device__ __forceinline__ void move_marks(const Layout& layout, int steepest) {
    const Step<Real> planned = clock.template step<Real>(layout, steepest);
    step.mark = planned.mark;
    step.second_mark = planned.second_mark;
  }
};

template <class Equation, class Real>
__device__ __forceinline__ void begin_march(Control<Equation>& control, const DeviceBatch<Real>& batch,
                                            int index) {
  if (thread_index() == 0) {
    control.clock = batch.cases[index].clock;
    control.step = control.clock.template step<Real>(batch.layout, nowhere);
    control.stopped = false;
  }
#pragma unroll 1
  for (int k = thread_index(); k < batch.constant_count; k += block_size())
    control.constants[k] = batch.constants_of(index)[k];
  if (thread_index() < 2 * batch.variable_count)
    control.ends[thread_index()] =
        batch.initial_of(index)[batch.variable_count * batch.layout.extent.points + thread_index()];
}

/// Asking for one resident block stops ptxas from spilling registers to fit more.
template <class Scheme, class Grid, class Real = typename Scheme::Real>
__global__ void __launch_bounds__(max_block_size, 1) march(const DeviceBatch<Real> batch, int step_budget) {
  using Shared = Control<typename Scheme::Equation>;
  alignas(Shared) __shared__ char storage[sizeof(Shared)];  // Shared memory runs no constructor.
  Shared& control = *reinterpret_cast<Shared*>(storage);
  const Layout& layout = batch.layout;
  const int index = batch.active[blockIdx.x];
  Grid grid(layout, 0, layout.extent.points);
  grid.load(FieldReader<Real>(batch, index));
  begin_march(control, batch, index);
  __syncthreads();

  const typename Scheme::Equation equation(control.constants);
  for (; step_budget > 0; --step_budget) {
    grid.fill_ghosts(control.ends);
    int steepest = nowhere;
    if (Scheme::has_switch && layout.options.rule == SwitchRule::max_gradient)
      steepest = grid.steepest(equation);
    if (thread_index() == 0) {
      control.stopped = !control.clock.plan(batch.stop_of(control.clock));
      control.step.lambda = Real(control.clock.lambda);
      control.step.previous_lambda = Real(control.clock.previous_lambda);
      if (Scheme::has_switch && layout.options.switches_by_index()) control.move_marks(layout, steepest);
    }
    __syncthreads();
    if (control.stopped) break;
    GridReduction<Real> reduction{};
#pragma unroll 1
    for (int stage = 0; stage < (Scheme::has_stages ? layout.options.stages : 1); ++stage) {
      if (stage > 0) {
        grid.fill_ghosts(control.ends);
        __syncthreads();
      }
      const auto of_stage =
          reduce_stage<Scheme>(take_stage<Scheme>(grid, equation, control.step, layout, stage));
      reduction = stage == 0 ? of_stage : add_stage(reduction, of_stage);
    }
    if (thread_index() == 0) control.clock.record(layout, complete(equation, reduction));
  }

  grid.store(batch.buffer_of(index, 0));
  if (thread_index() == 0) {
    batch.cases[index].clock = control.clock;
    batch.cases[index].stopped = control.stopped;
  }
}

}  // namespace shocksweep::gpu
