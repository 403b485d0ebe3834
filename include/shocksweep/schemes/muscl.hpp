#pragma once

#include "shocksweep/schemes/limiters.hpp"
#include "shocksweep/schemes/upwind.hpp"

namespace shocksweep {

/// MUSCL-Hancock (van Leer 1984): limited slopes of the primitive variables, half a step within
/// each cell, then the upwind flux.
template <class Equation>
struct Muscl : Upwind<Equation> {
  using Base = Upwind<Equation>;
  using Base::Base;
  using Base::cell;
  using Base::face;
  using typename Base::Edges;
  using typename Base::Real;
  using typename Base::State;

  static SchemeDescription describe() {
    return {.name = "muscl",
            .choices = {{"limiter", {"mc", "minmod", "van-leer", "superbee"}, "the slope limiter"}},
            .max_courant = 1,
            .shortcuts = {.skips_constant_ends = true},
            .is_free_of_oscillations = true,
            .is_compressive = [](const SchemeOptions& options) {
              return limiter_of(options) == Limiter::mc || limiter_of(options) == Limiter::superbee;
            }};
  }
  static constexpr int radius = 2;

  struct Point {
    State u, w;
  };
  struct Difference {
    Point right;
    State rise;
  };

  SHOCKSWEEP_POINT Point point(const typename Base::Value& value) const {
    return {value.u, this->equation.primitive(value.u)};
  }
  SHOCKSWEEP_POINT Difference face(const Point& l, const Point& r, int /*j*/) const { return {r, r.w - l.w}; }

  SHOCKSWEEP_POINT Edges cell(const Difference& l, const Difference& r, int /*j*/) const {
    const State& w = l.right.w;
    const State half_slope = Real(0.5) * limited_slope(limiter_of(this->options), l.rise, r.rise);
    const State drift = this->factor * this->equation.primitive_jacobian_times(w, half_slope);
    if constexpr (Equation::variable_count == 1) {
      const Real room = room_downwind(w[0], l.rise[0], r.rise[0]);
      const Real speed = this->equation.wave_speed(w[0]);
      const Real to_left = minmod(drift[0] - half_slope[0], -l.rise[0]);
      const Real to_right = minmod(drift[0] + half_slope[0], r.rise[0]);
      return {l.right.u,
              {w[0] + select(speed < Real(0), minmod(to_left, -room * r.rise[0]), to_left)},
              {w[0] + select(speed > Real(0), minmod(to_right, room * l.rise[0]), to_right)}};
    } else {
      const State left = (w + drift) - half_slope;
      const State right = (w + drift) + half_slope;
      // Beside a vacuum or a dry bed the cell falls back to first order, which stays positive.
      const Real least = min(this->equation.least_positive(left), this->equation.least_positive(right));
      const auto safe = least > Real(0.25) * this->equation.least_positive(w);
      return {l.right.u, select(safe, left, w), select(safe, right, w)};
    }
  }

 private:
  SHOCKSWEEP_POINT static Limiter limiter_of(const SchemeOptions& options) {
    return static_cast<Limiter>(options.choices[0]);
  }

  /// Harten's (1983) TVD condition lets the downwind edge differ from the point by (1 - c)/c times
  /// the upwind difference, c being the largest Courant number nearby. A limiter alone ensures
  /// that only for a linear flux.
  SHOCKSWEEP_POINT Real room_downwind(const Real& u, const Real& left_rise, const Real& right_rise) const {
    const Real before = u - left_rise;
    const Real after = u + right_rise;
    const Real courant =
        this->step.lambda * this->equation.speed_between(min(before, after), max(before, after));
    return max(Real(1) / max(courant, Real(0.25)) - Real(1), Real(0));
  }
};

}  // namespace shocksweep
