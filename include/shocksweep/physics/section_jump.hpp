// The Euler flux at a jump of a duct's section. The wide side is carried to the narrow section by steady
// isentropic flow, and a Riemann solver joins the two there. Sound then keeps p and A u continuous.
#pragma once

#include "shocksweep/physics/steady_flow.hpp"

namespace shocksweep {

/// The flux per unit area that one `side` takes (0 is the left), from primitive states.
///
/// As at a step of the bed (bed_step.hpp), the wide side first takes the acoustic wave that the jump
/// reflects,
///   dp = (coupling a (Y_narrow (p_narrow - p*) + u* - u_narrow) + blocked)/(a Y_narrow + Y_wide),
/// where * marks the wide state in the throat, a = A_narrow/A_wide, Y = 1/(rho c) is the admittance,
/// coupling = max(1 - M^2, 0), and `blocked` is the part of the velocity that a choked throat cannot pass.
template <class Law, class State, class Real>
SHOCKSWEEP_POINT State section_jump_flux(const Law& law, const State& l, const State& r,
                                         const Real& left_section, const Real& right_section, int side) {
  const auto is_left_wide = left_section > right_section;
  const Real sign = select(is_left_wide, Real(1), Real(-1));
  const auto mirrored = [&](const State& w) { return State{{w[0], sign * w[1], w[2]}}; };
  const Real a = min(left_section, right_section) / max(left_section, right_section);
  const State narrow = mirrored(select(is_left_wide, r, l));
  const Real gamma = law.gamma();
  const Real n = Real(1) / (gamma - Real(1));
  const auto admittance = [&](const State& w) { return reciprocal_or_zero(sqrt(gamma * w[2] * w[0])); };
  const auto mach_squared = [&](const State& w) {
    return w[0] * w[1] * w[1] * reciprocal_or_zero(gamma * w[2]);
  };

  // Velocities now point from the wide side to the narrow. The second pass follows the reflection.
  State wide = mirrored(select(is_left_wide, l, r));
  State throat{};
  SHOCKSWEEP_NO_UNROLL
  for (int pass = 0; pass < 2; ++pass) {
    const Real enthalpy = n * gamma * wide[2] / wide[0];
    const SteadyFlow<Real> flow =
        steady_flow(enthalpy, wide[1], Real(1) / a, Real(0), n,
                    [](const Real& base, const Real& exponent) { return portable_power(base, exponent); });
    throat = {{wide[0] * flow.density_ratio, flow.velocity,
               wide[2] * flow.density_ratio * (flow.enthalpy / enthalpy)}};
    // A vacuum, or a gas with no pressure, has no such flow.
    throat = select(sum_of_magnitudes(throat) < Real(infinity), throat, wide);
    if (pass == 1) break;
    const Real y_wide = admittance(wide);
    const Real y_narrow = admittance(narrow);
    const Real coupling = max(Real(1) - max(mach_squared(throat), mach_squared(narrow)), Real(0));
    const Real mismatch = fma(y_narrow, narrow[2] - throat[2], throat[1] - narrow[1]);
    const Real blocked = max(wide[1] - a * throat[1] * throat[0] * reciprocal_or_zero(wide[0]), Real(0));
    const Real dp = clamp(fma(coupling * a, mismatch, blocked) * reciprocal_or_zero(fma(a, y_narrow, y_wide)),
                          Real(-0.5) * wide[2], Real(0.5) * wide[2]);
    wide = fma(dp, State{{wide[0] * reciprocal_or_zero(gamma * wide[2]), -y_wide, Real(1)}}, wide);
  }
  const State flux =
      law.upwind_flux(select(is_left_wide, mirrored(throat), l), select(is_left_wide, r, mirrored(throat)));
  // The wall between the two sections takes up the momentum that the steady flow gains or loses.
  State wide_flux = a * flux;
  wide_flux[1] = fma(a, fma(throat[0] * throat[1], wide[1] - throat[1], flux[1] - throat[2]), wide[2]);
  return select(side == 0 ? is_left_wide : left_section <= right_section, wide_flux, flux);
}

}  // namespace shocksweep
