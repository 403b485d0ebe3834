#pragma once

#include "shocksweep/core/state.hpp"

namespace shocksweep {

/// HLL (Harten, Lax and van Leer 1983) with Davis's (1988) speeds, from primitive states. It is
/// written as what each side sends, so that rounding cannot draw water from a dry side.
///
/// The equation gives `outer_speeds(w)`, the slowest and the fastest, and `flux_past(w, s)`, which is
/// f - s u: the flux through a face that moves at speed s.
template <class Equation, class State, class Real = typename Equation::Real>
SHOCKSWEEP_POINT State hll_flux(const Equation& equation, const State& l, const State& r) {
  const auto left = equation.outer_speeds(l);
  const auto right = equation.outer_speeds(r);
  const Real slow = min(min(left[0], right[0]), Real(0));
  const Real fast = max(max(left[1], right[1]), Real(0));
  const Real scale = reciprocal_or_zero(fast - slow);
  // Where no wave moves, the flux is either side's own.
  const Real left_share = select(scale == Real(0), Real(1), fast * scale);
  return left_share * equation.flux_past(l, slow) - (slow * scale) * equation.flux_past(r, fast);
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
