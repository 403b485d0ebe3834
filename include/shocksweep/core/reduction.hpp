// What a step must learn from the whole grid. No entry depends on the order of the points.
#pragma once

#include "shocksweep/core/step.hpp"

namespace shocksweep {

template <class Real>
struct GridReduction {
  Real low;    ///< Scalars: min u. Systems: the least of what must be positive.
  Real high;   ///< Scalars: max u. Systems: the largest 1-norm. Infinite if any value is NaN.
  Real speed;  ///< The largest wave speed; for scalars, set by `complete`.
  Real switched;
  Real fallbacks;
  Real inflow;  ///< What the ends added to the sum of the first variable.
};

template <class Real>
SHOCKSWEEP_POINT GridReduction<Real> merge(const GridReduction<Real>& a, const GridReduction<Real>& b) {
  return {min(a.low, b.low),       max(a.high, b.high),       max(a.speed, b.speed),
          a.switched + b.switched, a.fallbacks + b.fallbacks, a.inflow + b.inflow};
}

/// Of a step so far. Only its last stage says what state the grid is in.
template <class Real>
SHOCKSWEEP_POINT GridReduction<Real> add_stage(const GridReduction<Real>& earlier,
                                               const GridReduction<Real>& stage) {
  return {stage.low,
          stage.high,
          stage.speed,
          earlier.switched + stage.switched,
          earlier.fallbacks + stage.fallbacks,
          earlier.inflow + stage.inflow};
}

/// Finishes the reduction of a whole grid. A scalar's speed is taken over the range of its values,
/// because a non-convex flux can be fastest between two points.
template <class Equation, class Real>
SHOCKSWEEP_POINT GridReduction<Real> complete(const Equation& equation, GridReduction<Real> reduction) {
  if constexpr (Equation::variable_count == 1)
    reduction.speed = equation.speed_between(reduction.low, reduction.high);
  return reduction;
}

/// Gathers a GridReduction from the points of a segment of grid.
template <class Real>
class GridReducer {
 public:
  SHOCKSWEEP_POINT GridReducer() : low_(infinity), high_(-infinity), speed_(0), witness_(0) {}

  template <class Equation>
  SHOCKSWEEP_POINT void add(const Equation& equation, const typename Equation::State& u) {
    if constexpr (Equation::variable_count == 1) {
      add_values(u[0], u[0]);
    } else {
      const auto primitive = equation.primitive(u);
      add_values(equation.least_positive(primitive), sum_of_magnitudes(u));
      add_speed(equation.speed(u, primitive));
    }
  }

  SHOCKSWEEP_POINT void add_values(const Real& low, const Real& high) {
    low_ = min(low, low_);
    high_ = max(high, high_);
    witness_ = add_to_witness(witness_, high);
  }
  SHOCKSWEEP_POINT void add_speed(const Real& speed) { speed_ = max(speed, speed_); }

  [[nodiscard]] SHOCKSWEEP_POINT GridReduction<Real> result(const Real& switched = Real(0),
                                                            const Real& fallbacks = Real(0),
                                                            const Real& inflow = Real(0)) const {
    GridReduction<Real> all = result_without_nans(switched, fallbacks, inflow);
    all.high = select(abs(witness_) < Witness(infinity), high_, Real(infinity));
    return all;
  }

  /// For a caller that learns of NaNs in another way. It saves an operation at each point.
  [[nodiscard]] SHOCKSWEEP_POINT GridReduction<Real> result_without_nans(const Real& switched,
                                                                         const Real& fallbacks,
                                                                         const Real& inflow) const {
    return {low_, high_, speed_, switched, fallbacks, inflow};
  }

 private:
#ifdef __CUDA_ARCH__
  // A GPU has more units for floats. The upper half of a double that is NaN, or far past any size limit, is
  // one that is not finite.
  using Witness = float;
  __device__ static float add_to_witness(float sum, double value) {
    return fma(__int_as_float(__double2hiint(value)), 0.0F, sum);
  }
  __device__ static float add_to_witness(float sum, float value) { return sum + value; }
#else
  using Witness = Real;
  SHOCKSWEEP_POINT static Real add_to_witness(const Real& sum, const Real& value) { return sum + value; }
#endif

  Real low_, high_, speed_;
  Witness witness_;  // Keeps a NaN, which min and max drop.
};

/// The largest jump and its index; the lowest index wins a tie.
template <class Real>
struct Steepest {
  Real jump;
  int index;
};

template <class Real>
SHOCKSWEEP_POINT Steepest<Real> merge(const Steepest<Real>& a, const Steepest<Real>& b) {
  return b.jump > a.jump || (b.jump == a.jump && b.index < a.index) ? b : a;
}

}  // namespace shocksweep
