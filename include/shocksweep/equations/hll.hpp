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

/// Bounds on the speeds of the waves between two primitive states: exact for a scalar, and else Davis's
/// (1988). A system that has no `outer_speeds(w)`, the slowest and the fastest, gets even bounds.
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

/// HLL (Harten, Lax and van Leer 1983), from primitive states. It is written as what each side sends,
/// so that rounding cannot draw water from a dry side.
template <class Equation, class State, class Real = typename Equation::Real>
SHOCKSWEEP_POINT State hll_flux(const Equation& equation, const State& l, const State& r) {
  const auto bounds = speed_bounds(equation, l, r);
  const Real slow = min(bounds[0], Real(0));
  const Real fast = max(bounds[1], Real(0));
  const Real scale = reciprocal_or_zero(fast - slow);
  // Where no wave moves, the flux is either side's own.
  const Real left_share = select(scale == Real(0), Real(1), fast * scale);
  return left_share * flux_past(equation, l, slow) - (slow * scale) * flux_past(equation, r, fast);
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
