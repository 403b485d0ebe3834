// The shock that a prescribed boundary value sends into the domain, as a closing valve does into supersonic
// outflow. It is found from the flux alone, so it serves every equation.
#pragma once

#include "shocksweep/equations/hll.hpp"
#include "shocksweep/physics/rows.hpp"

namespace shocksweep {

template <class Real, class State>
struct EnteringShock {
  State behind;  ///< Conserved.
  MaskOf<Real> is_found;
};

/// The state on the Hugoniot locus of `ahead`, in the family that enters fastest at that `Side`, at which
/// `fraction(state)` is 1; that function runs from 0 at `ahead` to 1 at the prescribed value. There is none
/// if the flow would sweep the shock out, or if the value calls for a rarefaction. `seed` is any change of
/// the primitive variables with a component in that family.
///
/// A jump d of speed s satisfies the Rankine-Hugoniot condition f(u + d) - f(u) = s d. With sigma the fastest
/// outgoing speed, this family dominates the iteration d <- (f(u + d) - f(u) - sigma d)/(s - sigma), which
/// thus finds the jump of a given strength as the power method would. The strength is searched in steps that
/// halve at each reversal. A percent is enough: the boundary cell soon lies behind the shock, and linear
/// waves take over.
template <int Side, class Law, class State, class Fraction, class Real = typename Law::Real>
SHOCKSWEEP_POINT EnteringShock<Real, State> entering_shock(const Law& law, const State& seed,
                                                           const State& ahead, const Fraction& fraction) {
  const Real inwards(Side == 0 ? 1 : -1);
  const State w = law.primitive(ahead);
  const auto speeds = speed_bounds(law, w, w);
  State eigenvector = seed;  // Becomes the family's eigenvector, by the power method.
  SHOCKSWEEP_NO_UNROLL
  for (int iteration = 0; iteration < 12; ++iteration)
    eigenvector = (Real(1) / (speeds[1] - speeds[0])) *
                  fma(-speeds[Side], eigenvector, law.primitive_jacobian_times(w, eigenvector));
  eigenvector = (w[0] / eigenvector[0]) * eigenvector;
  // The compressive direction along it.
  const State probe = fma(Real(0.01), eigenvector, w);
  State jump = select(inwards * (speed_bounds(law, probe, probe)[1 - Side] - speeds[1 - Side]) > Real(0),
                      eigenvector, Real(-1) * eigenvector);
  State weights{};  // A norm relative to the eigenvector's entries, so free of units.
  for_each_index<Law::variable_count>([&](int k) { weights[k] = reciprocal_or_zero(eigenvector[k]); });

  const State flux = law.flux(ahead);
  State behind = ahead;
  Real speed(0);
  Real reached(0);
  Real strength(0.5);
  Real step(1);
  Real last_direction(1);
  SHOCKSWEEP_NO_UNROLL
  for (int iteration = 0; iteration < 96; ++iteration) {
    const State trial = fma(strength / sum_of_magnitudes(weights * jump), jump, w);
    behind = law.conserved(trial);
    const State change = behind - ahead;
    const State flux_change = law.flux(behind) - flux;
    const Real sigma = speed_bounds(law, trial, trial)[Side];
    speed = flux_change[0] / change[0];
    jump = law.primitive(fma(Real(1) / (speed - sigma), fma(-sigma, change, flux_change), ahead)) - w;
    if (iteration % 2 == 0) continue;
    reached = fraction(behind);
    const auto is_too_weak = inwards * speed < Real(0) || (reached > Real(0) && reached < Real(1));
    const Real direction = select(is_too_weak, Real(1), Real(-1));
    step = select(direction == last_direction, min(Real(1.2) * step, Real(1)), Real(0.5) * step);
    strength = select(is_too_weak, strength * (Real(1) + step), strength / (Real(1) + step));
    last_direction = direction;
  }
  // If the value is too weak for any entering shock, the search ends at the stationary one.
  const Real relative_speed = inwards * speed / (speeds[1] - speeds[0]);
  const Real residual = abs(reached - Real(1));
  return {behind, residual < Real(0.1) && relative_speed > Real(1e-4) && relative_speed > residual};
}

}  // namespace shocksweep
