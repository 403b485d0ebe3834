// What the kernels are given: a batch of cases in device memory.
#pragma once

#include "cuda/launch_plan.hpp"
#include "shocksweep/core/march.hpp"

namespace shocksweep::gpu {

struct DeviceCase {
  Clock clock;
  int problem = 0;       ///< Which initial data and constants.
  int current = 0;       ///< Which of two buffers holds the field; only the tile kernel alternates.
  int stage = 0;         ///< That the tile kernel takes next.
  bool stopped = false;  ///< The clock has refused a step in this leg.
};

template <class Real>
struct DeviceBatch {
  Layout layout;
  int variable_count;
  int constant_count;
  int components;
  int buffers;
  Leg leg;

  DeviceCase* cases;
  const int* active;      ///< The cases that this launch advances.
  const Real* initial;    ///< For each problem: [variable][point], then its ends as [variable][side].
  const Real* constants;  ///< [problem][constant].
  Real* fields;           ///< [case][buffer][component][point].

  // For the tile kernels, by place in `active`.
  int tiles;
  int tile_points;
  Step<Real>* steps;
  GridReduction<Real>* tile_reductions;
  GridReduction<Real>* step_reductions;

  [[nodiscard]] SHOCKSWEEP_POINT const Real* constants_of(int index) const {
    return constants + static_cast<std::size_t>(cases[index].problem) * constant_count;
  }
  [[nodiscard]] SHOCKSWEEP_POINT const Real* initial_of(int index) const {
    return initial +
           static_cast<std::size_t>(cases[index].problem) * variable_count * (layout.extent.points + 2);
  }
  [[nodiscard]] SHOCKSWEEP_POINT Real* buffer_of(int index, int buffer) const {
    return fields + (static_cast<std::size_t>(index) * buffers + buffer) * components * layout.extent.points;
  }
};

}  // namespace shocksweep::gpu
