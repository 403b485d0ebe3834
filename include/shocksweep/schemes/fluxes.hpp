// The centred face fluxes.
#pragma once

#include "shocksweep/schemes/description.hpp"

namespace shocksweep {

template <class State>
struct WithFlux {
  State u;
  State f;
};

template <class Equation, class State>
SHOCKSWEEP_POINT WithFlux<State> with_flux(const Equation& equation, const State& u) {
  return {u, equation.flux(u)};
}

template <class Real, int... K>
SHOCKSWEEP_POINT auto average(const Components<Real, K...>& a, const Components<Real, K...>& b) {
  // Halving b by itself costs nothing where a flux has just done so, as Burgers' has.
  return fma(Real(0.5), a, Real(0.5) * b);
}

/// F = (f_L + f_R)/2 - (lambda/2) A (f_R - f_L), with the Jacobian A at the mean of the two states
/// (Goldberg & Abarbanel 1974, (5.5)).
template <class Equation, class Real, class State>
SHOCKSWEEP_POINT State lax_wendroff_flux(const Equation& equation, const Real& lambda,
                                         const WithFlux<State>& l, const WithFlux<State>& r) {
  const State mean = average(l.u, r.u);
  const State minus_df = l.f - r.f;
  const Real half_lambda = Real(0.5) * lambda;
  if constexpr (Equation::variable_count == 1) {
    // The Jacobian is a number, so the mean flux and its correction can share one product.
    return fma(fma(half_lambda, equation.wave_speed(mean[0]), Real(0.5)), minus_df, r.f);
  } else {
    return fma(half_lambda, equation.jacobian_times(mean, minus_df), average(l.f, r.f));
  }
}

/// F = (f_L + f_R)/2 - viscosity (u_R - u_L).
/// That is Lax-Friedrichs, their (5.6), if `viscosity` is 1/(2 lambda); and FTCS, their (3.35), if it is 0.
template <class Real, class State>
SHOCKSWEEP_POINT State viscous_central_flux(const Real& viscosity, const WithFlux<State>& l,
                                            const WithFlux<State>& r) {
  return fma(-viscosity, r.u - l.u, average(l.f, r.f));
}

/// F = f((u_L + u_R)/2 - (lambda/2)(f_R - f_L)): the flux of a Lax-Friedrichs half step (Richtmyer 1963).
template <class Equation, class Real, class State>
SHOCKSWEEP_POINT State richtmyer_flux(const Equation& equation, const Real& lambda, const WithFlux<State>& l,
                                      const WithFlux<State>& r) {
  return equation.flux(Real(0.5) * fma(-lambda, r.f - l.f, l.u + r.u));
}

/// F = (f_R + f(u_L - lambda (f_R - f_L)))/2: a forward predictor and a backward corrector (MacCormack 1969).
template <class Equation, class Real, class State>
SHOCKSWEEP_POINT State maccormack_flux(const Equation& equation, const Real& lambda, const WithFlux<State>& l,
                                       const WithFlux<State>& r) {
  return average(r.f, equation.flux(fma(-lambda, r.f - l.f, l.u)));
}

/// A face that has its final flux.
template <class State>
struct FluxFace {
  State right_u;
  State flux;
};

/// A scheme in conservation form: its last level is a FluxFace.
template <class Equation>
struct Conservative : SchemeBase<Equation> {
  using Base = SchemeBase<Equation>;
  using Base::Base;
  using Face = FluxFace<typename Base::State>;

  SHOCKSWEEP_POINT typename Base::Result cell(const Face& l, const Face& r, int /*j*/) const {
    return this->advance(l.right_u, l.flux, r.flux);
  }
};

}  // namespace shocksweep
