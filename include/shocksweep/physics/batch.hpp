// What the kernel of a balance law is given. A group is the cases in the lanes of one `Real`.
#pragma once

#include <cstddef>

#include "shocksweep/physics/step_control.hpp"

namespace shocksweep {

/// Where a group keeps what, counted in `Real`s. Every array is [point][number], with ghosts on both sides.
struct BalanceShape {
  static constexpr int ghosts = 9;  ///< For the widest scheme, with a fallback.
  static constexpr int work_arrays = 7;

  int points = 0;
  int variables = 0;
  int constants = 0;  ///< Of the equation, then of the physics, and last the depth below which water is dry.
  int fields = 0;     ///< Of x, that the formulas read.
  int geometry = 0;   ///< Numbers that describe the bed, the duct or the interface at a point.

  [[nodiscard]] SHOCKSWEEP_POINT std::size_t array(int width) const {
    return static_cast<std::size_t>(points + 2 * ghosts) * width;
  }

  // The given data: constants, the initial state, fields and geometry.
  [[nodiscard]] SHOCKSWEEP_POINT std::size_t fields_at() const { return constants + array(variables); }
  [[nodiscard]] SHOCKSWEEP_POINT std::size_t geometry_at() const { return fields_at() + array(fields); }
  [[nodiscard]] SHOCKSWEEP_POINT std::size_t given_size() const { return geometry_at() + array(geometry); }
  /// All that one step leaves to the next: u, what sources have added to its first variable, and diffusion's
  /// rate.
  [[nodiscard]] SHOCKSWEEP_POINT std::size_t state_size() const { return array(2 * variables + 1); }
  [[nodiscard]] SHOCKSWEEP_POINT std::size_t work_size() const { return array(work_arrays * variables + 1); }
  /// With `states` copies of the state.
  [[nodiscard]] SHOCKSWEEP_POINT std::size_t total_size(int states) const {
    return given_size() + states * state_size() + work_size();
  }
};

/// Each array has the groups one after the other.
struct BalanceBatch {
  Layout layout;
  BalanceShape shape;
  Leg leg;
  int budget;  ///< Passes over the grid, after which the kernel returns.

  BalanceClock* clocks;
  const void* given;
  void* state;
  void* work;
};

struct BalanceKernel {
  int lanes;
  void (*march)(const BalanceBatch&);  ///< The first group.
};

}  // namespace shocksweep
