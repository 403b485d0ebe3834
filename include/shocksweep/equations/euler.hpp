#pragma once

#include "shocksweep/equations/description.hpp"

namespace shocksweep {

RiemannFan solve_euler_riemann(double gamma, const Numbers& left, const Numbers& right);

/// Euler's equations for an ideal gas. Conserved: (rho, rho u, E). Primitive: (rho, u, p).
template <class RealType>
class Euler {
 public:
  using Real = RealType;
  static constexpr int variable_count = 3;
  using State = StateOf<Real, variable_count>;
  static constexpr int constant_count = 3;

  static EquationDescription describe() {
    return {.name = "euler",
            .summary = "an ideal gas",
            .variables = {"rho", "u", "p"},
            .parameters = {{"gamma", 1.4, 1}},
            .shock_variable = 2,
            .reflected = 0b010,
            .conserved = {"rho", "momentum", "energy"},
            .upwind_flux = "hllc",
            .primitive_formulas = {"", "momentum/rho", "(gamma - 1)*(energy - momentum*u/2)"}};
  }
  static Numbers constants(const Numbers& parameters) {
    const double gamma = parameters[0];
    return {gamma, gamma - 1, 1 / (gamma - 1)};
  }
  static RiemannFan solve_riemann(const Numbers& parameters, const Numbers& left, const Numbers& right) {
    return solve_euler_riemann(parameters[0], left, right);
  }

  SHOCKSWEEP_POINT explicit Euler(const Real* constants)
      : gamma_(constants[0]), pressure_per_heat_(constants[1]), heat_per_pressure_(constants[2]) {}

  SHOCKSWEEP_POINT Real gamma() const { return gamma_; }

  SHOCKSWEEP_POINT State primitive(const State& u) const {
    const Real v = u[1] * reciprocal_or_zero(u[0]);
    return {{u[0], v, pressure_per_heat_ * fma(Real(-0.5) * u[1], v, u[2])}};
  }
  SHOCKSWEEP_POINT State conserved(const State& w) const {
    const Real momentum = w[0] * w[1];
    return {{w[0], momentum, fma(Real(0.5) * momentum, w[1], heat_per_pressure_ * w[2])}};
  }
  SHOCKSWEEP_POINT State flux(const State& u) const {
    const State w = primitive(u);
    return {{u[1], fma(u[1], w[1], w[2]), (u[2] + w[2]) * w[1]}};
  }
  /// The change of the flux for a change d of the state, by the chain rule.
  SHOCKSWEEP_POINT State jacobian_times(const State& u, const State& d) const {
    const State w = primitive(u);
    const Real enthalpy = (u[2] + w[2]) * reciprocal_or_zero(u[0]);
    const Real rho_dv = fma(-w[1], d[0], d[1]);
    const Real inertia = w[1] * (d[1] + rho_dv);
    const Real dp = pressure_per_heat_ * fma(Real(-0.5), inertia, d[2]);
    return {{d[1], inertia + dp, fma(w[1], d[2] + dp, enthalpy * rho_dv)}};
  }
  SHOCKSWEEP_POINT State primitive_jacobian_times(const State& w, const State& d) const {
    return fma(w[1], d, State{{w[0] * d[1], d[2] * reciprocal_or_zero(w[0]), gamma_ * w[2] * d[1]}});
  }
  SHOCKSWEEP_POINT Real speed(const State& /*u*/, const State& w) const { return abs(w[1]) + sound_speed(w); }
  SHOCKSWEEP_POINT Real least_positive(const State& w) const { return min(w[2], w[0]); }

  /// HLLC (Toro, Spruce and Speares 1994), from primitive states. The outer waves are as fast as
  /// the acoustic estimate of the pressure between them implies, and always enclose both velocities.
  SHOCKSWEEP_POINT State upwind_flux(const State& l, const State& r) const {
    const Real twice_impedance = sqrt(gamma_ * (l[0] + r[0]) * (l[2] + r[2]));
    const Real between = fma(Real(0.25) * (l[1] - r[1]), twice_impedance, Real(0.5) * (l[2] + r[2]));
    const Real slow = min(l[1] - wave_speed(l, between), r[1]);
    const Real fast = max(r[1] + wave_speed(r, between), l[1]);
    const Real left_mass = l[0] * (slow - l[1]);
    const Real right_mass = r[0] * (fast - r[1]);
    const Real contact =
        ((r[2] - l[2]) + (left_mass * l[1] - right_mass * r[1])) * reciprocal_or_zero(left_mass - right_mass);
    // Only the side that holds the face matters. A wave speed cut off at 0 gives that side's own flux.
    const auto on_left = contact >= Real(0);
    const State w = select(on_left, l, r);
    const Real wave = select(on_left, min(slow, Real(0)), max(fast, Real(0)));
    const Real star_pressure = fma(select(on_left, left_mass, right_mass), contact - w[1], w[2]);
    const Real scale = reciprocal_or_zero(wave - contact);
    const State swept = (wave - w[1]) * conserved(w) - State{{Real(0), w[2], w[2] * w[1]}};
    const Real push = wave * scale * star_pressure;
    return fma(contact * scale, swept, State{{Real(0), push, push * contact}});
  }

  SHOCKSWEEP_POINT StateOf<Real, 2> outer_speeds(const State& w) const {
    return {{w[1] - sound_speed(w), w[1] + sound_speed(w)}};
  }

  /// The two sound waves and the entropy wave between them, each of unit density.
  struct Waves {
    Real v, c, heat_per_density;  ///< The last is of a sound wave: c^2/(gamma - 1).
    Real pressure_per_heat, over_c_squared;

    SHOCKSWEEP_POINT State speeds() const { return {{v - c, v, v + c}}; }
    SHOCKSWEEP_POINT State strengths(const State& d) const {
      const Real rho_dv = fma(-v, d[0], d[1]);
      const Real half = Real(0.5) * over_c_squared;
      const Real even = (half * pressure_per_heat) * fma(Real(-0.5) * v, d[1] + rho_dv, d[2]);
      const Real odd = (half * c) * rho_dv;
      return {{even - odd, fma(Real(-2), even, d[0]), even + odd}};
    }
    SHOCKSWEEP_POINT State sum(const State& a) const {
      const Real sound = a[0] + a[2];
      const Real rho = sound + a[1];
      const Real rho_dv = c * (a[2] - a[0]);
      return {{rho, fma(v, rho, rho_dv), fma(v, fma(Real(0.5) * v, rho, rho_dv), heat_per_density * sound)}};
    }
  };
  /// A stage may pass through a negative pressure, so only its size counts.
  SHOCKSWEEP_POINT Waves waves(const State& w) const {
    const Real square = abs(gamma_ * w[2] * reciprocal_or_zero(w[0]));
    return {w[1], sqrt(square), heat_per_pressure_ * square, pressure_per_heat_, reciprocal_or_zero(square)};
  }
  /// Roe 1981, with the sound speed in the form of Einfeldt 1988, which has no cancellation.
  SHOCKSWEEP_POINT State roe_average(const State& l, const State& r) const {
    const Real left_root = sqrt(l[0]);
    const Real right_root = sqrt(r[0]);
    const Real scale = reciprocal_or_zero(left_root + right_root);
    const Real rho = left_root * right_root;
    const Real slip = (r[1] - l[1]) * (rho * scale);
    return {{rho, (left_root * l[1] + right_root * r[1]) * scale,
             fma(Real(0.5) * pressure_per_heat_ / gamma_ * slip, slip,
                 (right_root * l[2] + left_root * r[2]) * scale)}};
  }

 private:
  SHOCKSWEEP_POINT Real sound_speed(const State& w) const {
    return sqrt(gamma_ * w[2] * reciprocal_or_zero(w[0]));
  }

  /// Relative to the gas w, of the wave that raises its pressure to p; else the speed of sound.
  SHOCKSWEEP_POINT Real wave_speed(const State& w, const Real& p) const {
    const Real rise = max(p - w[2], Real(0));
    return sqrt(fma(fma(Real(0.5), gamma_, Real(0.5)), rise, gamma_ * w[2]) * reciprocal_or_zero(w[0]));
  }

  Real gamma_, pressure_per_heat_, heat_per_pressure_;
};

template <class Real>
inline constexpr EquationTraits equation_traits<Euler<Real>>{.is_fluid = true, .is_ideal_gas = true};

}  // namespace shocksweep
