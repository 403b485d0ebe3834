#include <algorithm>

#include "cuda/block_reduce.cuh"
#include "cuda/measure_kernels.cuh"
#include "shocksweep/equations/registry.hpp"

namespace shocksweep::gpu {
namespace {

constexpr int points_in_block = 4096;

/// Whole warps, with about eight points or more for each thread.
int threads_for(int points) {
  return std::clamp(points / (8 * warp_size), 1, max_block_size / warp_size) * warp_size;
}

template <class Equation, class Real>
__global__ void primitive_kernel(const DeviceBatch<Real> batch, int blocks_in_case, const double* constants,
                                 double* primitive, double* wave_speeds) {
  const int index = static_cast<int>(blockIdx.x) / blocks_in_case;
  const int begin = static_cast<int>(blockIdx.x) % blocks_in_case * points_in_block;
  const int points = batch.layout.extent.points;
  const Equation equation(constants + static_cast<std::size_t>(batch.cases[index].problem) * max_constants);
  const FieldReader<Real> field(batch, index);
  double* out = primitive + static_cast<std::size_t>(index) * Equation::variable_count * points;
#pragma unroll 1
  for (int j = begin + thread_index(); j < ::min(begin + points_in_block, points); j += block_size()) {
    const auto w = equation.primitive(field.template state<typename Equation::State>(j));
#pragma unroll
    for (int k = 0; k < Equation::variable_count; ++k) out[k * points + j] = w[k];
    if constexpr (Equation::variable_count == 1) {
      if (wave_speeds != nullptr)
        wave_speeds[static_cast<std::size_t>(index) * points + j] = equation.wave_speed(w[0]);
    }
  }
}

/// A block for each case.
__global__ void measure_kernel(const DeviceCase* cases, const Measurement* measurements,
                               const double* primitive, const double* wave_speeds, const double* exact,
                               std::size_t case_size, Figures* all_figures) {
  const Clock& clock = cases[blockIdx.x].clock;
  const FigureInputs inputs = measurements[blockIdx.x].inputs;
  const int solution = measurements[blockIdx.x].exact;
  const double* fields = primitive + blockIdx.x * case_size;
  Figures& figures = all_figures[blockIdx.x];
  if (thread_index() == 0) figures = figures_of(clock);
  if (clock.status != Status::ok) {
    const Steepest<double> worst =
        block_reduce(worst_value(clock.status, inputs, fields, thread_index(), block_size()));
    if (thread_index() == 0) add_failure(figures, inputs, worst);
    return;
  }

  for (int k = 0; k < inputs.variables && solution >= 0; ++k) {
    const Profile computed = inputs.profile(fields, k);
    const Profile wanted = inputs.profile(exact + solution * case_size, k);
    ErrorSums sums;
    for (int j = thread_index(); j < inputs.points; j += block_size())
      sums.add(computed.values[j] - wanted.values[j]);
    sums = block_reduce(sums);
    if (thread_index() == 0) figures.errors[k] = sums.norms(clock.settings.dx);
    __syncthreads();
  }
  const Profile first = inputs.profile(fields, 0);
  ShapeSums sums;
  for (int j = thread_index(); j < inputs.points; j += block_size()) sums.add(first, j);
  sums = block_reduce(sums);
  if (thread_index() == 0) add_shape_figures(figures, clock, inputs, fields, sums);

  const ShockFinder finder =
      shock_finder(inputs, fields,
                   wave_speeds + (inputs.scalar && inputs.shock.must_compress ? blockIdx.x * case_size : 0));
  const ShockCandidates candidates = block_reduce(finder.scan(thread_index(), block_size()));
  if (thread_index() == 0) add_shock_figures(figures, inputs, clock.settings.dx, finder, candidates);
}

template <class Real>
struct PrimitiveKernel {
  void (**picked)(DeviceBatch<Real>, int, const double*, double*, double*);

  template <class Equation>
  void operator()(std::type_identity<Equation> /*equation*/) const {
    *picked = primitive_kernel<Equation, Real>;
  }
};

}  // namespace

template <class Real>
void make_primitive(const CudaStream& stream, int equation, const DeviceBatch<Real>& batch, int count,
                    const double* constants, double* primitive, double* wave_speeds) {
  void (*kernel)(DeviceBatch<Real>, int, const double*, double*, double*) = nullptr;
  Equations<double>::visit(equation, PrimitiveKernel<Real>{&kernel});
  const int points = batch.layout.extent.points;
  const int blocks_in_case = (points + points_in_block - 1) / points_in_block;
  stream.launch(kernel, count * blocks_in_case, threads_for(points), 0, batch, blocks_in_case, constants,
                primitive, wave_speeds);
}

template void make_primitive(const CudaStream&, int, const DeviceBatch<double>&, int, const double*, double*,
                             double*);
template void make_primitive(const CudaStream&, int, const DeviceBatch<float>&, int, const double*, double*,
                             double*);

void measure(const CudaStream& stream, int count, int points, const DeviceCase* cases,
             const Measurement* measurements, const double* primitive, const double* wave_speeds,
             const double* exact, std::size_t case_size, Figures* figures) {
  stream.launch(measure_kernel, count, threads_for(points), 0, cases, measurements, primitive, wave_speeds,
                exact, case_size, figures);
}

}  // namespace shocksweep::gpu
