// What a hybrid's switch compares with its threshold. An indicator is a chain of its own, on the values of
// the sensor: `join` makes each level from two neighbours of the one below, and `at` reads the last.
#pragma once

#include "shocksweep/schemes/window.hpp"

namespace shocksweep {

/// For an indicator that is one formula of the sensor at the points around the face.
struct SensorWindow {
  template <class Real, int... I>
  SHOCKSWEEP_POINT static auto join(const Window<Real, I...>& l, const Window<Real, I...>& r) {
    return widen(l, r);
  }
};

template <class Real>
struct JumpIndicator : SensorWindow {
  static constexpr int reach = 1;

  SHOCKSWEEP_POINT explicit JumpIndicator(const Step<Real>& /*step*/) {}

  template <class Sensors>
  SHOCKSWEEP_POINT Real at(const Sensors& s) const {
    return abs(s[1] - s[0]);
  }
};

/// The shock sensor of Jameson, Schmidt and Turkel 1981:
///   |s[-1] - 2 s[0] + s[1]|/(|s[-1]| + 2 |s[0]| + |s[1]|).
template <class Real>
SHOCKSWEEP_POINT Real relative_curvature(const Real& before, const Real& here, const Real& after) {
  const Real size = fma(Real(2), abs(here), abs(before) + abs(after));
  return abs(fma(Real(-2), here, before + after)) / max(size, least_normal(size));
}

/// The largest of those at the four points nearest to the face.
template <class Real>
struct JamesonIndicator : SensorWindow {
  static constexpr int reach = 3;

  SHOCKSWEEP_POINT explicit JamesonIndicator(const Step<Real>& /*step*/) {}

  using SensorWindow::join;
  SHOCKSWEEP_POINT static Real join(const Window<Real, 0, 1>& l, const Window<Real, 0, 1>& r) {
    return relative_curvature(l[0], r[0], r[1]);
  }
  SHOCKSWEEP_POINT static Real join(const Real& l, const Real& r) { return max(l, r); }
  SHOCKSWEEP_POINT Real at(const Real& largest) const { return largest; }
};

}  // namespace shocksweep
