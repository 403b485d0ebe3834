// Slope limiters (van Leer 1974 and 1977; Roe 1986), from the differences on a point's two sides.
#pragma once

#include "shocksweep/core/step.hpp"

namespace shocksweep {

enum class Limiter : std::uint8_t { mc, minmod, van_leer, superbee };

/// The one of a and b nearer to 0, or 0 if their signs differ.
template <class Real>
SHOCKSWEEP_POINT Real minmod(const Real& a, const Real& b) {
  return max(min(a, b), min(max(a, b), Real(0)));
}

/// maxmod(minmod(2 a, b), minmod(a, 2 b)) (Roe 1986).
template <class Real>
SHOCKSWEEP_POINT Real superbee(const Real& a, const Real& b) {
  const Real first = minmod(a + a, b);
  const Real second = minmod(a, b + b);
  return select(abs(first) > abs(second), first, second);
}

/// The harmonic mean 2 a b/(a + b), or 0 if the signs differ (van Leer 1974).
template <class Real>
SHOCKSWEEP_POINT Real van_leer(const Real& a, const Real& b) {
  return select(a * b > Real(0), Real(2) * (a * b) / (a + b), Real(0));
}

/// The monotonised central limiter, `mc`, is minmod(2 a, 2 b, (a + b)/2) (van Leer 1977).
template <class Real, int... K>
SHOCKSWEEP_POINT Components<Real, K...> limited_slope(Limiter limiter, const Components<Real, K...>& a,
                                                      const Components<Real, K...>& b) {
  if (limiter == Limiter::mc) return {{minmod(Real(2) * minmod(a[K], b[K]), Real(0.5) * (a[K] + b[K]))...}};
  if (limiter == Limiter::minmod) return {{minmod(a[K], b[K])...}};
  if (limiter == Limiter::van_leer) return {{van_leer(a[K], b[K])...}};
  return {{superbee(a[K], b[K])...}};
}

/// A point's slopes towards its left and its right face.
template <class State>
struct Slopes {
  State left, right;
};

/// The limiter that a scheme's first choice names. All are symmetric, and so give both faces one slope.
template <class Real>
struct NamedLimiter {
  Limiter limiter;

  SHOCKSWEEP_POINT NamedLimiter(const Step<Real>& /*step*/, const SchemeOptions& options)
      : limiter(static_cast<Limiter>(options.choices[0])) {}

  template <class State>
  SHOCKSWEEP_POINT Slopes<State> slopes(const State& backward, const State& forward) const {
    const State slope = limited_slope(limiter, backward, forward);
    return {slope, slope};
  }
};

/// Sweby's (1984) phi(r), as `Phi::at(r)`. Each face has phi times the difference across it, with r the
/// difference on the point's other side over that one.
template <class Real, class Phi>
struct RatioLimiter {
  Phi phi;

  SHOCKSWEEP_POINT RatioLimiter(const Step<Real>& step, const SchemeOptions& /*options*/) : phi(step) {}

  template <int... K>
  SHOCKSWEEP_POINT Slopes<Components<Real, K...>> slopes(const Components<Real, K...>& backward,
                                                         const Components<Real, K...>& forward) const {
    return {{{slope(forward[K], backward[K])...}}, {{slope(backward[K], forward[K])...}}};
  }

 private:
  /// r is kept where its square is finite in both precisions.
  SHOCKSWEEP_POINT Real slope(const Real& upwind, const Real& downwind) const {
    const auto is_flat = downwind == Real(0);
    const Real r = clamp(upwind / select(is_flat, Real(1), downwind), Real(-1e15), Real(1e15));
    return select(is_flat, Real(0), phi.at(r) * downwind);
  }
};

}  // namespace shocksweep
