// Keeps a conservative scheme positive, with Rusanov's flux at the faces where its own would not.
//
// A cell is safe if it stays positive with its own flux at both faces, or at either. A face keeps its own
// flux between two safe cells. Every other cell then has a first-order step, which is positive up to a
// Courant number of 1 (Perthame and Shu 1996).
#pragma once

#include "shocksweep/schemes/fluxes.hpp"
#include "shocksweep/schemes/riemann_solvers.hpp"

namespace shocksweep {

template <class Inner>
struct WithFallback : Conservative<typename Inner::Equation> {
  using Base = Conservative<typename Inner::Equation>;
  using Base::cell;
  using typename Base::Equation;
  using typename Base::Real;
  using typename Base::State;

  static constexpr int radius = Inner::radius + 1;
  static constexpr bool has_switch = Inner::has_switch;

  // The inner scheme's levels, with the states that they belong to.
  template <class Level>
  struct AtPoint {
    Level level;
    State u;
  };
  template <class Level>
  struct AtFace {
    Level level;
    State right_u;
  };

  struct Candidates {
    State right_u, high, low;
    Real speed;  ///< The greater of the two points'.
    Real switched;
  };
  struct CheckedCell {
    Candidates right_face;
    Real is_safe;
  };

  Inner inner;

  SHOCKSWEEP_POINT WithFallback(const Equation& law, const Step<Real>& numbers, const SchemeOptions& choices,
                                int pass)
      : Base(law, numbers, choices, pass), inner(law, numbers, choices, pass) {}

  SHOCKSWEEP_POINT auto point(const typename Base::Value& value) const {
    return AtPoint<decltype(inner.point(value))>{inner.point(value), value.u};
  }

  template <class Level>
  SHOCKSWEEP_POINT auto face(const AtPoint<Level>& l, const AtPoint<Level>& r, int j) {
    inner.forget_counts();
    auto joined = inner.face(l.level, r.level, j);
    if constexpr (std::is_same_v<decltype(joined), typename Base::Face>) {
      return candidates(l.u, r.u, joined.flux);
    } else {
      return AtFace<decltype(joined)>{joined, r.u};
    }
  }

  template <class Level>
  SHOCKSWEEP_POINT auto cell(const AtFace<Level>& l, const AtFace<Level>& r, int j) {
    auto joined = inner.cell(l.level, r.level, j);
    return AtPoint<decltype(joined)>{joined, l.right_u};
  }

  SHOCKSWEEP_POINT CheckedCell cell(const Candidates& l, const Candidates& r, int /*j*/) const {
    const State& u = l.right_u;
    const State low = this->advance(u, l.low, r.low).value.u;
    const Real speed = max(max(l.speed, r.speed), this->equation.speed(low, this->equation.primitive(low)));
    const auto safe = is_admissible(u, l.high, r.high, speed) && is_admissible(u, l.high, r.low, speed) &&
                      is_admissible(u, l.low, r.high, speed);
    return {r, select(safe, Real(1), Real(0))};
  }

  SHOCKSWEEP_POINT typename Base::Face face(const CheckedCell& l, const CheckedCell& r, int /*j*/) {
    const Candidates& fluxes = l.right_face;
    const auto falls_back = l.is_safe * r.is_safe == Real(0);
    const auto is_same = sum_of_magnitudes(fluxes.high - fluxes.low) == Real(0);
    this->switched = this->switched + fluxes.switched;
    this->fallbacks = this->fallbacks + select(falls_back, select(is_same, Real(0), Real(1)), Real(0));
    return {fluxes.right_u, select(falls_back, fluxes.low, fluxes.high)};
  }

 private:
  /// Below a density floor a state counts as vacuum and gives no flux, so it never decays into subnormal
  /// numbers.
  SHOCKSWEEP_POINT State floored_primitive(const State& u) const {
    const State w = this->equation.primitive(u);
    return select(u[0] < Real(1e-16) * this->step.vacuum, Real(0) * w, w);
  }

  /// Rusanov's flux, with its speed capped at dx/dt: waves can speed up within a step, and more viscosity
  /// than that of Lax-Friedrichs is unstable.
  SHOCKSWEEP_POINT Candidates candidates(const State& left, const State& right, const State& high) const {
    const State l = floored_primitive(left);
    const State r = floored_primitive(right);
    const Real speed = RusanovSolver::speed(this->equation, l, r);
    const State low =
        RusanovSolver::flux(this->equation, l, r, min(speed, reciprocal_or_zero(-this->factor)));
    return {right, high, low, speed, inner.switched};
  }

  /// Near a vacuum the velocity is a quotient of errors, and would grow until no step stays positive.
  /// There a cell must not become faster than its surroundings.
  SHOCKSWEEP_POINT MaskOf<Real> is_admissible(const State& u, const State& flux_in, const State& flux_out,
                                              const Real& speed_nearby) const {
    const State next = this->advance(u, flux_in, flux_out).value.u;
    const State w = this->equation.primitive(next);
    const auto is_positive =
        this->equation.least_positive(w) >= Real(0) && sum_of_magnitudes(next) < Real(infinity);
    if (!any(next[0] < this->step.vacuum)) return is_positive;
    return is_positive && (next[0] >= this->step.vacuum || this->equation.speed(next, w) <= speed_nearby);
  }
};

}  // namespace shocksweep
