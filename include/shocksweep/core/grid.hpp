#pragma once

#include "shocksweep/core/real.hpp"

namespace shocksweep {

/// A uniform grid, whose points are cell centres, or with `nodes` the cell edges.
struct Grid {
  double x_min = 0;
  double x_max = 1;
  double dx = 0;
  int cells = 0;
  bool nodes = false;

  [[nodiscard]] SHOCKSWEEP_POINT double x(int j) const { return x_min + (nodes ? j : j + 0.5) * dx; }
};

/// Two positions with a discontinuity between them; the same one twice if that is where it is.
struct Bracket {
  double from, to;
};

}  // namespace shocksweep
