#include "model/exact/two_wave_fan.hpp"
#include "shocksweep/equations/euler.hpp"

namespace shocksweep {
namespace {

struct GasSide {
  double gamma, density, velocity, level;

  [[nodiscard]] bool empty() const { return density == 0; }
  [[nodiscard]] double sound() const { return std::sqrt(gamma * level / density); }
  [[nodiscard]] double ratio() const { return (gamma - 1) / (gamma + 1); }
  [[nodiscard]] double sound_at(double p) const {
    return p == level ? sound() : sound() * std::pow(p / level, (gamma - 1) / (2 * gamma));
  }
  /// The mass that crosses a shock to pressure p in unit time.
  [[nodiscard]] double mass_flux(double p) const {
    return std::sqrt(0.5 * (gamma + 1) * density * (p + ratio() * level));
  }
  /// The velocity lost across the wave that leads to pressure p.
  [[nodiscard]] double braking(double p) const {
    return p > level ? (p - level) / mass_flux(p) : 2 * (sound_at(p) - sound()) / (gamma - 1);
  }
  [[nodiscard]] double shock_speed(double p) const { return velocity - mass_flux(p) / density; }

  [[nodiscard]] std::array<double, 3> sample(double xi, double p, double star_velocity) const {
    if (xi < (p > level ? shock_speed(p) : velocity - sound())) return {density, velocity, level};
    if (p > level) return {density * (p + ratio() * level) / (ratio() * p + level), star_velocity, p};
    if (xi >= star_velocity - sound_at(p))
      return {p == level ? density : density * std::pow(p / level, 1 / gamma), star_velocity, p};
    const double c = std::max(0.0, 2 * sound() / (gamma + 1) + ratio() * (velocity - xi));
    const double thinning = std::pow(c / sound(), 2 / (gamma - 1));
    return {density * thinning, xi + c, level * std::pow(thinning, gamma)};
  }
};

}  // namespace

RiemannFan solve_euler_riemann(double gamma, const Numbers& left, const Numbers& right) {
  return solve_two_waves(GasSide{gamma, left[0], left[1], left[2]},
                         GasSide{gamma, right[0], -right[1], right[2]});
}

}  // namespace shocksweep
