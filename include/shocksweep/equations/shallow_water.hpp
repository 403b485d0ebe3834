#pragma once

#include "shocksweep/equations/description.hpp"
#include "shocksweep/equations/hll.hpp"

namespace shocksweep {

RiemannFan solve_shallow_water_riemann(double gravity, const Numbers& left, const Numbers& right);

/// Shallow water: f = (h u, h u^2 + g h^2/2). Conserved: (h, hu). Primitive: (h, u).
template <class RealType>
class ShallowWater {
 public:
  using Real = RealType;
  static constexpr int variable_count = 2;
  using State = StateOf<Real, variable_count>;
  static constexpr int constant_count = 1;

  static EquationDescription describe() {
    return {.name = "shallow-water",
            .summary = "water of depth h",
            .variables = {"h", "u"},
            .parameters = {{"gravity", 9.81, 0}},
            .reflected = 0b10,
            .conserved = {"h", "momentum"},
            .upwind_flux = "hll",
            .primitive_formulas = {"", "momentum/h"}};
  }
  static Numbers constants(const Numbers& parameters) { return parameters; }
  static RiemannFan solve_riemann(const Numbers& parameters, const Numbers& left, const Numbers& right) {
    return solve_shallow_water_riemann(parameters[0], left, right);
  }

  SHOCKSWEEP_POINT explicit ShallowWater(const Real* constants) : gravity_(constants[0]) {}

  SHOCKSWEEP_POINT Real gravity() const { return gravity_; }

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

  /// The characteristic fields, with the speeds v -+ c and the eigenvectors (1, v -+ c), where c = sqrt(g h).
  struct Waves {
    Real v, c, inv_c;

    SHOCKSWEEP_POINT State speeds() const { return {{v - c, v + c}}; }
    SHOCKSWEEP_POINT State strengths(const State& d) const {
      const Real odd = inv_c * fma(-v, d[0], d[1]);
      return Real(0.5) * State{{d[0] - odd, d[0] + odd}};
    }
    SHOCKSWEEP_POINT State sum(const State& a) const {
      return {{a[0] + a[1], fma(v, a[0] + a[1], c * (a[1] - a[0]))}};
    }
  };
  /// A Runge-Kutta stage may pass through a negative depth, so c^2 = g |h|.
  SHOCKSWEEP_POINT Waves waves(const State& w) const {
    const Real c = celerity(abs(w));
    return {w[1], c, reciprocal_or_zero(c)};
  }
  /// The mean of h, and u weighted by sqrt(h) (Roe 1981).
  SHOCKSWEEP_POINT State roe_average(const State& l, const State& r) const {
    const Real left_root = sqrt(l[0]);
    const Real right_root = sqrt(r[0]);
    return {{Real(0.5) * (l[0] + r[0]),
             (left_root * l[1] + right_root * r[1]) * reciprocal_or_zero(left_root + right_root)}};
  }

 private:
  SHOCKSWEEP_POINT Real pressure(const Real& h) const { return Real(0.5) * gravity_ * h * h; }
  SHOCKSWEEP_POINT Real celerity(const State& w) const { return sqrt(gravity_ * w[0]); }

  Real gravity_;
};

template <class Real>
inline constexpr EquationTraits equation_traits<ShallowWater<Real>>{.is_fluid = true,
                                                                    .is_shallow_water = true};

}  // namespace shocksweep
