// The variables at one point, as a small vector.
#pragma once

#include <utility>

#include "shocksweep/core/real.hpp"

namespace shocksweep {

inline constexpr int max_variables = 12;

/// A fixed-size vector. It carries its indices 0, 1, ... as a parameter pack, so that operations expand with
/// no loop left to unroll.
template <class Real, int... K>
struct Components {
  Real values[sizeof...(K)];

  SHOCKSWEEP_POINT Real& operator[](int k) { return values[k]; }
  SHOCKSWEEP_POINT const Real& operator[](int k) const { return values[k]; }
};

template <class Real, int... K>
Components<Real, K...> components_for(std::integer_sequence<int, K...>);

template <class Real, int Count>
using StateOf = decltype(components_for<Real>(std::make_integer_sequence<int, Count>{}));

template <class Real, int... K>
SHOCKSWEEP_POINT auto operator+(const Components<Real, K...>& a, const Components<Real, K...>& b) {
  return Components<Real, K...>{{(a[K] + b[K])...}};
}

template <class Real, int... K>
SHOCKSWEEP_POINT auto operator-(const Components<Real, K...>& a, const Components<Real, K...>& b) {
  return Components<Real, K...>{{(a[K] - b[K])...}};
}

template <class Real, int... K>
SHOCKSWEEP_POINT auto operator*(const Real& factor, const Components<Real, K...>& a) {
  return Components<Real, K...>{{(factor * a[K])...}};
}

/// Entry by entry, as are the next three.
template <class Real, int... K>
SHOCKSWEEP_POINT auto operator*(const Components<Real, K...>& a, const Components<Real, K...>& b) {
  return Components<Real, K...>{{(a[K] * b[K])...}};
}

template <class Real, int... K>
SHOCKSWEEP_POINT auto abs(const Components<Real, K...>& a) {
  return Components<Real, K...>{{abs(a[K])...}};
}

template <class Real, int... K>
SHOCKSWEEP_POINT auto max(const Components<Real, K...>& a, const Components<Real, K...>& b) {
  return Components<Real, K...>{{max(a[K], b[K])...}};
}

template <class Real, int... K>
SHOCKSWEEP_POINT auto min(const Components<Real, K...>& a, const Components<Real, K...>& b) {
  return Components<Real, K...>{{min(a[K], b[K])...}};
}

/// factor * a + b, rounded once.
template <class Real, int... K>
SHOCKSWEEP_POINT auto fma(const Real& factor, const Components<Real, K...>& a,
                          const Components<Real, K...>& b) {
  return Components<Real, K...>{{fma(factor, a[K], b[K])...}};
}

template <class Real, int... K>
SHOCKSWEEP_POINT auto select(const MaskOf<Real>& condition, const Components<Real, K...>& yes,
                             const Components<Real, K...>& no) {
  return Components<Real, K...>{{select(condition, yes[K], no[K])...}};
}

template <class Real, int... K>
SHOCKSWEEP_POINT Real sum_of_magnitudes(const Components<Real, K...>& a) {
  return (... + abs(a[K]));
}

template <class Real, int... K>
SHOCKSWEEP_POINT constexpr int size_of(const Components<Real, K...>& /*a*/) {
  return sizeof...(K);
}

/// a[k] for a run-time k. Indexing would force the vector out of registers.
template <class Real, int... K>
SHOCKSWEEP_POINT Real component(const Components<Real, K...>& a, int k) {
  Real result = a[0];
  ((result = k == K ? a[K] : result), ...);
  return result;
}

}  // namespace shocksweep
