// The exact Riemann solvers of gas dynamics and shallow water (Toro 2009, chapter 4): a left and a right wave
// around a star region, which may be a vacuum.
#include <algorithm>
#include <array>

#include "base/util/roots.hpp"
#include "shocksweep/equations/euler.hpp"
#include "shocksweep/equations/shallow_water.hpp"

namespace shocksweep {
namespace {

/// A `Side` describes a left-facing wave; the right one is its mirror image, with the velocity negated. Its
/// `level` is what is continuous across the star region: pressure, or depth. With f_K a side's `wave_curve`,
///   f(level) = f_L(level) + f_R(level) + u_R - u_L = 0.
template <class Side>
RiemannFan solve_two_waves(const Side& left, const Side& right) {
  const double closing_speed = left.velocity + right.velocity;
  const auto f = [&](double level) {
    return left.wave_curve(level) + right.wave_curve(level) - closing_speed;
  };
  double level = 0;
  if (!left.is_vacuum() && !right.is_vacuum() && f(0) < 0) {
    double high = std::max({left.level, right.level, 1e-300});
    while (f(high) < 0) high *= 2;
    level = find_root(f, 0, high);
  }
  // Where each side ends: both at the contact, or at the two edges of a vacuum.
  double left_edge = left.is_vacuum() ? -infinity : left.velocity - left.wave_curve(level);
  double right_edge = right.is_vacuum() ? infinity : right.wave_curve(level) - right.velocity;
  if (level > 0) left_edge = right_edge = 0.5 * (left_edge + right_edge);

  RiemannFan fan;
  fan.sample = [=](double xi, double* w) {
    decltype(left.sample(0, 0, 0)) state{};  // A vacuum.
    if (xi < left_edge) {
      state = left.sample(xi, level, left_edge);
    } else if (xi >= right_edge) {
      state = right.sample(-xi, level, -right_edge);
      state[1] = 0 - state[1];
    }
    std::ranges::copy(state, w);
  };
  if (level > left.level * (1 + 1e-12)) fan.jump_speeds.push_back(left.shock_speed(level));
  if (level > right.level * (1 + 1e-12)) fan.jump_speeds.push_back(-right.shock_speed(level));
  if (!fan.jump_speeds.empty())
    fan.shock_speed = left.level <= right.level ? fan.jump_speeds.front() : fan.jump_speeds.back();
  return fan;
}

struct GasSide {
  double gamma, density, velocity, level;

  [[nodiscard]] bool is_vacuum() const { return density == 0; }
  [[nodiscard]] double sound() const { return std::sqrt(gamma * level / density); }
  [[nodiscard]] double mu2() const { return (gamma - 1) / (gamma + 1); }
  [[nodiscard]] double sound_at(double p) const {
    return p == level ? sound() : sound() * std::pow(p / level, (gamma - 1) / (2 * gamma));
  }
  /// The mass flux through a shock to the pressure p, by the Rankine-Hugoniot conditions.
  [[nodiscard]] double mass_flux(double p) const {
    return std::sqrt(0.5 * (gamma + 1) * density * (p + mu2() * level));
  }
  /// Toro's f_K(p): (p - p_K)/mass_flux for a shock, and 2 (c(p) - c_K)/(gamma - 1) for a rarefaction.
  [[nodiscard]] double wave_curve(double p) const {
    return p > level ? (p - level) / mass_flux(p) : 2 * (sound_at(p) - sound()) / (gamma - 1);
  }
  [[nodiscard]] double shock_speed(double p) const { return velocity - mass_flux(p) / density; }

  [[nodiscard]] std::array<double, 3> sample(double xi, double p, double star_velocity) const {
    if (xi < (p > level ? shock_speed(p) : velocity - sound())) return {density, velocity, level};
    if (p > level) return {density * (p + mu2() * level) / (mu2() * p + level), star_velocity, p};
    if (xi >= star_velocity - sound_at(p))
      return {p == level ? density : density * std::pow(p / level, 1 / gamma), star_velocity, p};
    const double c = std::max(0.0, 2 * sound() / (gamma + 1) + mu2() * (velocity - xi));
    const double density_ratio = std::pow(c / sound(), 2 / (gamma - 1));
    return {density * density_ratio, xi + c, level * std::pow(density_ratio, gamma)};
  }
};

struct WaterSide {
  double gravity, level, velocity;

  [[nodiscard]] bool is_vacuum() const { return level == 0; }
  [[nodiscard]] double celerity(double h) const { return std::sqrt(gravity * h); }
  /// How fast a bore to depth h runs into this side's water.
  [[nodiscard]] double bore_speed(double h) const {
    return std::sqrt(0.5 * gravity * (h + level) * (h / level));
  }
  /// f_K(h): (1 - h_K/h) bore_speed for a bore, and 2 (c(h) - c_K) for a rarefaction.
  [[nodiscard]] double wave_curve(double h) const {
    return h > level ? (1 - level / h) * bore_speed(h) : 2 * (celerity(h) - celerity(level));
  }
  [[nodiscard]] double shock_speed(double h) const { return velocity - bore_speed(h); }

  [[nodiscard]] std::array<double, 2> sample(double xi, double h, double star_velocity) const {
    if (xi < (h > level ? shock_speed(h) : velocity - celerity(level))) return {level, velocity};
    if (h > level || xi >= star_velocity - celerity(h)) return {h, star_velocity};
    const double c = (velocity + 2 * celerity(level) - xi) / 3;
    return {c * c / gravity, xi + c};
  }
};

}  // namespace

RiemannFan solve_euler_riemann(double gamma, const Numbers& left, const Numbers& right) {
  return solve_two_waves(GasSide{gamma, left[0], left[1], left[2]},
                         GasSide{gamma, right[0], -right[1], right[2]});
}

RiemannFan solve_shallow_water_riemann(double gravity, const Numbers& left, const Numbers& right) {
  return solve_two_waves(WaterSide{gravity, left[0], left[1]}, WaterSide{gravity, right[0], -right[1]});
}

}  // namespace shocksweep
