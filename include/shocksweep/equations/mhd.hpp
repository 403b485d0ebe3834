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
        pressure_per_heat_(constants[1]),
        heat_per_pressure_(constants[2]),
        bx_(constants[3]) {}

  SHOCKSWEEP_POINT State primitive(const State& u) const {
    const Real volume = reciprocal_or_zero(u[0]);
    State w{{u[0], u[1] * volume, u[2] * volume, u[3] * volume, Real(0), u[5], u[6]}};
    w[4] = pressure_per_heat_ * (fma(Real(-0.5), along_velocity(w, u), u[4]) - magnetic_pressure(u));
    return w;
  }
  SHOCKSWEEP_POINT State conserved(const State& w) const {
    State u = with_momenta(w);
    u[4] = fma(heat_per_pressure_, w[4], fma(Real(0.5), along_velocity(w, u), magnetic_pressure(w)));
    return u;
  }
  SHOCKSWEEP_POINT State flux(const State& u) const { return flux_of(u, primitive(u)); }

  /// The change of the flux for a change d of the state, by the chain rule.
  SHOCKSWEEP_POINT State jacobian_times(const State& u, const State& d) const {
    const State w = primitive(u);
    const State dw = reciprocal_or_zero(u[0]) * fma(-d[0], w, d);  // Only the velocities are of use.
    const Real magnetic = fma(w[5], d[5], w[6] * d[6]);
    const Real kinetic = fma(Real(-0.5) * d[0], along_velocity(w, w), along_velocity(w, d));
    const Real total = fma(pressure_per_heat_, (d[4] - kinetic) - magnetic, magnetic);
    const Real work = fma(dw[1], bx_, fma(dw[2], w[5], fma(dw[3], w[6], fma(w[2], d[5], w[3] * d[6]))));
    const State stress{{Real(0), total, -bx_ * d[5], -bx_ * d[6],
                        fma(total, w[1], fma(total_pressure(w), dw[1], -bx_ * work)), -bx_ * dw[2],
                        -bx_ * dw[3]}};
    return fma(w[1], d, fma(dw[1], u, stress));
  }
  SHOCKSWEEP_POINT State primitive_jacobian_times(const State& w, const State& d) const {
    const Real volume = reciprocal_or_zero(w[0]);
    const Real tension = -bx_ * volume;
    return fma(
        w[1], d,
        State{{w[0] * d[1], fma(w[5], d[5], fma(w[6], d[6], d[4])) * volume, tension * d[5], tension * d[6],
               gamma_ * w[4] * d[1], fma(w[5], d[1], -bx_ * d[2]), fma(w[6], d[1], -bx_ * d[3])}});
  }
  SHOCKSWEEP_POINT Real speed(const State& /*u*/, const State& w) const { return abs(w[1]) + fast_speed(w); }
  SHOCKSWEEP_POINT Real least_positive(const State& w) const { return min(w[4], w[0]); }
  SHOCKSWEEP_POINT StateOf<Real, 2> outer_speeds(const State& w) const {
    return {{w[1] - fast_speed(w), w[1] + fast_speed(w)}};
  }

  /// HLLD (Miyoshi and Kusano 2005), from primitive states.
  SHOCKSWEEP_POINT State upwind_flux(const State& l, const State& r) const {
    const Real fastest = max(fast_speed(l), fast_speed(r));
    const Real slow = min(l[1], r[1]) - fastest;
    const Real fast = max(l[1], r[1]) + fastest;
    const Real left_mass = l[0] * (slow - l[1]);
    const Real right_mass = r[0] * (fast - r[1]);
    const Real contact = ((total_pressure(r) - total_pressure(l)) + (left_mass * l[1] - right_mass * r[1])) *
                         reciprocal_or_zero(left_mass - right_mass);
    const Real pressure = fma(left_mass, contact - l[1], total_pressure(l));
    const State left_star = behind_fast_wave(l, slow, contact, pressure);
    const State right_star = behind_fast_wave(r, fast, contact, pressure);

    // Only the side that holds the face matters. A wave speed cut off at 0 adds nothing.
    const auto on_left = contact >= Real(0);
    const Real side = select(on_left, Real(-1), Real(1));
    const State w = select(on_left, l, r);
    const State u = conserved(w);
    const Real outer = select(on_left, slow, fast);
    State star = select(on_left, left_star, right_star);
    star[4] =
        fma(outer - w[1], u[4],
            fma(bx_, along_field(w) - along_field(star), pressure * contact - total_pressure(w) * w[1])) *
        reciprocal_or_zero(outer - contact);
    const Real root = sqrt(star[0]);
    const Real sign = select(bx_ < Real(0), Real(-1), Real(1));
    State inner = between_rotations(left_star, right_star, star, sign);
    inner[4] = fma(side * sign * root, along_field(star) - along_field(inner), star[4]);
    const Real rotation = fma(side * abs(bx_), reciprocal_or_zero(root), contact);
    return fma(cut_off(side, rotation), with_momenta(inner) - with_momenta(star),
               fma(cut_off(side, outer), with_momenta(star) - u, flux_of(u, w)));
  }

 private:
  SHOCKSWEEP_POINT static Real cut_off(const Real& side, const Real& wave) {
    return side * max(side * wave, Real(0));
  }

  /// The velocity of w, dotted with the same three places of a.
  SHOCKSWEEP_POINT static Real along_velocity(const State& w, const State& a) {
    return fma(w[1], a[1], fma(w[2], a[2], w[3] * a[3]));
  }
  SHOCKSWEEP_POINT Real along_field(const State& w) const {
    return fma(w[1], bx_, fma(w[2], w[5], w[3] * w[6]));
  }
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
                      fma(total, w[1], -bx_ * along_field(w)), -bx_ * w[2], -bx_ * w[3]}});
  }

  /// In a form whose inner root rounding cannot make imaginary.
  SHOCKSWEEP_POINT Real fast_speed(const State& w) const {
    const Real gas = gamma_ * w[4];
    const Real field = Real(2) * magnetic_pressure(w);
    const Real root = sqrt(fma(gas - field, gas - field, Real(4) * gas * fma(w[5], w[5], w[6] * w[6])));
    return sqrt(Real(0.5) * (gas + field + root) * reciprocal_or_zero(w[0]));
  }

  /// Their (43) to (47), with no energy. Where the fast wave is also a rotation, it leaves the rest as it is.
  SHOCKSWEEP_POINT State behind_fast_wave(const State& w, const Real& wave, const Real& contact,
                                          const Real& pressure) const {
    const Real mass = w[0] * (wave - w[1]);
    const Real excess = fma(mass, wave - contact, -bx_ * bx_);
    const auto differs = abs(excess) > Real(is_single<Real> ? 1e-4 : 1e-8) * abs(pressure);
    const Real squeeze = select(differs, (contact - w[1]) * reciprocal_or_zero(excess), Real(0));
    const Real growth = fma(mass, squeeze, Real(1));
    return {{mass * reciprocal_or_zero(wave - contact), contact, fma(-bx_ * squeeze, w[5], w[2]),
             fma(-bx_ * squeeze, w[6], w[3]), Real(0), growth * w[5], growth * w[6]}};
  }

  /// Their (59) to (62), on the side of `own`.
  SHOCKSWEEP_POINT static State between_rotations(const State& l, const State& r, State own,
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

  Real gamma_, pressure_per_heat_, heat_per_pressure_, bx_;
};

template <class Real>
inline constexpr EquationTraits equation_traits<Mhd<Real>>{.is_fluid = true};

}  // namespace shocksweep
