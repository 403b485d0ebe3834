// The data that a kernel has at each point besides the state: none, a bed, the section of a duct, or an
// interface between two media. host/model/physics/geometry.cpp computes them.
#pragma once

#include "shocksweep/core/state.hpp"

namespace shocksweep {

struct NoGeometry {};

/// Which flux a face takes: the scheme's, the first-order one where the scheme's stencil would reach across a
/// jump of the medium, or that of the jump itself. Each `right_face` below is one of these.
struct FaceKind {
  static constexpr double smooth = 0, near_jump = 1, jump = 2;
};

/// The bed z under shallow water. It holds only differences of z, so that no rounding depends on the datum.
template <class Real>
struct Bed {
  Real rise;         ///< z_j - z_(j-1).
  Real roughness;    ///< Manning's n^2.
  Real still_depth;  ///< d = eta_0 - z, below one still-water level eta_0 for the whole grid.
  Real still_slope;  ///< d_x.
  Real lake_slope;  ///< In a ghost cell: the bed's outward fall per unit length, if it drains a lake; else 0.
  Real is_held;     ///< In a ghost cell: 1 if it keeps its initial state, though the boundary is `outflow`.
  Real right_face;
};

/// The depth eta - z that water of this `depth` and `level` has over a nearby `bed`. It stays within half of
/// `depth`, so that a thin film follows the bed and not the level.
template <class Real>
SHOCKSWEEP_POINT Real depth_over(const Real& bed, const Real& depth, const Real& level) {
  return clamp(level - bed, Real(0.5) * depth, Real(1.5) * depth);
}

/// A duct's section at a point. The other areas are relative to it.
template <class Real>
struct Duct {
  Real section;
  Real left, right;            ///< A_(j-1/2) and A_(j+1/2).
  Real left_rise, right_rise;  ///< A_x dx/12 at those faces; 0 at second order.
  Real right_face;
};

/// Of a system whose flux has coefficients.
template <class Real>
struct SystemInterface {
  Real right_face;
};

/// The shapes of a scalar's two fluxes f_L(u) and f_R(u), at a jump on the point's right. Extremum k of one
/// is matched with extremum k of the other; one that a side lacks lies at an infinity.
template <class Real>
struct ScalarInterface {
  static constexpr int most_extrema = 4;
  using Extrema = StateOf<Real, most_extrema>;

  Real right_face;
  /// 1 if both fluxes rise below their first extremum, -1 if they fall, and 0 if they do not match.
  Real first_slope;
  Extrema left, right;  ///< The values of u at the extrema, in rising order.
  Extrema bottlenecks;  ///< Capacities: the lesser of two maxima of f, or the greater of two minima.
};

}  // namespace shocksweep
