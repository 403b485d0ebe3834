// Picks one shock among the fronts of a computed profile. docs/figures.md gives the rules.
#pragma once

#include "shocksweep/core/front.hpp"

namespace shocksweep {

/// What to look for, and where. The default finds nothing.
struct ShockSearch {
  int variable = 0;
  int first_face = 0;
  int end_face = 0;  ///< On a periodic grid, both may lie outside it.
  double sign = 0;   ///< Of the jump, if it is known.
  double least_jump = 0;
  double noise = 0;  ///< A relative change this small is rounding.
  double exact_location = missing;

  /// With no exact solution, a front counts as a shock only if characteristics converge on it (Lax's entropy
  /// condition). The members below serve that test.
  bool must_compress = false;
  int velocity_variable = -1;  ///< -1: a scalar, whose characteristic speed stands for it.
  bool has_density = false;    ///< The first variable is a density or a depth.
  double t_over_dx = 0;
  double sharp_thickness = 0;  ///< In cells. A front this thin need not have had time to break.
};

struct Range {
  double low = infinity;
  double high = -infinity;

  SHOCKSWEEP_POINT void add(double value) {
    low = min(value, low);
    high = max(value, high);
  }
  [[nodiscard]] SHOCKSWEEP_POINT double size() const { return high - low; }
};

SHOCKSWEEP_POINT Range merge(const Range& a, const Range& b) {
  return {min(a.low, b.low), max(a.high, b.high)};
}

/// What a search has found in a part of its faces.
struct ShockCandidates {
  Front strongest;
  Range values, velocities;
};

SHOCKSWEEP_POINT ShockCandidates merge(const ShockCandidates& a, const ShockCandidates& b) {
  return {merge(a.strongest, b.strongest), merge(a.values, b.values), merge(a.velocities, b.velocities)};
}

struct ShockFinder {
  ShockSearch search;
  Profile s;
  Profile velocity;  ///< This and the next are read only if the front must compress.
  Profile density;

  /// Looks at every `stride`-th face of the search, from its `offset`-th on.
  [[nodiscard]] SHOCKSWEEP_POINT ShockCandidates scan(int offset, int stride) const {
    ShockCandidates found;
    for (int face = search.first_face + offset;; face += stride) {
      face = skip_flat_faces(face, stride, max(search.least_jump / s.points, found.strongest.rank));
      if (face >= search.end_face) break;
      if (may_be_steepest(face)) found.strongest = stronger_at(face, found.strongest);
    }
    // The ranges are only scales, for which every fourth point will do.
    for (int j = search.first_face + 4 * offset; search.must_compress && j < search.end_face;
         j += 4 * stride) {
      found.values.add(s.at(j));
      found.velocities.add(velocity.at(j));
    }
    return found;
  }

  /// The shock among the candidates of all faces. A ripple that trails a stronger wave is none.
  [[nodiscard]] SHOCKSWEEP_POINT Front choose(const ShockCandidates& all) const {
    const Front& best = all.strongest;
    const bool is_significant = !search.must_compress || best.jump >= 0.1 * all.values.size() ||
                                compression(best) >= 0.05 * all.velocities.size();
    return is_significant ? best : Front{};
  }

  /// Whether the two states stay apart for `reach` points beyond the front, as an oscillation's do not.
  [[nodiscard]] SHOCKSWEEP_POINT bool lasts(const Front& front, int reach) const {
    const double sign = s.rise(front.steepest_face) > 0 ? 1 : -1;
    double highest_before = -infinity;
    double lowest_after = infinity;
    for (int k = 1; k <= reach; ++k) {
      highest_before = max(sign * s.at(front.first_point - k), highest_before);
      lowest_after = min(sign * s.at(front.last_point + k), lowest_after);
    }
    return lowest_after - highest_before > 0.3 * front.jump;
  }

 private:
  /// Skips the faces that are too flat or do not compress, in a tight loop that stops short of the
  /// boundaries.
  [[nodiscard]] SHOCKSWEEP_POINT int skip_flat_faces(int face, int stride, double min_increment) const {
    const int start = s.index(face);
    if (start == 0) return face;
    const int left_in_search = search.end_face - face;
    const int end = start + left_in_search < s.points - 2 ? start + left_in_search : s.points - 2;
    int j = start;
    if (search.must_compress) {
      const double* w = velocity.values;
      while (j < end && w[j - 1] <= w[j + 1] && w[j] <= w[j + 2]) j += stride;
    } else if (search.sign != 0) {
      while (j < end && search.sign * (s.values[j + 1] - s.values[j]) <= min_increment) j += stride;
    }
    return face + (j - start);
  }

  /// Whether the increment has a local extremum of the wanted sign at this face.
  [[nodiscard]] SHOCKSWEEP_POINT bool may_be_steepest(int face) const {
    if (search.must_compress && velocity.at(face - 1) <= velocity.at(face + 1) &&
        velocity.at(face) <= velocity.at(face + 2))
      return false;
    const double before = s.rise(face - 1);
    const double increment = s.rise(face);
    const double after = s.rise(face + 1);
    return (search.sign >= 0 && increment > 0 && increment > before && increment >= after) ||
           (search.sign <= 0 && increment < 0 && increment < before && increment <= after);
  }

  /// The front whose steepest face this is, if it qualifies and outranks `best`; else `best`.
  [[nodiscard]] SHOCKSWEEP_POINT Front stronger_at(int face, const Front& best) const {
    const double increment = s.rise(face);
    const double min_increment = max(search.noise * abs(s.at(face)), search.least_jump / s.points);
    if (abs(increment) <= min_increment || (!search.must_compress && abs(increment) <= best.rank))
      return best;
    Front front = front_at(s, face);
    // Near a known shock the steepest front is it. Of several shocks, the slowest is often the steepest.
    // A slight bias to the left keeps rounding from choosing between symmetric shocks.
    front.rank = search.must_compress ? front.jump * (1 - 0.01 * face / s.points) : abs(increment);
    const bool qualifies = front.jump > search.least_jump && front.rank > best.rank &&
                           (!search.must_compress || is_shock(front));
    return qualifies ? front : best;
  }

  /// The largest fall of the velocity from left to right; 0 for a contact, and for a fan, where it mostly
  /// rises. The ends alone would not do, as a non-convex flux is fastest inside its shock.
  [[nodiscard]] SHOCKSWEEP_POINT double compression(const Front& front) const {
    Range so_far;
    double drop = 0;
    for (int j = front.first_point; j <= front.last_point; ++j) {
      so_far.add(velocity.at(j));
      drop = max(so_far.high - velocity.at(j), drop);
    }
    return drop >= 0.2 * so_far.size() ? drop : 0;
  }

  [[nodiscard]] SHOCKSWEEP_POINT bool is_shock(const Front& front) const {
    if (front.jump <= 100 * search.noise * abs(s.at(front.first_point))) return false;
    const double drop = compression(front);
    if (drop <= search.noise * abs(velocity.at(front.first_point))) return false;
    const double thickness = front.jump / abs(s.rise(front.steepest_face));
    // A smooth wave has t |u_x| = t/(t_break - t), which passes 6 only as it is about to break.
    if (thickness > search.sharp_thickness && drop * search.t_over_dx < 6 * thickness) return false;

    const int reach = 2 + static_cast<int>(2 * thickness);
    if (!lasts(front, reach)) return false;

    // The edge of a vacuum or a dry bed is the end of a fan, however a scheme steepens it.
    if (!search.has_density) return true;
    const double left = density.at(front.first_point - 2 * reach);
    const double right = density.at(front.last_point + 2 * reach);
    return min(left, right) > 1e-6 * max(left, right);
  }
};

}  // namespace shocksweep
