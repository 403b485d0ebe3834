#pragma once

#include "shocksweep/equations/description.hpp"

namespace shocksweep {

RiemannFan solve_euler_riemann(double gamma, const Numbers& left, const Numbers& right);

/// Euler's equations for an ideal gas. Conserved: (rho, rho u, E). Primitive: (rho, u, p).
///   f = (rho u, rho u^2 + p, (E + p) u), with p = (gamma - 1)(E - rho u^2/2).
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
      : gamma_(constants[0]), gamma_minus_1_(constants[1]), inv_gamma_minus_1_(constants[2]) {}

  SHOCKSWEEP_POINT Real gamma() const { return gamma_; }

  SHOCKSWEEP_POINT State primitive(const State& u) const {
    const Real v = u[1] * reciprocal_or_zero(u[0]);
    return {{u[0], v, gamma_minus_1_ * fma(Real(-0.5) * u[1], v, u[2])}};
  }
  SHOCKSWEEP_POINT State conserved(const State& w) const {
    const Real momentum = w[0] * w[1];
    return {{w[0], momentum, fma(Real(0.5) * momentum, w[1], inv_gamma_minus_1_ * w[2])}};
  }
  SHOCKSWEEP_POINT State flux(const State& u) const {
    const State w = primitive(u);
    return {{u[1], fma(u[1], w[1], w[2]), (u[2] + w[2]) * w[1]}};
  }
  /// f'(u) d, by the chain rule.
  SHOCKSWEEP_POINT State jacobian_times(const State& u, const State& d) const {
    const State w = primitive(u);
    const Real total_enthalpy = (u[2] + w[2]) * reciprocal_or_zero(u[0]);
    const Real rho_dv = fma(-w[1], d[0], d[1]);
    const Real d_rho_v2 = w[1] * (d[1] + rho_dv);
    const Real dp = gamma_minus_1_ * fma(Real(-0.5), d_rho_v2, d[2]);
    return {{d[1], d_rho_v2 + dp, fma(w[1], d[2] + dp, total_enthalpy * rho_dv)}};
  }
  /// A(w) d, where w_t + A(w) w_x = 0.
  SHOCKSWEEP_POINT State primitive_jacobian_times(const State& w, const State& d) const {
    return fma(w[1], d, State{{w[0] * d[1], d[2] * reciprocal_or_zero(w[0]), gamma_ * w[2] * d[1]}});
  }
  SHOCKSWEEP_POINT Real speed(const State& /*u*/, const State& w) const { return abs(w[1]) + sound_speed(w); }
  SHOCKSWEEP_POINT Real least_positive(const State& w) const { return min(w[2], w[0]); }

  /// HLLC (Toro, Spruce and Speares 1994), from primitive states. On the side K that holds the face,
  ///   F = (S* (S_K U_K - F_K) + S_K p* (0, 1, S*))/(S_K - S*), with p* = p_K + m_K (S* - u_K),
  ///   S* = (p_R - p_L + m_L u_L - m_R u_R)/(m_L - m_R) and m_K = rho_K (S_K - u_K).
  /// S_L and S_R follow from the acoustic estimate of p*, and always enclose both velocities.
  SHOCKSWEEP_POINT State upwind_flux(const State& l, const State& r) const {
    const Real twice_impedance = sqrt(gamma_ * (l[0] + r[0]) * (l[2] + r[2]));
    const Real p_estimate = fma(Real(0.25) * (l[1] - r[1]), twice_impedance, Real(0.5) * (l[2] + r[2]));
    const Real s_left = min(l[1] - wave_speed(l, p_estimate), r[1]);
    const Real s_right = max(r[1] + wave_speed(r, p_estimate), l[1]);
    const Real left_mass_flux = l[0] * (s_left - l[1]);
    const Real right_mass_flux = r[0] * (s_right - r[1]);
    const Real s_star = ((r[2] - l[2]) + (left_mass_flux * l[1] - right_mass_flux * r[1])) *
                        reciprocal_or_zero(left_mass_flux - right_mass_flux);
    // With S_K cut off at 0, the same formula gives F_K in supersonic flow.
    const auto on_left = s_star >= Real(0);
    const State w = select(on_left, l, r);
    const Real s_side = select(on_left, min(s_left, Real(0)), max(s_right, Real(0)));
    const Real p_star = fma(select(on_left, left_mass_flux, right_mass_flux), s_star - w[1], w[2]);
    const Real scale = reciprocal_or_zero(s_side - s_star);
    const State jump_terms = (s_side - w[1]) * conserved(w) - State{{Real(0), w[2], w[2] * w[1]}};
    const Real pressure_term = s_side * scale * p_star;
    return fma(s_star * scale, jump_terms, State{{Real(0), pressure_term, pressure_term * s_star}});
  }

  SHOCKSWEEP_POINT StateOf<Real, 2> outer_speeds(const State& w) const {
    return {{w[1] - sound_speed(w), w[1] + sound_speed(w)}};
  }

  /// The characteristic fields: two acoustic waves and the entropy wave. Each eigenvector has unit density.
  struct Waves {
    Real v, c, enthalpy;  ///< The specific enthalpy is c^2/(gamma - 1).
    Real gamma_minus_1, inv_c_squared;

    SHOCKSWEEP_POINT State speeds() const { return {{v - c, v, v + c}}; }
    SHOCKSWEEP_POINT State strengths(const State& d) const {
      const Real rho_dv = fma(-v, d[0], d[1]);
      const Real half = Real(0.5) * inv_c_squared;
      const Real even = (half * gamma_minus_1) * fma(Real(-0.5) * v, d[1] + rho_dv, d[2]);
      const Real odd = (half * c) * rho_dv;
      return {{even - odd, fma(Real(-2), even, d[0]), even + odd}};
    }
    SHOCKSWEEP_POINT State sum(const State& a) const {
      const Real sound = a[0] + a[2];
      const Real rho = sound + a[1];
      const Real rho_dv = c * (a[2] - a[0]);
      return {{rho, fma(v, rho, rho_dv), fma(v, fma(Real(0.5) * v, rho, rho_dv), enthalpy * sound)}};
    }
  };
  /// A Runge-Kutta stage may pass through a negative pressure, so c^2 = |gamma p/rho|.
  SHOCKSWEEP_POINT Waves waves(const State& w) const {
    const Real square = abs(gamma_ * w[2] * reciprocal_or_zero(w[0]));
    return {w[1], sqrt(square), inv_gamma_minus_1_ * square, gamma_minus_1_, reciprocal_or_zero(square)};
  }
  /// The average of Roe 1981: rho = sqrt(rho_L rho_R), and u weighted by sqrt(rho). Its pressure gives the
  /// sound speed in the form of Einfeldt 1988, which has no cancellation.
  SHOCKSWEEP_POINT State roe_average(const State& l, const State& r) const {
    const Real left_root = sqrt(l[0]);
    const Real right_root = sqrt(r[0]);
    const Real scale = reciprocal_or_zero(left_root + right_root);
    const Real rho = left_root * right_root;
    const Real weighted_dv = (r[1] - l[1]) * (rho * scale);
    return {{rho, (left_root * l[1] + right_root * r[1]) * scale,
             fma(Real(0.5) * gamma_minus_1_ / gamma_ * weighted_dv, weighted_dv,
                 (right_root * l[2] + left_root * r[2]) * scale)}};
  }

 private:
  SHOCKSWEEP_POINT Real sound_speed(const State& w) const {
    return sqrt(gamma_ * w[2] * reciprocal_or_zero(w[0]));
  }

  /// Relative to the gas w, the speed of a shock to the pressure p; for a lower p, the speed of sound:
  ///   sqrt((gamma p_w + (gamma + 1)(p - p_w)/2)/rho).
  SHOCKSWEEP_POINT Real wave_speed(const State& w, const Real& p) const {
    const Real dp = max(p - w[2], Real(0));
    return sqrt(fma(fma(Real(0.5), gamma_, Real(0.5)), dp, gamma_ * w[2]) * reciprocal_or_zero(w[0]));
  }

  Real gamma_, gamma_minus_1_, inv_gamma_minus_1_;
};

template <class Real>
inline constexpr EquationTraits equation_traits<Euler<Real>>{.is_fluid = true, .is_ideal_gas = true};

}  // namespace shocksweep
