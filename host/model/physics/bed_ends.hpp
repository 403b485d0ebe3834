// The ghost cells at a boundary of a bed where the config gives no values. docs/physics.md has the rules.
#pragma once

#include "model/problem/problem.hpp"

namespace shocksweep {

struct BedEnd {
  double fall = 0;           ///< The bed's drop from each ghost cell to the next, outwards.
  bool is_fed_lake = false;  ///< End::backwater then holds the ghost cells' level.
  bool is_held = false;      ///< The ghost cells keep the initial state.
  /// With zero-order extrapolation nothing fixes the incoming characteristic, so any error that the last
  /// cell's faces put into it would grow. Those faces then take the flux of a bed step, which puts in none.
  bool needs_exact_waves = false;
  bool can_dam = false;  ///< Friction slows the water there, and no slope drives it out.
};

/// `side` 0 is the left. The physics must have its bed.
BedEnd bed_end(const Problem& problem, const Physics& physics, int side);

}  // namespace shocksweep
