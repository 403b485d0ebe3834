// Manning's friction: u_t = -g n^2 u |u|/h^(4/3).
#pragma once

#include "shocksweep/core/real.hpp"

namespace shocksweep {

/// By Halley's iteration from a^(5/16), so that all back ends round alike. From 1e-6 to 1e6 it is good to
/// 1e-12.
template <class Real>
SHOCKSWEEP_POINT Real cube_root(const Real& a) {
  const Real fourth_root = sqrt(sqrt(a));
  Real root = fourth_root * sqrt(sqrt(fourth_root));
  SHOCKSWEEP_UNROLL
  for (int round = 0; round < 3; ++round) {
    const Real cube = root * root * root;
    root = root * (fma(Real(2), a, cube) / fma(Real(2), cube, a));
  }
  return root;
}

/// The factor of u |u|.
template <class Real>
SHOCKSWEEP_POINT Real manning_drag(const Real& gravity, const Real& roughness, const Real& h) {
  return gravity * roughness / (h * cube_root(h));
}

/// The velocity v with v + drag_time v |v| = u: a backward Euler step.
template <class Real>
SHOCKSWEEP_POINT Real slowed(const Real& u, const Real& drag_time) {
  return u / (Real(0.5) + sqrt(fma(drag_time, abs(u), Real(0.25))));
}

}  // namespace shocksweep
