// The figures of stopped cases, computed where their fields are.
#pragma once

#include "cuda/block_reduce.cuh"
#include "cuda/device_batch.hpp"
#include "cuda/measurement.hpp"
#include "shocksweep/core/discontinuity.hpp"

namespace shocksweep::gpu {

/// As `block_reduce`, but every thread gets the result, and no further barrier is needed.
struct MergeForAll {
  template <class Value>
  __device__ Value operator()(const Value& value) const {
    __shared__ InWords<Value> merged;
    const Value first = block_reduce(value);
    if (threadIdx.x == 0) merged = InWords<Value>::of(first);
    __syncthreads();
    return merged.value();
  }
};

/// Writes the closed form at time t to `values`. Every thread gets the same inputs.
template <int Threads>
__device__ void sample_closed_form(const Measurement& measurement, double t, double* values,
                                   FigureInputs& inputs) {
  const ClosedForm& form = measurement.closed_form;
  const Grid& grid = measurement.grid;
  for (int j = static_cast<int>(threadIdx.x); j < inputs.points; j += Threads)
    values[j] = form.at(t, grid.x(j));
  __syncthreads();
  if (abs(inputs.probe) < infinity) inputs.exact_at_probe = form.at(t, inputs.probe);
  const double location = form.shock_location(t);
  const Discontinuity shock =
      measure_jump({location, location}, inputs.profile(values, 0), 0, grid,
                   [&](const Bracket& x) { return Bracket{form.at(t, x.from), form.at(t, x.to)}; });
  if (shock.lies_in(measurement.shock_window))
    follow(inputs.shock, shock, measurement.shock_window, grid, inputs.points, inputs.periodic);
}

/// A block for each case. `exact` has the layout of `outputs`, in which a case takes `case_size` numbers.
template <int Threads>
__global__ void measure_kernel(const DeviceCase* cases, const Measurement* measurements,
                               const double* outputs, const double* wave_speeds, double* exact,
                               std::size_t case_size, Figures* all_figures) {
  const int thread = static_cast<int>(threadIdx.x);
  const Clock& clock = cases[blockIdx.x].clock;
  FigureInputs inputs = measurements[blockIdx.x].inputs;
  const int solution = measurements[blockIdx.x].exact;
  const double* fields = outputs + blockIdx.x * case_size;
  Figures& figures = all_figures[blockIdx.x];
  if (thread == 0) figures = figures_of(clock);
  if (clock.status != Status::ok) {
    const Steepest<double> worst = block_reduce(worst_value(clock.status, inputs, fields, thread, Threads));
    if (thread == 0) add_failure(figures, inputs, worst);
    return;
  }

  if (measurements[blockIdx.x].closed_form.exists())
    sample_closed_form<Threads>(measurements[blockIdx.x], clock.t, exact + solution * case_size, inputs);
  for (int k = 0; k < inputs.variables && solution >= 0; ++k) {
    const Profile computed = inputs.profile(fields, k);
    const Profile wanted = inputs.profile(exact + solution * case_size, k);
    ErrorSums sums;
    for (int j = thread; j < inputs.points; j += Threads) sums.add(computed.values[j] - wanted.values[j]);
    sums = block_reduce(sums);
    if (thread == 0) figures.errors[k] = sums.norms(clock.settings.dx);
    __syncthreads();
  }
  const Profile first = inputs.profile(fields, 0);
  ShapeSums sums;
  for (int j = thread; j < inputs.points; j += Threads) sums.add(first, j);
  sums = block_reduce(sums);
  if (thread == 0) add_shape_figures(figures, clock, inputs, fields, sums);

  const ShockFinder finder =
      shock_finder(inputs, fields,
                   wave_speeds + (inputs.scalar && inputs.shock.must_compress ? blockIdx.x * case_size : 0));
  const ShockCandidates candidates = block_reduce(finder.scan(thread, Threads));
  if (thread == 0) add_shock_figures(figures, inputs, clock.settings.dx, finder, candidates);

  const int overgrown =
      overgrown_value(measurements[blockIdx.x].bound, inputs, fields, thread, Threads, MergeForAll());
  if (thread == 0) add_verdict(figures, inputs, overgrown);
}

}  // namespace shocksweep::gpu
