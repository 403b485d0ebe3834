#pragma once

#include "shocksweep/schemes/limiters.hpp"
#include "shocksweep/schemes/upwind.hpp"

namespace shocksweep {

/// Limited slopes of the primitive variables. A scheme adds the cell that makes Edges of two Differences.
template <class Equation, class Solver, class SlopeLimiter>
struct PiecewiseLinear : Upwind<Equation, Solver> {
  using Base = Upwind<Equation, Solver>;
  using Base::face;
  using typename Base::Edges;
  using typename Base::Real;
  using typename Base::State;

  static SchemeDescription describe() {
    return {.name = "",
            .choices = {{"limiter", {"mc", "minmod", "van-leer", "superbee"}, "the slope limiter"}},
            .is_nonlinear = true,
            .shortcuts = {.skips_constant_ends = true},
            .is_free_of_oscillations = true,
            .is_compressive = [](const SchemeOptions& options) {
              const auto limiter = static_cast<Limiter>(options.choices[0]);
              return limiter == Limiter::mc || limiter == Limiter::superbee;
            }};
  }
  static constexpr int radius = 2;

  struct Point {
    State u, w;
  };
  struct Difference {
    Point right;
    State dw;
  };

  SlopeLimiter limiter;

  SHOCKSWEEP_POINT PiecewiseLinear(const Equation& law, const Step<Real>& numbers,
                                   const SchemeOptions& choices, int pass)
      : Base(law, numbers, choices, pass), limiter(numbers, choices) {}

  SHOCKSWEEP_POINT Point point(const typename Base::Value& value) const {
    return {value.u, this->equation.primitive(value.u)};
  }
  SHOCKSWEEP_POINT Difference face(const Point& l, const Point& r, int /*j*/) const { return {r, r.w - l.w}; }

  /// Beside a vacuum or a dry bed the cell falls back to first order, which stays positive.
  SHOCKSWEEP_POINT Edges positive_edges(const Point& middle, const State& left, const State& right) const {
    if constexpr (Equation::variable_count == 1) {
      return {middle.u, left, right};
    } else {
      const Real least = min(this->equation.least_positive(left), this->equation.least_positive(right));
      const auto safe = least > Real(0.25) * this->equation.least_positive(middle.w);
      return {middle.u, select(safe, left, middle.w), select(safe, right, middle.w)};
    }
  }
};

/// The central-upwind scheme (Kurganov, Noelle and Petrova 2001), for the method of lines:
/// HLL's flux between the edge values w -+ slope/2.
template <class Equation, class SlopeLimiter = NamedLimiter<typename Equation::Real>>
struct CentralUpwind : PiecewiseLinear<Equation, HllSolver, SlopeLimiter> {
  using Base = PiecewiseLinear<Equation, HllSolver, SlopeLimiter>;
  using Base::Base;
  using Base::cell;
  using typename Base::Difference;
  using typename Base::Real;

  static SchemeDescription describe() {
    SchemeDescription description = Base::describe();
    description.name = "central-upwind";
    description.integrator = "ssp-rk2";
    description.default_cfl = 0.45;
    description.type_with_parts = "CentralUpwind<Equation, {limiter}>";
    description.max_courant = 0.5;
    return description;
  }

  SHOCKSWEEP_POINT typename Base::Edges cell(const Difference& l, const Difference& r, int /*j*/) const {
    const auto slopes = this->limiter.slopes(l.dw, r.dw);
    return this->positive_edges(l.right, fma(Real(-0.5), slopes.left, l.right.w),
                                fma(Real(0.5), slopes.right, l.right.w));
  }
};

/// MUSCL-Hancock (van Leer 1984): the Riemann solver's flux between the edge values after half a step,
///   w -+ slope/2 - (lambda/2) A(w) slope.
template <class Equation, class Solver = DefaultSolver,
          class SlopeLimiter = NamedLimiter<typename Equation::Real>>
struct Muscl : PiecewiseLinear<Equation, Solver, SlopeLimiter> {
  using Base = PiecewiseLinear<Equation, Solver, SlopeLimiter>;
  using Base::Base;
  using Base::cell;
  using typename Base::Difference;
  using typename Base::Real;
  using typename Base::State;

  static SchemeDescription describe() {
    SchemeDescription description = Base::describe();
    description.name = "muscl";
    description.type_with_parts = "Muscl<Equation, {solver}, {limiter}>";
    description.max_courant = 1;
    return description;
  }
  static constexpr bool is_hancock = true;

  SHOCKSWEEP_POINT typename Base::Edges cell(const Difference& l, const Difference& r, int /*j*/) const {
    const State& w = l.right.w;
    const auto slopes = this->limiter.slopes(l.dw, r.dw);
    const State left_half = Real(0.5) * slopes.left;
    const State right_half = Real(0.5) * slopes.right;
    const State left_change = this->factor * this->equation.primitive_jacobian_times(w, left_half);
    const State right_change = this->factor * this->equation.primitive_jacobian_times(w, right_half);
    if constexpr (Equation::variable_count == 1) {
      const Real tvd_ratio = downwind_ratio(w[0], l.dw[0], r.dw[0]);
      const Real speed = this->equation.wave_speed(w[0]);
      const Real to_left = minmod(left_change[0] - left_half[0], -l.dw[0]);
      const Real to_right = minmod(right_change[0] + right_half[0], r.dw[0]);
      return {l.right.u,
              {w[0] + select(speed < Real(0), minmod(to_left, -tvd_ratio * r.dw[0]), to_left)},
              {w[0] + select(speed > Real(0), minmod(to_right, tvd_ratio * l.dw[0]), to_right)}};
    } else {
      return this->positive_edges(l.right, (w + left_change) - left_half, (w + right_change) + right_half);
    }
  }

 private:
  /// Harten's (1983) TVD condition lets the downwind edge differ from the point by (1 - c)/c times
  /// the upwind difference, c being the largest Courant number nearby. A limiter alone ensures
  /// that only for a linear flux.
  SHOCKSWEEP_POINT Real downwind_ratio(const Real& u, const Real& backward, const Real& forward) const {
    const Real before = u - backward;
    const Real after = u + forward;
    const Real courant =
        this->step.lambda * this->equation.speed_between(min(before, after), max(before, after));
    return max(Real(1) / max(courant, Real(0.25)) - Real(1), Real(0));
  }
};

template <class Equation>
inline constexpr SchemeTraits scheme_traits<CentralUpwind<Equation>>{.is_godunov_type = true};
template <class Equation>
inline constexpr SchemeTraits scheme_traits<Muscl<Equation>>{.is_godunov_type = true};

}  // namespace shocksweep
