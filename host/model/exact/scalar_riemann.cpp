// The entropy solution of any scalar Riemann problem, convex or not (Osher 1984): at xi = x/t, u minimises
// f(u) - xi u between the two states if u_L < u_R, and else maximises it.
#include "model/exact/solutions.hpp"

#include <algorithm>

#include "base/util/roots.hpp"

namespace shocksweep {
namespace {

class ScalarFan {
 public:
  ScalarFan(const ScalarFlux& law, double left, double right) : law_(law), left_(left), right_(right) {
    knots_ = {left, right};
    for (const double u : law.inflections) {
      if ((u - left) * (u - right) < 0) knots_.push_back(u);
    }
    std::ranges::sort(knots_);
  }

  [[nodiscard]] double at(double xi) const {
    const double sign = left_ < right_ ? 1 : -1;
    const auto objective = [&](double u) { return sign * (law_.flux(u) - xi * u); };
    const auto slope = [&](double u) { return law_.wave_speed(u) - xi; };
    double best = objective(left_) < objective(right_) ? left_ : right_;
    // f' is monotone between knots, so each piece has one candidate at most.
    for (std::size_t i = 1; i < knots_.size(); ++i) {
      if (sign * slope(knots_[i - 1]) >= 0 || sign * slope(knots_[i]) <= 0) continue;
      const double u = find_root(slope, knots_[i - 1], knots_[i]);
      if (knots_.size() == 2) return u;
      if (objective(u) <= objective(best)) best = u;
    }
    return best;
  }

  [[nodiscard]] double shock_speed() const {
    if (left_ == right_) return missing;
    if (knots_.size() > 2) return speed_of_largest_jump();
    if (law_.wave_speed(left_) < law_.wave_speed(right_)) return missing;
    return (law_.flux(right_) - law_.flux(left_)) / (right_ - left_);
  }

 private:
  /// The solution is monotone, so it crosses each level at one xi. A shock here spans an inflection,
  /// so the levels of the inner knots find every shock.
  [[nodiscard]] double speed_of_largest_jump() const {
    double reach = 0;
    for (const double u : knots_) reach = std::max(reach, 2 * std::abs(law_.wave_speed(u)));
    double speed = missing;
    double largest = 1e-4 * std::abs(right_ - left_);
    for (std::size_t i = 1; i + 1 < knots_.size(); ++i) {
      const auto before = [&](double xi) { return (at(xi) - knots_[i]) * (left_ - knots_[i]) > 0; };
      const double xi = find_edge(before, -reach, reach, 1e-15);
      const double jump = std::abs(at(xi + 1e-12 * reach) - at(xi - 1e-12 * reach));
      if (jump > largest) {
        largest = jump;
        speed = xi;
      }
    }
    return speed;
  }

  ScalarFlux law_;
  double left_, right_;
  Numbers knots_;
};

}  // namespace

RiemannFan solve_scalar_riemann(const ScalarFlux& law, double left, double right) {
  const ScalarFan fan(law, left, right);
  return {[fan](double xi, double* u) { *u = fan.at(xi); }, fan.shock_speed()};
}

}  // namespace shocksweep
