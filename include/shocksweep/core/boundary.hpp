// Boundary conditions, as a map from each ghost cell to the cell or the fixed state that it copies.
#pragma once

#include <cstdint>

#include "shocksweep/core/real.hpp"

namespace shocksweep {

enum class Boundary : std::uint8_t { outflow, periodic, wall, fixed };

/// What one ghost cell copies. Every back end fills its ghost cells through this.
struct GhostSource {
  int point;
  int side;               ///< 0 is the left.
  bool held;              ///< Dirichlet: takes the state of a `fixed` boundary, not the point's.
  std::uint16_t negated;  ///< Bit k: variable k changes its sign.

  /// One variable of the ghost cell. `at_point(j)` reads it in cell j, and `at_end(side)` in a boundary's
  /// fixed state; only one of them is called.
  template <class AtPoint, class AtEnd>
  [[nodiscard]] SHOCKSWEEP_POINT auto value(int variable, const AtPoint& at_point,
                                            const AtEnd& at_end) const {
    return mirror(variable, read(at_point, at_end));
  }

  // Its two halves, for a back end that copies all variables at once.
  template <class AtPoint, class AtEnd>
  [[nodiscard]] SHOCKSWEEP_POINT auto read(const AtPoint& at_point, const AtEnd& at_end) const {
    return held ? at_end(side) : at_point(point);
  }
  template <class Real>
  [[nodiscard]] SHOCKSWEEP_POINT Real mirror(int variable, Real source) const {
    return (negated >> variable & 1) != 0 ? -source : source;
  }
};

/// The size and the boundary conditions of a grid.
struct Extent {
  int points = 0;
  Boundary left = Boundary::outflow;
  Boundary right = Boundary::outflow;
  std::uint16_t reflected = 0;  ///< Bit k: a wall negates variable k.

  bool operator==(const Extent&) const = default;

  [[nodiscard]] SHOCKSWEEP_POINT bool periodic() const { return left == Boundary::periodic; }

  /// The source of point `j`, for -points <= j < 2 points. Inside the grid that is `j` itself.
  [[nodiscard]] SHOCKSWEEP_POINT GhostSource source(int j) const {
    if (j >= 0 && j < points) return {j, 0, false, 0};
    const bool before = j < 0;
    const int side = before ? 0 : 1;
    const Boundary end = before ? left : right;
    if (end == Boundary::periodic) return {before ? j + points : j - points, side, false, 0};
    if (end == Boundary::wall) return {before ? -1 - j : 2 * points - 1 - j, side, false, reflected};
    return {before ? 0 : points - 1, side, end == Boundary::fixed, 0};
  }
};

/// The index of ghost cell `number`, in the order -1, points, -2, points + 1, ...
SHOCKSWEEP_POINT int ghost_index(int number, int points) {
  return number % 2 == 0 ? -1 - number / 2 : points + number / 2;
}

}  // namespace shocksweep
