#pragma once

#include "shocksweep/equations/description.hpp"
#include "shocksweep/equations/hll.hpp"

namespace shocksweep {

RiemannFan solve_shallow_water_riemann(double gravity, const Numbers& left, const Numbers& right);

/// Shallow water on a flat bed. Conserved: (h, hu). Primitive: (h, u).
template <class RealType>
class ShallowWater {
 public:
  using Real = RealType;
  static constexpr int variable_count = 2;
  using State = StateOf<Real, variable_count>;
  static constexpr int constant_count = 1;

  static EquationDescription describe() {
    return {"shallow-water",  "water on a flat bed", {"h", "u"}, {{"gravity", 9.81, 0}}, 0, 0b10,
            {"h", "momentum"}};
  }
  static Numbers constants(const Numbers& parameters) { return parameters; }
  static RiemannFan solve_riemann(const Numbers& parameters, const Numbers& left, const Numbers& right) {
    return solve_shallow_water_riemann(parameters[0], left, right);
  }

  SHOCKSWEEP_POINT explicit ShallowWater(const Real* constants) : gravity_(constants[0]) {}

  SHOCKSWEEP_POINT State primitive(const State& u) const { return {{u[0], u[1] * reciprocal_or_zero(u[0])}}; }
  SHOCKSWEEP_POINT State conserved(const State& w) const { return {{w[0], w[0] * w[1]}}; }
  SHOCKSWEEP_POINT State flux(const State& u) const {
    return {{u[1], fma(u[1], primitive(u)[1], pressure(u[0]))}};
  }
  SHOCKSWEEP_POINT State jacobian_times(const State& u, const State& d) const {
    const Real v = primitive(u)[1];
    return {{d[1], fma(gravity_ * u[0] - v * v, d[0], Real(2) * v * d[1])}};
  }
  SHOCKSWEEP_POINT State primitive_jacobian_times(const State& w, const State& d) const {
    return {{fma(w[1], d[0], w[0] * d[1]), fma(w[1], d[1], gravity_ * d[0])}};
  }
  SHOCKSWEEP_POINT Real speed(const State& /*u*/, const State& w) const { return abs(w[1]) + celerity(w); }
  SHOCKSWEEP_POINT Real least_positive(const State& w) const { return w[0]; }

  SHOCKSWEEP_POINT State upwind_flux(const State& l, const State& r) const { return hll_flux(*this, l, r); }
  SHOCKSWEEP_POINT StateOf<Real, 2> outer_speeds(const State& w) const {
    return {{w[1] - celerity(w), w[1] + celerity(w)}};
  }
  SHOCKSWEEP_POINT State flux_past(const State& w, const Real& s) const {
    const Real mass = w[0] * (w[1] - s);
    return {{mass, fma(mass, w[1], pressure(w[0]))}};
  }

 private:
  SHOCKSWEEP_POINT Real pressure(const Real& h) const { return Real(0.5) * gravity_ * h * h; }
  SHOCKSWEEP_POINT Real celerity(const State& w) const { return sqrt(gravity_ * w[0]); }

  Real gravity_;
};

}  // namespace shocksweep
