// A discontinuity of an exact solution, and the search for it in a numerical one.
#pragma once

#include "shocksweep/core/elementary.hpp"
#include "shocksweep/core/grid.hpp"
#include "shocksweep/core/shock.hpp"

namespace shocksweep {

struct Discontinuity {
  int variable = 0;
  double jump = 0;  ///< From left to right; 0 if there is none.
  double location = 0;
  double from = 0, to = 0;  ///< Its neighbourhood, which on a periodic grid may reach past the boundaries.

  [[nodiscard]] SHOCKSWEEP_POINT bool lies_in(const Bracket& window) const {
    return jump != 0 && location >= window.from && location <= window.to;
  }
};

/// Wraps x into a periodic domain.
SHOCKSWEEP_POINT double into_domain(double x, const Grid& grid, bool periodic) {
  const double length = grid.x_max - grid.x_min;
  return periodic ? x - length * floor((x - grid.x_min) / length) : x;
}

/// The radius of a jump's neighbourhood on one side, in cells: half the distance from `start`, a point beside
/// the jump, to where the total variation since then reaches half the jump.
SHOCKSWEEP_POINT double isolation_radius(const Profile& s, int start, int direction, double jump) {
  constexpr double min_radius = 3;
  const int to_boundary = direction > 0 ? s.points - 1 - start : start;
  const int farthest = s.periodic ? s.points - 2 : to_boundary;
  double variation = 0;
  double last = s.at(start);
  for (int k = 1; k <= farthest; ++k) {
    const double next = s.at(start + direction * k);
    variation += abs(next - last);
    last = next;
    if (variation > 0.5 * abs(jump)) return max(0.5 * k, min_radius);
  }
  return s.periodic ? 0.5 * s.points : infinity;
}

/// The discontinuity of one variable within `bracket`, if it has one. `s` is the exact solution of that
/// variable on the grid, and `sides` evaluates it at both positions of a Bracket.
template <class Sides>
SHOCKSWEEP_POINT Discontinuity measure_jump(const Bracket& bracket, const Profile& s, int variable,
                                            const Grid& grid, const Sides& sides) {
  const double margin = max(1e-7 * grid.dx, 1e-11 * max(abs(grid.x_min), abs(grid.x_max)));
  // Rounding must not decide at which boundary of a periodic grid a jump lies.
  const double location = into_domain(0.5 * (bracket.from + bracket.to) + margin, grid, s.periodic) - margin;
  if (!(location >= grid.x_min - margin && location <= grid.x_max)) return {};
  const double reach = 0.5 * (bracket.to - bracket.from) + margin;
  const Bracket values = sides(Bracket{into_domain(location - reach, grid, s.periodic),
                                       into_domain(location + reach, grid, s.periodic)});
  const auto point = [&](double x) { return static_cast<int>(floor((x - grid.x(0)) / grid.dx)); };
  // The bracket may be that of another variable's jump, and hold only a slope or rounding in this one.
  const double jump = values.to - values.from;
  const double slope = min(abs(s.rise(point(location) + 1)), abs(s.rise(point(location) - 1)));
  if (!(abs(jump) > max(1e-3 * slope, 1e-12 * abs(values.from)))) return {};
  return {variable, jump, location,
          location - grid.dx * isolation_radius(s, point(location - reach), -1, jump),
          location + grid.dx * isolation_radius(s, point(location + reach) + 1, 1, jump)};
}

/// Lets a search cover the faces in `range`; at most one period of a periodic grid.
SHOCKSWEEP_POINT void set_faces(ShockSearch& search, const Bracket& range, const Grid& grid, double points,
                                bool periodic) {
  const auto face_at = [&](double x) { return (x - grid.x(0)) / grid.dx - 0.5; };
  const double first =
      abs(range.from) == infinity ? 0 : max(ceil(face_at(range.from)), periodic ? -points : 0);
  const double last = periodic && abs(range.to) < infinity ? first + points - 1 : points - (periodic ? 1 : 2);
  search.first_face = static_cast<int>(first);
  search.end_face = static_cast<int>(clamp(floor(face_at(range.to)), -points, last)) + 1;
}

/// Aims a search at a known discontinuity: a front of its sign and over a quarter of its jump, in its
/// neighbourhood and in `window`.
SHOCKSWEEP_POINT void follow(ShockSearch& search, const Discontinuity& known, const Bracket& window,
                             const Grid& grid, double points, bool periodic) {
  search.variable = known.variable;
  search.sign = known.jump > 0 ? 1 : -1;
  search.least_jump = 0.25 * abs(known.jump);
  search.exact_location = known.location;
  set_faces(search, {max(known.from, window.from), min(known.to, window.to)}, grid, points, periodic);
}

}  // namespace shocksweep
