#pragma once

#include "shocksweep/core/real.hpp"

namespace shocksweep {

/// One variable on the grid. Face j is the one on the right of point j.
struct Profile {
  const double* values;
  int points;
  bool periodic;

  [[nodiscard]] SHOCKSWEEP_POINT int faces() const { return periodic ? points : points - 1; }
  [[nodiscard]] SHOCKSWEEP_POINT bool has_face(int j) const { return periodic || (j >= 0 && j < faces()); }
  /// For any j: a periodic grid repeats, and any other is constant beyond its boundaries.
  [[nodiscard]] SHOCKSWEEP_POINT int index(int j) const {
    if (__builtin_expect(static_cast<unsigned>(j) < static_cast<unsigned>(points), 1)) return j;
    while (j < 0) j = periodic ? j + points : 0;
    while (j >= points) j = periodic ? j - points : points - 1;
    return j;
  }
  [[nodiscard]] SHOCKSWEEP_POINT double at(int j) const { return values[index(j)]; }
  /// The increment u_(j+1) - u_j across face j.
  [[nodiscard]] SHOCKSWEEP_POINT double rise(int face) const { return at(face + 1) - at(face); }
};

}  // namespace shocksweep
