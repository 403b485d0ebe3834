#include "model/exact/two_wave_fan.hpp"
#include "shocksweep/equations/shallow_water.hpp"

namespace shocksweep {
namespace {

struct WaterSide {
  double gravity, level, velocity;

  [[nodiscard]] bool empty() const { return level == 0; }
  [[nodiscard]] double celerity(double h) const { return std::sqrt(gravity * h); }
  /// How fast a bore to depth h runs into this side's water.
  [[nodiscard]] double bore_speed(double h) const {
    return std::sqrt(0.5 * gravity * (h + level) * (h / level));
  }
  /// The velocity lost across the wave that leads to depth h.
  [[nodiscard]] double braking(double h) const {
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

RiemannFan solve_shallow_water_riemann(double gravity, const Numbers& left, const Numbers& right) {
  return solve_two_waves(WaterSide{gravity, left[0], left[1]}, WaterSide{gravity, right[0], -right[1]});
}

}  // namespace shocksweep
