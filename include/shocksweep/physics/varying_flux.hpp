// Equations from a config whose sonic points and inflections cannot be found before the run: the flux depends
// on x, or a source or an inflow takes the solution out of the range of its initial data.
#pragma once

#include "shocksweep/equations/hll.hpp"
#include "shocksweep/physics/coefficient_jump.hpp"

namespace shocksweep {

/// The least and the greatest `speed(u)` at five equally spaced values from `from` to `to`.
template <class Real, class Speed>
SHOCKSWEEP_POINT StateOf<Real, 2> sampled_speeds(const Real& from, const Real& to, const Speed& speed) {
  StateOf<Real, 2> bounds{{speed(to), speed(to)}};
  SHOCKSWEEP_UNROLL
  for (int k = 0; k < 4; ++k) {
    const Real sample = speed(fma(Real(0.25 * k), to - from, from));
    bounds = {{min(sample, bounds[0]), max(sample, bounds[1])}};
  }
  return bounds;
}

/// A ScalarLaw with HLL's flux on sampled wave speeds. That equals Godunov's unless f' changes sign.
template <class Law>
struct SampledScalar : Law {
  using Law::Law;
  using typename Law::Real;
  using typename Law::State;
  static constexpr bool is_convex = false;
  static constexpr bool is_sampled = true;

  SHOCKSWEEP_POINT StateOf<Real, 2> speeds_between(const Real& low, const Real& high) const {
    return sampled_speeds(low, high, [this](const Real& u) { return this->wave_speed(u); });
  }
  SHOCKSWEEP_POINT Real speed_between(const Real& low, const Real& high) const {
    const auto speeds = speeds_between(low, high);
    return max(-speeds[0], speeds[1]);
  }
  SHOCKSWEEP_POINT State upwind_flux(const State& l, const State& r) const { return hll_flux(*this, l, r); }
};

/// An HllSystem whose variables after the first `Moving` are coefficients, which have no flux.
template <class System, int Moving>
struct WithCoefficients : System {
  using System::System;
  using typename System::Real;
  using typename System::State;
  static constexpr bool is_sampled = Moving == 1;

  /// Bounds on a scalar's wave speed between two states, with the coefficients of either side.
  SHOCKSWEEP_POINT StateOf<Real, 2> bounds_between(const State& l, const State& r) const
    requires is_sampled
  {
    const auto bounds_with = [&](State w) {
      return sampled_speeds(l[0], r[0], [&](const Real& u) {
        w[0] = u;
        return this->outer_speeds(w)[0];
      });
    };
    const auto left = bounds_with(l);
    const auto right = bounds_with(r);
    return {{min(left[0], right[0]), max(left[1], right[1])}};
  }

  /// HLL's flux. It would smear the steady jump of the state where the coefficients jump, so there a system
  /// of two variables with one wave in each direction takes the f-wave flux.
  SHOCKSWEEP_POINT State upwind_flux(const State& l, const State& r) const {
    const State flux = hll_flux(*this, l, r);
    if constexpr (Moving == 2) {
      const auto left = this->outer_speeds(l);
      const auto right = this->outer_speeds(r);
      State jump = r - l;
      jump[0] = jump[1] = Real(0);
      const auto takes_f_waves = sum_of_magnitudes(jump) > Real(0) && max(left[0], right[0]) < Real(0) &&
                                 min(left[1], right[1]) > Real(0);
      const auto p_left = [&](const State& change) { return rightward(l, change); };
      const auto p_right = [&](const State& change) { return rightward(r, change); };
      if (any(takes_f_waves))
        return select(takes_f_waves, f_wave_flux<2>(*this, l, r, p_left, p_right), flux);
    }
    return flux;
  }

 private:
  /// The right-going part (A - s_0 I) change/(s_1 - s_0), for the two eigenvalues s of A at the primitive
  /// state w.
  SHOCKSWEEP_POINT State rightward(const State& w, const State& change) const {
    const auto speeds = this->outer_speeds(w);
    return (Real(1) / (speeds[1] - speeds[0])) *
           fma(-speeds[0], change, this->jacobian_times(this->conserved(w), change));
  }
};

}  // namespace shocksweep
