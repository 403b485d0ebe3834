// The extent, place and width of a front in a computed profile. docs/figures.md gives the definitions.
#pragma once

#include "shocksweep/core/profile.hpp"

namespace shocksweep {

/// A monotone transition around a face that is steeper than the rest of it.
struct Front {
  double rank = 0;  ///< What a search compares fronts by; 0 if there is no front.
  double jump = 0;
  int steepest_face = 0;
  int first_point = 0;
  int last_point = 0;
};

/// The one of higher rank; the first wins a tie.
SHOCKSWEEP_POINT Front merge(const Front& a, const Front& b) {
  return b.rank > a.rank || (b.rank == a.rank && b.steepest_face < a.steepest_face) ? b : a;
}

/// One side of a front. `slope(k)` is the increment k faces from the steepest, positive if it has that one's
/// sign.
class Flank {
 public:
  SHOCKSWEEP_POINT Flank(const Profile& s, int face, int direction)
      : s_(s), face_(face), direction_(direction), sign_(s.rise(face) > 0 ? 1 : -1) {}

  /// How many faces belong to the front; -1 if one of them is steeper, or on the left as steep.
  [[nodiscard]] SHOCKSWEEP_POINT int length() const {
    const double peak = slope(0);
    int core = 2;  // The half width at half maximum, rounded up to even for odd-even staircases.
    int k = 1;
    for (; 2 * k < s_.points || (!s_.periodic && k < s_.points); ++k) {
      const double here = slope(k);
      if (here > peak || (here == peak && direction_ < 0)) return -1;
      // A staircase goes on past a flat step; an oscillation does not.
      if (here <= 0 && slope(k + 1) <= -2 * here) break;
      const double level = envelope(k);
      if (level >= 0.5 * peak) {
        core = k + 2 - k % 2;
      } else if (level < 1e-4 * peak || (envelope(k + core) > 0.4 * level && slope(k + 1) > -0.5 * level)) {
        // A shock's tail decays exponentially, on the scale of its core. A fan's slope levels off.
        break;
      }
    }
    return k - 1;
  }

 private:
  [[nodiscard]] SHOCKSWEEP_POINT double slope(int k) const { return sign_ * s_.rise(face_ + direction_ * k); }
  /// Insensitive to the odd-even decoupling of Lax-Friedrichs.
  [[nodiscard]] SHOCKSWEEP_POINT double envelope(int k) const { return max(slope(k), slope(k + 1)); }

  Profile s_;
  int face_, direction_;
  double sign_;
};

/// The front whose steepest face this is; one with no jump if a steeper face belongs to it.
SHOCKSWEEP_POINT Front front_at(const Profile& s, int face) {
  const int before = Flank(s, face, -1).length();
  const int after = before < 0 ? -1 : Flank(s, face, 1).length();
  if (after < 0) return {};
  const int first = face - before;
  const int last = face + 1 + after;
  return {0, abs(s.at(last) - s.at(first)), face, first, last};
}

/// The sub-cell position of the steepest slope, in cells from `face`: the vertex (a - c)/(2 (a - 2 b + c)) of
/// the parabola through the sizes a, b, c of the increments at `face` and beside it.
SHOCKSWEEP_POINT double vertex_offset(const Profile& s, int face) {
  if (!s.has_face(face - 1) || !s.has_face(face + 1)) return 0;
  const double before = abs(s.rise(face - 1));
  const double after = abs(s.rise(face + 1));
  const double curvature = before - 2 * abs(s.rise(face)) + after;
  return curvature < 0 ? clamp(0.5 * (before - after) / curvature, -0.5, 0.5) : 0;
}

/// The fewest adjacent intervals that hold 99% of the front's jump.
SHOCKSWEEP_POINT int shock_width(const Profile& s, const Front& front) {
  const double wanted = 0.99 * front.jump;
  int fewest = front.last_point - front.first_point;
  for (int left = front.first_point, right = left + 1; right <= front.last_point; ++right) {
    for (; left < right && abs(s.at(right) - s.at(left)) >= wanted; ++left) {
      if (right - left < fewest) fewest = right - left;
    }
  }
  return fewest;
}

}  // namespace shocksweep
