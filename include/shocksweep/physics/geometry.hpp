// What lies at a point besides the state: nothing, a bed, or the walls of a duct.
#pragma once

#include "shocksweep/core/real.hpp"

namespace shocksweep {

struct NoGeometry {};

template <class Real>
struct Bed {
  Real elevation;
  Real roughness;    ///< Manning's n^2.
  Real still_depth;  ///< Below one level for the whole grid.
  Real still_slope;  ///< The derivative of that.
};

/// Over a nearby bed, of water with that depth and level. A film keeps about its depth, and not its level.
template <class Real>
SHOCKSWEEP_POINT Real depth_over(const Real& bed, const Real& depth, const Real& level) {
  return clamp(level - bed, Real(0.5) * depth, Real(1.5) * depth);
}

/// All but the first are in units of the first.
template <class Real>
struct Duct {
  Real section;
  Real left, right;            ///< The sections at its faces.
  Real left_rise, right_rise;  ///< A twelfth of the change of section across those; 0 at second order.
};

}  // namespace shocksweep
