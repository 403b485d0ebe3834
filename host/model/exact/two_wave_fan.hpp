// What the exact Riemann solvers of gas dynamics and shallow water share (Toro 2009, chapter 4):
// a left and a right wave around a star region, which may be a vacuum.
#pragma once

#include <algorithm>
#include <array>

#include "base/util/roots.hpp"
#include "shocksweep/equations/description.hpp"

namespace shocksweep {

/// A `Side` describes a left-facing wave; the right one is its mirror image, with velocity negated.
/// Its `level` is the quantity that is continuous across the star region: pressure, or depth.
template <class Side>
RiemannFan solve_two_waves(const Side& left, const Side& right) {
  const double approach = left.velocity + right.velocity;
  const auto mismatch = [&](double level) { return left.braking(level) + right.braking(level) - approach; };
  double level = 0;
  if (!left.empty() && !right.empty() && mismatch(0) < 0) {
    double high = std::max({left.level, right.level, 1e-300});
    while (mismatch(high) < 0) high *= 2;
    level = find_root(mismatch, 0, high);
  }
  // Where each side ends: both at the contact, or at the two edges of a vacuum.
  double left_edge = left.empty() ? -infinity : left.velocity - left.braking(level);
  double right_edge = right.empty() ? infinity : right.braking(level) - right.velocity;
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

}  // namespace shocksweep
