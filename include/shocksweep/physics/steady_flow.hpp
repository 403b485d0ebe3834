// Steady isentropic flow into a narrower section or onto a higher bed. The fluid is polytropic, rho ~ H^n for
// the enthalpy H: n = 1/(gamma - 1) for a gas, and n = 1 for shallow water, where rho is h and H is g h.
#pragma once

#include "shocksweep/physics/rows.hpp"

namespace shocksweep {

/// base^exponent by arithmetic and square roots alone, so that all back ends round alike. With
/// 1 + e = base^(1/256), short series give log(1 + e) = 2 atanh(e/(2 + e)) and expm1 of its multiple; eight
/// squarings undo the roots.
template <class Real>
SHOCKSWEEP_POINT Real portable_power(const Real& base, const Real& exponent) {
  constexpr int halvings = 8;
  Real e = base - Real(1);
  Real root = base;
  SHOCKSWEEP_NO_UNROLL
  for (int iteration = 0; iteration < halvings; ++iteration) {
    root = sqrt(root);
    e = e / (Real(1) + root);
  }
  const Real ratio = e / (Real(2) + e);
  Real series(0);
  SHOCKSWEEP_UNROLL
  for (int k = 9; k > 0; k -= 2) series = fma(ratio * ratio, series, Real(2.0 / k));
  const Real logarithm = exponent * ratio * series;
  e = Real(0);
  SHOCKSWEEP_UNROLL
  for (int k = 8; k > 0; --k) e = Real(1.0 / k) * fma(logarithm, e, logarithm);
  SHOCKSWEEP_NO_UNROLL
  for (int iteration = 0; iteration < halvings; ++iteration) e = e * (Real(2) + e);
  return Real(1) + e;
}

template <class Real>
struct SteadyFlow {
  Real density_ratio;  ///< rho over the upstream rho.
  Real velocity, enthalpy;
};

/// The state whose mass flux rho u is `area_ratio` times the given one, and whose potential is higher by
/// `potential_step`, with Bernoulli's H + u^2/2 + potential unchanged. It stays subsonic or supersonic as the
/// given state is, and is the sonic state if the flow chokes. `power(a, b)` is a^b, for b = n or -1/n.
template <class Real, class Power>
SHOCKSWEEP_POINT SteadyFlow<Real> steady_flow(const Real& enthalpy, const Real& velocity,
                                              const Real& area_ratio, const Real& potential_step,
                                              const Real& n, const Power& power) {
  const Real total = max(fma(Real(0.5) * velocity, velocity, enthalpy - potential_step), Real(0));
  const Real sonic_enthalpy = total * n / (n + Real(0.5));
  const Real sonic_speed = sqrt(sonic_enthalpy / n);
  const SteadyFlow<Real> sonic{power(sonic_enthalpy / enthalpy, n),
                               select(velocity < Real(0), -sonic_speed, sonic_speed), sonic_enthalpy};
  const Real u_incompressible = area_ratio * velocity;  // The velocity, were the density unchanged.
  const auto is_unchoked = abs(u_incompressible) < sonic.density_ratio * sonic_speed;

  // The volume ratio y = rho_upstream/rho solves total - (u_incompressible y)^2/2 - enthalpy y^(-1/n) = 0.
  // That is concave in y, so Newton's method converges monotonically from outside its two roots.
  Real y = select(n * velocity * velocity < enthalpy, max(power(enthalpy / total, n), Real(1)),
                  Real(1) / area_ratio);
  auto active = is_unchoked;
  SHOCKSWEEP_NO_UNROLL
  for (int iteration = 0; iteration < 24 && any(active); ++iteration) {
    const Real h = enthalpy * power(y, Real(-1) / n);
    const Real u_squared = (u_incompressible * y) * (u_incompressible * y);
    const Real residual = fma(Real(0.5), u_squared, h - total);
    const Real step = residual / (h / n - u_squared);
    active = active && residual > Real(0) && abs(step) < Real(1);
    y = select(active, fma(step, y, y), y);
    active = active && abs(step) > Real(is_single<Real> ? 1e-5 : 1e-9);
  }
  const Real speed = u_incompressible * y;
  return {select(is_unchoked, Real(1) / y, sonic.density_ratio), select(is_unchoked, speed, sonic.velocity),
          select(is_unchoked, enthalpy * power(y, Real(-1) / n), sonic.enthalpy)};
}

}  // namespace shocksweep
