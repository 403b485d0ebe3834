// Source terms where they are not smooth: at a wet/dry front, on a switching surface of a discontinuous
// source, and where a sink empties a cell. Besides what source.hpp asks, a `Source` has `switches(u, t)`: the
// values of those comparisons in its formulas that read its own rows.
#pragma once

#include "shocksweep/physics/source.hpp"

namespace shocksweep {

/// `u`, or the state a millionth of a step later if that has left a switching surface. A formula's value on
/// the surface itself, such as sign(0), holds for no time at all.
template <class Source, class Real, class State>
SHOCKSWEEP_POINT State off_switch([[maybe_unused]] const Source& source, const State& u,
                                  [[maybe_unused]] const Real& t, [[maybe_unused]] const Real& dt) {
  if constexpr (Source::has_switches) {
    const State perturbed = fma(Real(1e-6) * dt, source.rate(u, t), u);
    return select(sum_of_magnitudes(source.switches(perturbed, t) - source.switches(u, t)) > Real(0),
                  perturbed, u);
  } else {
    return u;
  }
}

/// As `integrate_source`, but with Lie splitting (du first, then S) where du changes the density or depth
/// tenfold. There the velocity has no limit as the substep shrinks, and Newton's method no starting value.
template <class Source, class Real, class State>
SHOCKSWEEP_POINT State integrate_at_front(const Source& source, const State& u, const State& du,
                                          const Real& t, const Real& dt) {
  if constexpr (Source::has_mass && Source::is_implicit) {
    const Real advected = u[0] + du[0];
    const auto is_front = min(u[0], advected) < Real(0.1) * max(u[0], advected);
    return integrate_source(source, select(is_front, u + du, u), select(is_front, State{}, du), t, dt);
  } else {
    return integrate_source(source, u, du, t, dt);
  }
}

/// Variable k where its source first vanishes or changes sign on the segment from `from` to `to`, by
/// bisection to a millionth of the segment. A result that is 0 to that precision is exactly 0.
template <class Source, class Real, class State>
SHOCKSWEEP_POINT Real sliding_value(const Source& source, int k, const State& from, const State& to,
                                    const Real& t, const MaskOf<Real>& active) {
  const State change = to - from;
  const Real sign = select(change[k] < Real(0), Real(-1), Real(1));
  Real low(0);
  Real high = select(active, Real(1), Real(0));
  Real fraction(1e-6);  // Most often the row is there already.
  for (int iteration = 0; iteration < 22 && any(high - low > Real(1.5e-6)); ++iteration) {
    const Real rate = select(high - low > Real(1.5e-6), sign * source.rate(fma(fraction, change, from), t)[k],
                             Real(missing));
    low = select(rate > Real(0), fraction, low);
    high = select(rate <= Real(0), fraction, high);
    fraction = Real(0.5) * (low + high);
  }
  const Real stopped = fma(high, change[k], from[k]);
  return select(abs(stopped) <= Real(2e-6) * abs(change[k]), Real(0), stopped);
}

/// Limits the state `reached` by a step from `u`, which without the source would have led to `advected`.
///
/// A discontinuous source that would switch itself off or reverse stays on its switching surface (a sliding
/// mode; Filippov 1988), as Coulomb friction does at rest. A sink takes no more water than there is, and the
/// velocity of what it leaves is at most that of a dry front, |u| + 2 sqrt(g h).
template <class Source, class Real, class State>
SHOCKSWEEP_POINT State limited([[maybe_unused]] const Source& source, [[maybe_unused]] const State& u,
                               [[maybe_unused]] const State& advected, State reached,
                               [[maybe_unused]] const Real& t) {
  if constexpr (Source::has_switches) {
    const auto last = source.switches(reached, t);
    const auto has_switched = sum_of_magnitudes(last - source.switches(u, t)) +
                                  sum_of_magnitudes(last - source.switches(advected, t)) >
                              Real(0);
    if (any(has_switched)) {
      const State unlimited = reached;
      const State rate = source.rate(unlimited, t);
      for_each_row<Source::rows>([&](int k) {
        const Real change = unlimited[k] - advected[k];
        const auto overshoots = has_switched && ((change > Real(0) && rate[k] <= Real(0)) ||
                                                 (change < Real(0) && rate[k] >= Real(0)));
        if (any(overshoots))
          reached[k] =
              select(overshoots, sliding_value(source, k, advected, unlimited, t, overshoots), reached[k]);
      });
    }
  }
  if constexpr (Source::can_dry && (Source::rows & 1) != 0) {
    if (const auto is_drained = reached[0] < Real(0.5) * advected[0] || reached[0] < Real(0);
        any(is_drained)) {
      const auto& law = source.grid.law;
      const Real h = max(min(advected[0], Real(0)), reached[0]);
      const Real max_discharge =
          abs(h) * fma(Real(2), sqrt(law.gravity() * abs(advected[0])), abs(law.primitive(advected)[1]));
      reached = select(is_drained, State{{h, clamp(reached[1], -max_discharge, max_discharge)}}, reached);
    }
  }
  return reached;
}

}  // namespace shocksweep
