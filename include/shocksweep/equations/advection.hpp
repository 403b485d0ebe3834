#pragma once

#include "shocksweep/equations/scalar_law.hpp"

namespace shocksweep {

/// Linear advection.
template <class Real>
struct Advection {
  static EquationDescription describe() { return {"advection", "f = speed u", {"u"}, {{"speed", 1}}}; }
  static constexpr int constant_count = 1;

  Real speed;

  SHOCKSWEEP_POINT explicit Advection(const Real* constants) : speed(constants[0]) {}
  SHOCKSWEEP_POINT Real flux(const Real& u) const { return speed * u; }
  SHOCKSWEEP_POINT Real wave_speed(const Real& /*u*/) const { return speed; }
};

template <class Real>
inline constexpr EquationTraits equation_traits<ScalarLaw<Advection, Real>>{.is_linear = true};

}  // namespace shocksweep
