#pragma once

#include "shocksweep/equations/description.hpp"

namespace shocksweep {

/// Traffic flow (Lighthill and Whitham 1955; Richards 1956); u is the density of cars over that of a jam.
template <class Real>
struct Traffic {
  static EquationDescription describe() { return {"traffic", "f = u (1 - u)", {"u"}}; }

  SHOCKSWEEP_POINT Real flux(const Real& u) const { return u * (Real(1) - u); }
  SHOCKSWEEP_POINT Real wave_speed(const Real& u) const { return Real(1) - Real(2) * u; }
  SHOCKSWEEP_POINT StateOf<Real, 1> sonic_points() const { return {Real(0.5)}; }
};

}  // namespace shocksweep
