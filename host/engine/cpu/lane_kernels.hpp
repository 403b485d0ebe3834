// What the CPU back end calls its vector kernels with.
#pragma once

#include "base/simd/per_lane.hpp"
#include "shocksweep/core/lanes.hpp"
#include "shocksweep/core/reduction.hpp"

namespace shocksweep {

/// How far ahead of a pass its grid is called into the cache.
inline constexpr int prefetch_bytes = 2048;

/// What a kernel reads and writes. Each lane is a grid of its own.
template <class Real>
struct LanePass {
  // Results of `run_pass`. The reduction leaves NaNs out, and its inflow is `entering + leaving`.
  // Its counts and its inflow add up over the stages of a step.
  GridReduction<PerLane<Real>> reduction;
  PerLane<Real> entering, leaving;
  // Results of `steepest`.
  PerLane<Real> largest_jump, largest_jump_index;

  const Step<PerLane<Real>>* step;
  Real* constants;  ///< [constant][lane].
  Real* origin;     ///< Point 0 of [point][component][lane].
  int begin, end;
  int components;
  int number;  ///< Of the pass or the stage; no scheme has several of both.
  SchemeOptions options;
};

template <class Real>
struct LaneKernels {
  int lanes;
  void (*run_pass)(LanePass<Real>&);
  void (*steepest)(LanePass<Real>&);
};

/// The LaneKernels of that precision for two places in the registries, and for the best target that
/// this processor has. Null if they are not built ahead.
const void* prebuilt_lane_kernels(int equation, int scheme, bool in_double);

}  // namespace shocksweep
