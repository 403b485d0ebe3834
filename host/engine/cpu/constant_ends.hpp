// Tracks the stretches at the two ends of a LaneGrid in which nothing varies. Equal states give
// equal fluxes and an update of exactly zero, so a step may leave those points out.
#pragma once

#include <algorithm>
#include <cstring>

#include "engine/cpu/lane_grid.hpp"

namespace shocksweep {

template <class Real>
class ConstantEnds {
 public:
  explicit ConstantEnds(const LaneGrid<Real>& grid) : grid_(grid) {}

  /// Call when a lane has been given new data.
  void forget() { leading_ = trailing_ = 0; }

  /// The points that the coming stage must visit; call once a stage, after the ghosts are filled.
  /// The range keeps one constant point at each end, which speaks for the rest in the reduction.
  std::pair<int, int> active_range() {
    const int n = grid_.points;
    const int reach = grid_.layout.ghosts;
    leading_ = extend(leading_, 0, 1);
    trailing_ = extend(trailing_, n - 1, -1);
    const int begin = std::max(leading_ - reach - 1, 0);
    const int end = std::max(n - std::max(trailing_ - reach - 1, 0), begin + 1);
    leading_ = begin;
    trailing_ = n - end;
    return {begin, end};
  }

 private:
  [[nodiscard]] bool same(int a, int b) const {
    // Where the ends vary, the first number nearly always shows it, and saves the call.
    return *grid_.row(a) == *grid_.row(b) &&
           std::memcmp(grid_.row(a), grid_.row(b), grid_.row_size() * sizeof(Real)) == 0;
  }

  /// An integrator leaves a point as it is only if all its fields are equal.
  [[nodiscard]] bool is_at_rest(int j) const {
    const Real* row = grid_.row(j);
    return std::equal(row + grid_.variable_count * grid_.lanes, row + grid_.row_size(), row);
  }

  /// How many points, from `edge` inwards, equal the ghosts outside it. `known` of them are alike.
  [[nodiscard]] int extend(int known, int edge, int inwards) const {
    for (int layer = 1; layer <= grid_.layout.ghosts; ++layer) {
      if (!same(edge - inwards * layer, edge)) return 0;
    }
    if (!is_at_rest(edge)) return 0;
    while (known < grid_.points && same(edge + inwards * known, edge)) ++known;
    return known;
  }

  const LaneGrid<Real>& grid_;
  int leading_ = 0;
  int trailing_ = 0;
};

}  // namespace shocksweep
