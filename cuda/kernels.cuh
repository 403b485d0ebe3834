// All kernels that depend on the equation.
#pragma once

#include "cuda/register_grid.cuh"
#include "cuda/tiles.cuh"

namespace shocksweep::gpu {

/// Writes each case's outputs in double, as [case][output][point], from its problem's `constants` in double.
/// A scalar also gets its f'(u) in `wave_speeds`, with the same stride, unless that is null.
template <class Equation, class Real>
__global__ void write_outputs(const DeviceBatch<Real> batch, int blocks_in_case, const double* constants,
                              double* outputs, double* wave_speeds) {
  const int index = static_cast<int>(blockIdx.x) / blocks_in_case;
  const int begin = static_cast<int>(blockIdx.x) % blocks_in_case * points_in_output_block;
  const int points = batch.layout.extent.points;
  const Equation equation(constants +
                          static_cast<std::size_t>(batch.cases[index].problem) * batch.constant_count);
  const FieldReader<Real> field(batch, index);
#pragma unroll 1
  for (int j = begin + thread_index(); j < ::min(begin + points_in_output_block, points); j += block_size()) {
    const auto values = outputs_of(equation, field.template state<typename Equation::State>(j));
    const std::size_t first = static_cast<std::size_t>(index) * size_of(values) * points + j;
#pragma unroll
    for (int k = 0; k < size_of(values); ++k)
      outputs[first + static_cast<std::size_t>(k) * points] = values[k];
    if constexpr (Equation::variable_count == 1) {
      if (wave_speeds != nullptr) wave_speeds[first] = equation.wave_speed(values[0]);
    }
  }
}

}  // namespace shocksweep::gpu
