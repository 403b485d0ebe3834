// The time loop's decisions for one case: how long the next step is, when to stop, and the
// running statistics. Always in double, whatever the precision of the fields.
#pragma once

#include <cstdint>

#include "shocksweep/core/boundary.hpp"
#include "shocksweep/core/tally.hpp"

namespace shocksweep {

enum class Status : std::uint8_t { ok, diverged, nonphysical, step_limit };

/// What the cases of a batch share, besides the equation, the scheme and the precision.
struct Layout {
  Extent extent;
  SchemeOptions options;
  bool scalar = true;
  bool leaps = false;
  bool marks_walls = false;
  int ghosts = 1;  ///< Layers on each side.

  bool operator==(const Layout&) const = default;
};

/// The numbers that may differ between the cases of a batch.
struct CaseSettings {
  double dx = 0;
  double t_end = 0;
  double stats_from = 0;
  double cfl = 0;
  double lambda = 0;  ///< 0: follow `cfl`.
  double weight = 0;
  double threshold = infinity;
  double size_limit = infinity;  ///< A larger value means that the case has diverged.
  double initial_high = 0;
  std::int64_t max_steps = 0;
  int start = 0;
  int delta = 0;
  bool skip_last_step = false;

  bool operator==(const CaseSettings&) const = default;
};

struct Clock {
  CaseSettings settings;
  Status status = Status::ok;
  std::int64_t steps = 0;
  std::int64_t counted_steps = 0;
  double t = 0;
  double t_rounding = 0;  ///< Kahan's correction: without it, long runs gain a sliver of a step.
  double speed = 0;
  double lambda = 0;
  double previous_lambda = 0;
  double slack = 0;
  double max_courant = 0;
  double overshoot_sum = 0;
  double switched_sum = 0;
  double inflow = 0;
  double previous_inflow = 0;

  /// Takes in the state of the grid.
  template <class Real>
  SHOCKSWEEP_POINT void inspect(const Layout& layout, const Tally<Real>& tally) {
    speed = tally.speed;
    if (!layout.scalar && tally.low < 0) {
      status = Status::nonphysical;
    } else if (!(tally.high <= settings.size_limit && -tally.low <= settings.size_limit &&
                 speed < infinity)) {
      status = Status::diverged;
    }
  }

  /// Chooses the next step towards the time `stop` and moves `t` to its end. False if there is none.
  SHOCKSWEEP_POINT bool plan(double stop) {
    if (status != Status::ok) return false;
    const double next = settings.lambda > 0 ? settings.lambda : settings.cfl * reciprocal_or_zero(speed);
    if (next == 0) {  // No wave moves.
      t = stop;
      return false;
    }
    const double dt = next * settings.dx;
    const double left = stop - t;
    slack = 1e-6 * min(dt, stop);
    const bool passes_stop = dt > left + slack;
    if (left <= slack || (passes_stop && settings.skip_last_step && stop == settings.t_end)) return false;
    if (steps >= settings.max_steps) {
      status = Status::step_limit;
      return false;
    }
    previous_lambda = lambda;
    lambda = passes_stop ? left / settings.dx : next;
    max_courant = max(lambda * speed, max_courant);
    const double increment = dt - t_rounding;
    const double sum = t + increment;
    const bool lands = passes_stop || abs(sum - stop) <= 1e-15 * stop;
    t_rounding = lands ? 0 : (sum - t) - increment;
    t = lands ? stop : sum;
    return true;
  }

  /// The planned step. `steepest` is read by the max-gradient switch alone.
  template <class Real>
  [[nodiscard]] SHOCKSWEEP_POINT Step<Real> step(const Layout& layout, int steepest, int origin = 0) const {
    const Extent& extent = layout.extent;
    int mark = nowhere;
    int second_mark = nowhere;
    if (layout.options.switches_by_index()) {
      mark = layout.options.rule == SwitchRule::trajectory ? trajectory(extent) : steepest;
      // The last face of a ring is also its first, and must have the same flux.
      if (extent.periodic() && mark == extent.points - 1) second_mark = -1;
    } else if (layout.marks_walls) {
      if (extent.left == Boundary::wall) mark = -1;
      if (extent.right == Boundary::wall) second_mark = extent.points - 1;
    }
    return {Real(lambda),        Real(previous_lambda),     Real(settings.weight), Real(settings.threshold),
            Real(mark - origin), Real(second_mark - origin)};
  }

  /// Closes the planned step, given the tally of the new grid.
  template <class Real>
  SHOCKSWEEP_POINT void record(const Layout& layout, const Tally<Real>& tally) {
    ++steps;
    const double base = layout.leaps ? previous_inflow : inflow;
    previous_inflow = inflow;
    inflow = base + tally.inflow;
    if (t >= settings.stats_from - slack) {
      ++counted_steps;
      overshoot_sum += max(tally.high - settings.initial_high, 0.0);
      switched_sum += tally.switched;
    }
    inspect(layout, tally);
  }

 private:
  [[nodiscard]] SHOCKSWEEP_POINT int trajectory(const Extent& extent) const {
    std::int64_t index = settings.start + steps * settings.delta;
    if (extent.periodic()) index = (index % extent.points + extent.points) % extent.points;
    return index >= 0 && index < extent.points ? static_cast<int>(index) : nowhere;
  }
};

}  // namespace shocksweep
