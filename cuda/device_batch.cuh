// What the kernels are given: a batch of cases in device memory.
#pragma once

#include "cuda/launch_plan.hpp"
#include "shocksweep/core/clock.hpp"
#include "shocksweep/equations/description.hpp"

namespace shocksweep::gpu {

inline constexpr unsigned all_lanes = 0xffffffffU;

struct DeviceCase {
  Clock clock;
  int problem = 0;       ///< Which initial data and constants.
  int current = 0;       ///< Which of two buffers holds the field; only the tile kernel alternates.
  bool stopped = false;  ///< The clock has refused a step in this leg.
};

template <class Real>
struct DeviceBatch {
  Layout layout;
  int variable_count;
  int components;
  int buffers;
  double stop;  ///< `missing`: each case's own end.

  DeviceCase* cases;
  const int* active;      ///< The cases that this launch advances.
  const Real* initial;    ///< For each problem: [variable][point], then its ends as [side][variable].
  const Real* constants;  ///< [problem][max_constants].
  Real* fields;           ///< [case][buffer][component][point].

  // For the tile kernels, by place in `active`.
  int tiles;
  int tile_points;
  Step<Real>* steps;
  GridReduction<Real>* tile_reductions;

  [[nodiscard]] __device__ double stop_of(const Clock& clock) const {
    return stop >= 0 ? stop : clock.settings.t_end;
  }
  [[nodiscard]] __device__ const Real* constants_of(int index) const {
    return constants + static_cast<std::size_t>(cases[index].problem) * max_constants;
  }
  [[nodiscard]] __device__ const Real* initial_of(int index) const {
    return initial +
           static_cast<std::size_t>(cases[index].problem) * variable_count * (layout.extent.points + 2);
  }
  [[nodiscard]] __device__ Real* buffer_of(int index, int buffer) const {
    return fields + (static_cast<std::size_t>(index) * buffers + buffer) * components * layout.extent.points;
  }
};

/// Reads a case's field from global memory, ghosts included. Until its first step, that is the
/// problem's initial data, of which no copy is made.
template <class Real>
class FieldReader {
 public:
  __device__ FieldReader(const DeviceBatch<Real>& batch, int index)
      : extent_(batch.layout.extent),
        variable_count_(batch.variable_count),
        fresh_(batch.cases[index].clock.steps == 0),
        initial_(batch.initial_of(index)),
        current_(batch.buffer_of(index, batch.cases[index].current)) {}

  [[nodiscard]] __device__ Real at(int component, int j) const {
    const GhostSource from = extent_.source(j);
    const int variable = component < variable_count_ ? component : component - variable_count_;
    if (from.initial) return initial_[variable_count_ * (extent_.points + (j < 0 ? 0 : 1)) + variable];
    const Real value = fresh_ ? initial_[variable * extent_.points + from.point]
                              : current_[component * extent_.points + from.point];
    return extent_.reflect(from, variable, value);
  }

  template <class State>
  [[nodiscard]] __device__ State state(int j) const {
    State u;
    SHOCKSWEEP_UNROLL
    for (int k = 0; k < static_cast<int>(sizeof u / sizeof u[0]); ++k) u[k] = at(k, j);
    return u;
  }

 private:
  Extent extent_;
  int variable_count_;
  bool fresh_;
  const Real* initial_;
  const Real* current_;
};

/// The kernels for one scheme, equation and precision.
template <class Real>
struct Kernels {
  void (*march_in_registers)(DeviceBatch<Real>, int);
  void (*march_in_shared)(DeviceBatch<Real>, int);
  void (*plan_tiles)(DeviceBatch<Real>);
  void (*step_tiles)(DeviceBatch<Real>);
  void (*record_tiles)(DeviceBatch<Real>);
};

template <class Real>
Kernels<Real> find_kernels(int equation, int scheme);

template <>
Kernels<double> find_kernels(int equation, int scheme);
template <>
Kernels<float> find_kernels(int equation, int scheme);

}  // namespace shocksweep::gpu
