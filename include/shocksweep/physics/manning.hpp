// Manning's bed friction, u_t = -C u |u| with the drag coefficient C = g n^2/h^(4/3).
#pragma once

#include "shocksweep/core/real.hpp"

namespace shocksweep {

/// Halley's iteration r <- r (r^3 + 2 a)/(2 r^3 + a) from r = a^(5/16). Unlike a library's cbrt, it rounds
/// alike on all back ends. From 1e-6 to 1e6 its relative error is below 1e-12.
template <class Real>
SHOCKSWEEP_POINT Real cube_root(const Real& a) {
  const Real fourth_root = sqrt(sqrt(a));
  Real root = fourth_root * sqrt(sqrt(fourth_root));
  SHOCKSWEEP_UNROLL
  for (int iteration = 0; iteration < 3; ++iteration) {
    const Real cube = root * root * root;
    root = root * (fma(Real(2), a, cube) / fma(Real(2), cube, a));
  }
  return root;
}

/// C, for `roughness` = n^2.
template <class Real>
SHOCKSWEEP_POINT Real manning_drag(const Real& gravity, const Real& roughness, const Real& h) {
  return gravity * roughness / (h * cube_root(h));
}

/// A backward Euler step: the v that solves v + drag_dt v |v| = u, with drag_dt = C dt.
template <class Real>
SHOCKSWEEP_POINT Real implicit_friction(const Real& u, const Real& drag_dt) {
  return u / (Real(0.5) + sqrt(fma(drag_dt, abs(u), Real(0.25))));
}

}  // namespace shocksweep
