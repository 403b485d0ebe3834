#pragma once

#include "shocksweep/equations/description.hpp"

namespace shocksweep {

/// Ideal magnetohydrodynamics, with the magnetic pressure B^2/2 and a constant bx.
/// Conserved: (rho, rho u, rho v, rho w, E, by, bz). Primitive: (rho, u, v, w, p, by, bz).
template <class RealType>
class Mhd {
 public:
  using Real = RealType;
  static constexpr int variable_count = 7;
  using State = StateOf<Real, variable_count>;
  static constexpr int constant_count = 4;

  static EquationDescription describe() {
    return {.name = "mhd",
            .summary = "an ideal plasma",
            .variables = {"rho", "u", "v", "w", "p", "by", "bz"},
            .parameters = {{"gamma", 5.0 / 3, 1}, {"bx", 0}},
            .shock_variable = 4,
            .reflected = 0b1110,  // A conducting wall holds the field lines, and the plasma with them.
            .conserved = {"rho", "momentum", "momentum_y", "momentum_z", "energy", "by", "bz"},
            .upwind_flux = "hlld",
            .primitive_formulas = {
                "", "momentum/rho", "momentum_y/rho", "momentum_z/rho",
                "(gamma - 1)*(energy - (momentum*u + momentum_y*v + momentum_z*w + bx^2 + by^2 + bz^2)/2)",
                "", ""}};
  }
  static Numbers constants(const Numbers& parameters) {
    const double gamma = parameters[0];
    return {gamma, gamma - 1, 1 / (gamma - 1), parameters[1]};
  }

  SHOCKSWEEP_POINT explicit Mhd(const Real* constants)
      : gamma_(constants[0]),
        gamma_minus_1_(constants[1]),
        inv_gamma_minus_1_(constants[2]),
        bx_(constants[3]) {}

  SHOCKSWEEP_POINT State primitive(const State& u) const {
    const Real inv_rho = reciprocal_or_zero(u[0]);
    State w{{u[0], u[1] * inv_rho, u[2] * inv_rho, u[3] * inv_rho, Real(0), u[5], u[6]}};
    w[4] = gamma_minus_1_ * (fma(Real(-0.5), velocity_dot(w, u), u[4]) - magnetic_pressure(u));
    return w;
  }
  SHOCKSWEEP_POINT State conserved(const State& w) const {
    State u = with_momenta(w);
    u[4] = fma(inv_gamma_minus_1_, w[4], fma(Real(0.5), velocity_dot(w, u), magnetic_pressure(w)));
    return u;
  }
  SHOCKSWEEP_POINT State flux(const State& u) const { return flux_of(u, primitive(u)); }

  /// f'(u) d, by the chain rule.
  SHOCKSWEEP_POINT State jacobian_times(const State& u, const State& d) const {
    const State w = primitive(u);
    const State dw = reciprocal_or_zero(u[0]) * fma(-d[0], w, d);  // Only the velocities are of use.
    const Real magnetic = fma(w[5], d[5], w[6] * d[6]);
    const Real kinetic = fma(Real(-0.5) * d[0], velocity_dot(w, w), velocity_dot(w, d));
    const Real total = fma(gamma_minus_1_, (d[4] - kinetic) - magnetic, magnetic);
    const Real work = fma(dw[1], bx_, fma(dw[2], w[5], fma(dw[3], w[6], fma(w[2], d[5], w[3] * d[6]))));
    const State stress{{Real(0), total, -bx_ * d[5], -bx_ * d[6],
                        fma(total, w[1], fma(total_pressure(w), dw[1], -bx_ * work)), -bx_ * dw[2],
                        -bx_ * dw[3]}};
    return fma(w[1], d, fma(dw[1], u, stress));
  }
  SHOCKSWEEP_POINT State primitive_jacobian_times(const State& w, const State& d) const {
    const Real inv_rho = reciprocal_or_zero(w[0]);
    const Real tension = -bx_ * inv_rho;
    return fma(
        w[1], d,
        State{{w[0] * d[1], fma(w[5], d[5], fma(w[6], d[6], d[4])) * inv_rho, tension * d[5], tension * d[6],
               gamma_ * w[4] * d[1], fma(w[5], d[1], -bx_ * d[2]), fma(w[6], d[1], -bx_ * d[3])}});
  }
  SHOCKSWEEP_POINT Real speed(const State& /*u*/, const State& w) const { return abs(w[1]) + fast_speed(w); }
  SHOCKSWEEP_POINT Real least_positive(const State& w) const { return min(w[4], w[0]); }
  SHOCKSWEEP_POINT StateOf<Real, 2> outer_speeds(const State& w) const {
    return {{w[1] - fast_speed(w), w[1] + fast_speed(w)}};
  }

  /// HLLD (Miyoshi and Kusano 2005), from primitive states. On the side K that holds the face,
  ///   F = F_K + S_K (U*_K - U_K) + S*_K (U**_K - U*_K),
  /// with the fast wave S_K, the Alfven wave S*_K = S_M -+ |bx|/sqrt(rho*_K), and the contact S_M.
  SHOCKSWEEP_POINT State upwind_flux(const State& l, const State& r) const {
    const Real fastest = max(fast_speed(l), fast_speed(r));
    const Real s_left = min(l[1], r[1]) - fastest;
    const Real s_right = max(l[1], r[1]) + fastest;
    const Real left_mass_flux = l[0] * (s_left - l[1]);
    const Real right_mass_flux = r[0] * (s_right - r[1]);
    const Real s_middle =
        ((total_pressure(r) - total_pressure(l)) + (left_mass_flux * l[1] - right_mass_flux * r[1])) *
        reciprocal_or_zero(left_mass_flux - right_mass_flux);
    const Real pressure = fma(left_mass_flux, s_middle - l[1], total_pressure(l));
    const State left_star = star_state(l, s_left, s_middle, pressure);
    const State right_star = star_state(r, s_right, s_middle, pressure);

    // Each speed is cut off at 0, so a wave beyond the face adds nothing.
    const auto on_left = s_middle >= Real(0);
    const Real side = select(on_left, Real(-1), Real(1));
    const State w = select(on_left, l, r);
    const State u = conserved(w);
    const Real s_side = select(on_left, s_left, s_right);
    State star = select(on_left, left_star, right_star);
    star[4] = fma(s_side - w[1], u[4],
                  fma(bx_, v_dot_b(w) - v_dot_b(star), pressure * s_middle - total_pressure(w) * w[1])) *
              reciprocal_or_zero(s_side - s_middle);
    const Real root = sqrt(star[0]);
    const Real sign = select(bx_ < Real(0), Real(-1), Real(1));
    State double_star = double_star_state(left_star, right_star, star, sign);
    double_star[4] = fma(side * sign * root, v_dot_b(star) - v_dot_b(double_star), star[4]);
    const Real s_alfven = fma(side * abs(bx_), reciprocal_or_zero(root), s_middle);
    return fma(cut_off(side, s_alfven), with_momenta(double_star) - with_momenta(star),
               fma(cut_off(side, s_side), with_momenta(star) - u, flux_of(u, w)));
  }

 private:
  SHOCKSWEEP_POINT static Real cut_off(const Real& side, const Real& wave) {
    return side * max(side * wave, Real(0));
  }

  /// v . a, for the velocity v of w and the components 1 to 3 of a.
  SHOCKSWEEP_POINT static Real velocity_dot(const State& w, const State& a) {
    return fma(w[1], a[1], fma(w[2], a[2], w[3] * a[3]));
  }
  SHOCKSWEEP_POINT Real v_dot_b(const State& w) const { return fma(w[1], bx_, fma(w[2], w[5], w[3] * w[6])); }
  SHOCKSWEEP_POINT Real magnetic_pressure(const State& a) const {
    return Real(0.5) * fma(bx_, bx_, fma(a[5], a[5], a[6] * a[6]));
  }
  SHOCKSWEEP_POINT Real total_pressure(const State& w) const { return w[4] + magnetic_pressure(w); }
  SHOCKSWEEP_POINT static State with_momenta(const State& w) {
    return {{w[0], w[0] * w[1], w[0] * w[2], w[0] * w[3], w[4], w[5], w[6]}};
  }

  SHOCKSWEEP_POINT State flux_of(const State& u, const State& w) const {
    const Real total = total_pressure(w);
    return fma(w[1], u,
               State{{Real(0), fma(-bx_, bx_, total), -bx_ * w[5], -bx_ * w[6],
                      fma(total, w[1], -bx_ * v_dot_b(w)), -bx_ * w[2], -bx_ * w[3]}});
  }

  /// The fast magnetosonic speed, in a form whose inner root rounding cannot make imaginary:
  ///   2 rho c^2 = gamma p + B^2 + sqrt((gamma p - B^2)^2 + 4 gamma p (by^2 + bz^2)).
  SHOCKSWEEP_POINT Real fast_speed(const State& w) const {
    const Real gas = gamma_ * w[4];
    const Real field = Real(2) * magnetic_pressure(w);
    const Real root = sqrt(fma(gas - field, gas - field, Real(4) * gas * fma(w[5], w[5], w[6] * w[6])));
    return sqrt(Real(0.5) * (gas + field + root) * reciprocal_or_zero(w[0]));
  }

  /// The state behind the fast wave, but for its energy: Miyoshi and Kusano's (43) to (47). Where that wave
  /// meets the Alfven wave, the transverse velocity and field do not jump.
  SHOCKSWEEP_POINT State star_state(const State& w, const Real& wave, const Real& s_middle,
                                    const Real& pressure) const {
    const Real mass_flux = w[0] * (wave - w[1]);
    const Real denominator = fma(mass_flux, wave - s_middle, -bx_ * bx_);
    const auto is_regular = abs(denominator) > Real(is_single<Real> ? 1e-4 : 1e-8) * abs(pressure);
    const Real factor = select(is_regular, (s_middle - w[1]) * reciprocal_or_zero(denominator), Real(0));
    const Real field_ratio = fma(mass_flux, factor, Real(1));
    return {{mass_flux * reciprocal_or_zero(wave - s_middle), s_middle, fma(-bx_ * factor, w[5], w[2]),
             fma(-bx_ * factor, w[6], w[3]), Real(0), field_ratio * w[5], field_ratio * w[6]}};
  }

  /// The state between the Alfven waves, on the side of `own`: their (59) to (62).
  SHOCKSWEEP_POINT static State double_star_state(const State& l, const State& r, State own,
                                                  const Real& sign) {
    const Real left_root = sqrt(l[0]);
    const Real right_root = sqrt(r[0]);
    const Real scale = reciprocal_or_zero(left_root + right_root);
    SHOCKSWEEP_UNROLL
    for (int v = 2; v < 4; ++v) {
      const int b = v + 3;
      own[v] = fma(sign, r[b] - l[b], left_root * l[v] + right_root * r[v]) * scale;
      own[b] =
          fma(sign * (left_root * right_root), r[v] - l[v], left_root * r[b] + right_root * l[b]) * scale;
    }
    return own;
  }

  Real gamma_, gamma_minus_1_, inv_gamma_minus_1_, bx_;
};

template <class Real>
inline constexpr EquationTraits equation_traits<Mhd<Real>>{.is_fluid = true};

}  // namespace shocksweep
