#pragma once

#include "shocksweep/core/state.hpp"

namespace shocksweep {

/// f - s u of a primitive state: the flux through a face that moves at speed s. An equation may give
/// its own, which rounds better.
template <class Equation, class State, class Real>
SHOCKSWEEP_POINT State flux_past(const Equation& equation, const State& w, const Real& s) {
  if constexpr (requires { equation.flux_past(w, s); }) {
    return equation.flux_past(w, s);
  } else {
    const State u = equation.conserved(w);
    return equation.flux(u) - s * u;
  }
}

/// Bounds on the wave speeds between two primitive states: exact for a scalar, and else the least and the
/// greatest eigenvalue of the two (Davis 1988). A system with no `outer_speeds(w)` gets plus and minus its
/// spectral radius.
template <class Equation, class State, class Real = typename Equation::Real>
SHOCKSWEEP_POINT StateOf<Real, 2> speed_bounds(const Equation& equation, const State& l, const State& r) {
  if constexpr (Equation::variable_count == 1) {
    return equation.speeds_between(min(l[0], r[0]), max(l[0], r[0]));
  } else if constexpr (requires { equation.bounds_between(l, r); }) {
    return equation.bounds_between(l, r);
  } else if constexpr (requires { equation.outer_speeds(l); }) {
    const auto left = equation.outer_speeds(l);
    const auto right = equation.outer_speeds(r);
    return {{min(left[0], right[0]), max(left[1], right[1])}};
  } else {
    const Real speed =
        max(equation.speed(equation.conserved(l), l), equation.speed(equation.conserved(r), r));
    return {{-speed, speed}};
  }
}

/// HLL (Harten, Lax and van Leer 1983), from primitive states, with S_L <= 0 <= S_R:
///   F = (S_R (F_L - S_L U_L) - S_L (F_R - S_R U_R))/(S_R - S_L).
/// Each side has a term of its own, so that rounding cannot draw water from a dry side.
template <class Equation, class State, class Real = typename Equation::Real>
SHOCKSWEEP_POINT State hll_flux(const Equation& equation, const State& l, const State& r) {
  const auto bounds = speed_bounds(equation, l, r);
  const Real s_left = min(bounds[0], Real(0));
  const Real s_right = max(bounds[1], Real(0));
  const Real scale = reciprocal_or_zero(s_right - s_left);
  // Where no wave moves, the flux is either side's own.
  const Real left_weight = select(scale == Real(0), Real(1), s_right * scale);
  return left_weight * flux_past(equation, l, s_left) - (s_left * scale) * flux_past(equation, r, s_right);
}

/// Makes a whole system out of formulas that have `outer_speeds(w)` and `primitive_flux(w)` in place
/// of an upwind flux.
template <template <class> class Formulas, class RealType>
struct HllSystem : Formulas<RealType> {
  using Real = RealType;
  using Formulas<Real>::Formulas;
  using typename Formulas<Real>::State;

  SHOCKSWEEP_POINT State flux_past(const State& w, const Real& s) const {
    return this->primitive_flux(w) - s * this->conserved(w);
  }
  SHOCKSWEEP_POINT State upwind_flux(const State& l, const State& r) const { return hll_flux(*this, l, r); }
};

}  // namespace shocksweep
