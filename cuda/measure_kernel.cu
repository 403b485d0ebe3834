#include <cub/block/block_reduce.cuh>

#include "cuda/measure_kernel.hpp"
#include "shocksweep/core/discontinuity.hpp"

namespace shocksweep::gpu {
namespace {

struct Merge {
  template <class Value>
  __device__ Value operator()(const Value& a, const Value& b) const {
    return merge(a, b);
  }
};

/// Only thread 0 gets the result. A second call for the same type needs a barrier before it.
template <int Threads, class Value>
__device__ Value merge_threads(const Value& value) {
  using BlockReduce = cub::BlockReduce<Value, Threads>;
  __shared__ typename BlockReduce::TempStorage scratch;
  return BlockReduce(scratch).Reduce(value, Merge{});
}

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

/// A block for each case.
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
    const Steepest<double> worst =
        merge_threads<Threads>(worst_value(clock.status, inputs, fields, thread, Threads));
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
    sums = merge_threads<Threads>(sums);
    if (thread == 0) figures.errors[k] = sums.norms(clock.settings.dx);
    __syncthreads();
  }
  const Profile first = inputs.profile(fields, 0);
  ShapeSums sums;
  for (int j = thread; j < inputs.points; j += Threads) sums.add(first, j);
  sums = merge_threads<Threads>(sums);
  if (thread == 0) add_shape_figures(figures, clock, inputs, fields, sums);

  const ShockFinder finder =
      shock_finder(inputs, fields,
                   wave_speeds + (inputs.scalar && inputs.shock.must_compress ? blockIdx.x * case_size : 0));
  const ShockCandidates candidates = merge_threads<Threads>(finder.scan(thread, Threads));
  if (thread == 0) add_shock_figures(figures, inputs, clock.settings.dx, finder, candidates);
}

}  // namespace

void measure(const CudaStream& stream, int count, int points, const DeviceCase* cases,
             const Measurement* measurements, const double* outputs, const double* wave_speeds, double* exact,
             std::size_t case_size, Figures* figures) {
  const bool is_short = points <= 1024;
  stream.launch(is_short ? measure_kernel<warp_size> : measure_kernel<max_block_size>, count,
                is_short ? warp_size : max_block_size, 0, cases, measurements, outputs, wave_speeds, exact,
                case_size, figures);
}

const void* any_prebuilt_kernel() { return reinterpret_cast<const void*>(measure_kernel<warp_size>); }

}  // namespace shocksweep::gpu
