#pragma once

#include "shocksweep/equations/description.hpp"

namespace shocksweep {

/// Inviscid Burgers equation.
template <class Real>
struct Burgers {
  static EquationDescription describe() { return {"burgers", "f = u^2/2", {"u"}}; }

  SHOCKSWEEP_POINT Real flux(const Real& u) const { return Real(0.5) * u * u; }
  SHOCKSWEEP_POINT Real wave_speed(const Real& u) const { return u; }
  SHOCKSWEEP_POINT StateOf<Real, 1> sonic_points() const { return {Real(0)}; }
};

}  // namespace shocksweep
