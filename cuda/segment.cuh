// One thread's share of a pass: a segment of consecutive points.
#pragma once

#include "cuda/block_reduce.cuh"
#include "cuda/field_reader.cuh"
#include "shocksweep/core/outputs.hpp"
#include "shocksweep/core/stream.hpp"

namespace shocksweep::gpu {

/// Component c of a stored point: the variables, field after field.
template <class Scheme, class Value>
__device__ __forceinline__ auto& component_of(Value& value, int c) {
  constexpr int variable_count = Scheme::Equation::variable_count;
  if (c >= 2 * variable_count) return value.third[c - 2 * variable_count];
  return c < variable_count ? value.u[c] : value.second[c - variable_count];
}

template <class Scheme>
inline constexpr int components_of = Scheme::fields * Scheme::Equation::variable_count;

/// Number by number: choosing between whole structs would move them out of registers.
template <class Scheme, class Value>
__device__ __forceinline__ void overwrite_if(bool condition, Value& target, const Value& source) {
#pragma unroll
  for (int c = 0; c < components_of<Scheme>; ++c) {
    auto& part = component_of<Scheme>(target, c);
    part = select(condition, component_of<Scheme>(source, c), part);
  }
}

/// Reduces the updates of a segment.
template <class Scheme>
class SegmentReducer {
 public:
  using Real = typename Scheme::Real;

  Real flux_in = 0;  ///< With the next: through the ends of the grid, if the segment has them.
  Real flux_out = 0;

  __device__ __forceinline__ void add(const Scheme& scheme, const typename Scheme::Result& update, int j,
                                      int points) {
    add_value(scheme, update);
    if (j == 0) flux_in = update.flux_in;
    if (j == points - 1) flux_out = update.flux_out;
  }

  __device__ __forceinline__ void add_value(const Scheme& scheme, const typename Scheme::Result& update) {
    if (!Scheme::has_stages || scheme.last_pass) reducer_.add(scheme.equation, update.value.u);
  }

  [[nodiscard]] __device__ __forceinline__ GridReduction<Real> result(const Scheme& scheme) const {
    return reducer_.result(scheme.switched, scheme.fallbacks, scheme.inflow(flux_in, flux_out));
  }

 private:
  GridReducer<Real> reducer_;
};

/// A scalar's reduction has no speed yet and no fallbacks, and a block's count is exact in a float.
template <class Real>
struct ScalarReduction {
  Real low, high, inflow;
  float switched;
};

/// Leaves out its padding.
template <class Real>
__device__ __forceinline__ ScalarReduction<Real> exchange(const ScalarReduction<Real>& a, int mask) {
  return {exchange(a.low, mask), exchange(a.high, mask), exchange(a.inflow, mask),
          exchange(a.switched, mask)};
}

template <class Real>
__device__ __forceinline__ ScalarReduction<Real> merge(const ScalarReduction<Real>& a,
                                                       const ScalarReduction<Real>& b) {
  return {min(a.low, b.low), max(a.high, b.high), a.inflow + b.inflow, a.switched + b.switched};
}

/// As `block_reduce`, for the threads' reductions of a stage.
template <class Scheme, class Real>
__device__ __forceinline__ GridReduction<Real> reduce_stage(const GridReduction<Real>& own) {
  if constexpr (Scheme::Equation::variable_count > 1) {
    return block_reduce(own);
  } else {
    const auto all =
        block_reduce(ScalarReduction<Real>{own.low, own.high, own.inflow, static_cast<float>(own.switched)});
    return {all.low, all.high, 0, all.switched, 0, all.inflow};
  }
}

/// The index of the largest jump in the sensor, for thread 0. `state(j)` must reach one ghost.
template <class Equation, class StateAt>
__device__ __forceinline__ int find_steepest(const Equation& equation, const Layout& layout,
                                             const StateAt& state) {
  const auto sensor = [&](int j) { return sensor_value(equation, layout.options, state(j)); };
  Steepest<typename Equation::Real> best{-1, 0};
#pragma unroll 1
  for (int j = thread_index(); j < layout.extent.points; j += block_size()) {
    best = merge(best, {sensor_jump(layout.options, sensor(j - 1), sensor(j), sensor(j + 1)), j});
  }
  return block_reduce(best).index;
}

}  // namespace shocksweep::gpu
