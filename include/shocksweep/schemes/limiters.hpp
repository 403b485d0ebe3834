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

template <class Real>
SHOCKSWEEP_POINT Real superbee(const Real& a, const Real& b) {
  const Real first = minmod(a + a, b);
  const Real second = minmod(a, b + b);
  return select(abs(first) > abs(second), first, second);
}

template <class Real>
SHOCKSWEEP_POINT Real van_leer(const Real& a, const Real& b) {
  return select(a * b > Real(0), Real(2) * (a * b) / (a + b), Real(0));
}

template <class Real, int... K>
SHOCKSWEEP_POINT Components<Real, K...> limited_slope(Limiter limiter, const Components<Real, K...>& a,
                                                      const Components<Real, K...>& b) {
  if (limiter == Limiter::mc) return {{minmod(Real(2) * minmod(a[K], b[K]), Real(0.5) * (a[K] + b[K]))...}};
  if (limiter == Limiter::minmod) return {{minmod(a[K], b[K])...}};
  if (limiter == Limiter::van_leer) return {{van_leer(a[K], b[K])...}};
  return {{superbee(a[K], b[K])...}};
}

}  // namespace shocksweep
