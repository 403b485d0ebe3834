// Approximate Riemann solvers: each gives a face's flux from the primitive states beside it.
#pragma once

#include "shocksweep/equations/hll.hpp"

namespace shocksweep {

/// A system with a characteristic decomposition. `waves(w)` gives the eigenvalues `speeds()`, the wave
/// strengths `strengths(du)` = L du of a conserved increment, and `sum(a)` = R a, which undoes that.
template <class Equation>
concept HasWaves = requires(Equation equation, typename Equation::State w) { equation.waves(w); };

/// The equation's own.
struct DefaultSolver {
  template <class Equation, class State>
  SHOCKSWEEP_POINT static State flux(const Equation& equation, const State& l, const State& r) {
    return equation.upwind_flux(l, r);
  }
};

struct HllSolver {
  template <class Equation, class State>
  SHOCKSWEEP_POINT static State flux(const Equation& equation, const State& l, const State& r) {
    return hll_flux(equation, l, r);
  }
};

/// F = (f_L + f_R)/2 - s (u_R - u_L)/2, with s the largest wave speed: Rusanov 1961, or local Lax-Friedrichs.
struct RusanovSolver {
  template <class Equation, class State, class Real = typename Equation::Real>
  SHOCKSWEEP_POINT static Real speed(const Equation& equation, const State& l, const State& r) {
    const auto bounds = speed_bounds(equation, l, r);
    return max(-bounds[0], bounds[1]);
  }

  template <class Equation, class State, class Real>
  SHOCKSWEEP_POINT static State flux(const Equation& equation, const State& l, const State& r,
                                     const Real& s) {
    return Real(0.5) * (flux_past(equation, l, -s) + flux_past(equation, r, s));
  }

  template <class Equation, class State>
  SHOCKSWEEP_POINT static State flux(const Equation& equation, const State& l, const State& r) {
    return flux(equation, l, r, speed(equation, l, r));
  }
};

/// F = (f_L + f_R)/2 - R |Lambda| L (u_R - u_L)/2, at Roe's average (Roe 1981). A system has the entropy fix
/// of Harten and Hyman 1983. A scalar takes Rusanov's flux across a sonic point (Shu and Osher 1989), which
/// also holds if its flux is not convex.
struct RoeSolver {
  template <class Equation, class State, class Real = typename Equation::Real>
  SHOCKSWEEP_POINT static State flux(const Equation& equation, const State& l, const State& r) {
    const State left = equation.conserved(l);
    const State right = equation.conserved(r);
    if constexpr (Equation::variable_count == 1) {
      const auto bounds = speed_bounds(equation, l, r);
      return select(bounds[0] >= Real(0), equation.flux(left),
                    select(bounds[1] <= Real(0), equation.flux(right), RusanovSolver::flux(equation, l, r)));
    } else {
      const auto waves = equation.waves(equation.roe_average(l, r));
      const State damping =
          abs_speeds(waves.speeds(), equation.waves(l).speeds(), equation.waves(r).speeds());
      return Real(0.5) * ((equation.flux(left) + equation.flux(right)) -
                          waves.sum(damping * waves.strengths(right - left)));
    }
  }

 private:
  /// |speed|, or (speed^2/delta + delta)/2 where that is below delta, the half-width of a rarefaction.
  template <class Real>
  SHOCKSWEEP_POINT static Real entropy_fix(const Real& speed, const Real& left, const Real& right) {
    const Real delta = max(speed - left, right - speed);
    return select(abs(speed) < delta, Real(0.5) * fma(speed, speed * reciprocal_or_zero(delta), delta),
                  abs(speed));
  }

  template <class Real, int... K>
  SHOCKSWEEP_POINT static Components<Real, K...> abs_speeds(const Components<Real, K...>& speeds,
                                                            const Components<Real, K...>& left,
                                                            const Components<Real, K...>& right) {
    return {{entropy_fix(speeds[K], left[K], right[K])...}};
  }
};

}  // namespace shocksweep
