// The time loop's decisions for one case: how long the next step is, when to stop, and the
// running statistics. Always in double, whatever the precision of the fields.
#pragma once

#include <cstdint>

#include "shocksweep/core/boundary.hpp"
#include "shocksweep/core/time_state.hpp"

namespace shocksweep {

/// Stored files hold these numbers. No clock is `unstable`: that is a verdict on the final fields.
enum class Status : std::uint8_t { ok, diverged, nonphysical, step_limit, unstable };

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
struct CaseSettings : StepControl<double> {
  double t_end = 0;
  double parameters[max_step_parameters] = {};  ///< Of the scheme.
  double threshold = infinity;
  double vacuum = -infinity;
  std::int64_t max_steps = 0;
  int start = 0;
  int delta = 0;
  bool skip_last_step = false;

  bool operator==(const CaseSettings&) const = default;
};

/// A part of a run. The run itself pauses before the step that would pass a snapshot's time, and a copy of it
/// stops on that time.
struct Leg {
  double stop = infinity;   ///< A step is shortened to land on this, or on `t_end` if that comes first.
  double pause = infinity;  ///< A step that would pass this is refused, and the clock stays as it is.

  [[nodiscard]] SHOCKSWEEP_POINT bool is_on_copy() const { return stop < infinity; }
};

struct Clock : TimeState<double> {
  CaseSettings settings;
  Status status = Status::ok;
  std::int64_t steps = 0;

  /// Takes in the state of the grid.
  template <class Real>
  SHOCKSWEEP_POINT void inspect(const Layout& layout, const GridReduction<Real>& reduction) {
    set_speed(settings, widened(reduction));
    if (!layout.scalar && reduction.low < 0) {
      status = Status::nonphysical;
    } else if (!settings.bounds(widened(reduction))) {
      status = Status::diverged;
    }
  }

  /// Chooses the leg's next step, and moves `t` to its end. False if there is none.
  SHOCKSWEEP_POINT bool plan(const Leg& leg) {
    const double next = next_lambda(settings);
    return !pauses(leg, next) && plan(stop_of(leg), next, leg.is_on_copy());
  }

  [[nodiscard]] SHOCKSWEEP_POINT double stop_of(const Leg& leg) const {
    return min(leg.stop, settings.t_end);
  }

  /// Whether a run that ended at the leg's pause would not take a whole step of the `next` lambda.
  [[nodiscard]] SHOCKSWEEP_POINT bool pauses(const Leg& leg, double next) const {
    if (!(leg.pause < infinity)) return false;
    const double dt = next * settings.dx;
    return next == 0 || dt > leg.pause - t + slack_of(dt, leg.pause);
  }

  /// As `plan(leg)` with no pause, for a caller that has chosen the `next` lambda. `must_land` overrides
  /// `skip_last_step`.
  SHOCKSWEEP_POINT bool plan(double stop, double next, bool must_land = false) {
    if (status != Status::ok) return false;
    if (next == 0) {  // No wave moves.
      t = stop;
      return false;
    }
    const double dt = next * settings.dx;
    const double left = stop - t;
    slack = slack_of(dt, stop);
    const bool passes_stop = dt > left + slack;
    const bool skips = passes_stop && settings.skip_last_step && stop == settings.t_end && !must_land;
    if (left <= slack || skips) return false;
    if (steps >= settings.max_steps) {
      status = Status::step_limit;
      return false;
    }
    if (passes_stop) next = left / settings.dx;
    move_on(next, dt);
    if (passes_stop || !is_apart_from(stop)) {
      t = stop;
      t_rounding = 0;
    }
    return true;
  }

  /// The planned step. `steepest` is read by the max-gradient switch alone.
  template <class Real>
  [[nodiscard]] SHOCKSWEEP_POINT Step<Real> step(const Layout& layout, int steepest) const {
    const Extent& extent = layout.extent;
    int mark = nowhere;
    int second_mark = nowhere;
    if (layout.options.switches_by_index()) {
      mark = layout.options.rule == SwitchRule::trajectory ? trajectory(extent) : steepest;
      // A face near one end of a ring is also a face beyond the other, and must have the same flux.
      if (extent.periodic() && mark != nowhere)
        second_mark = mark + (2 * mark + 1 < extent.points ? extent.points : -extent.points);
    } else if (layout.marks_walls) {
      if (extent.left == Boundary::wall) mark = -1;
      if (extent.right == Boundary::wall) second_mark = extent.points - 1;
    }
    Step<Real> planned{Real(lambda),
                       Real(previous_lambda),
                       Real(settings.threshold),
                       Real(mark),
                       Real(second_mark),
                       Real(settings.vacuum),
                       {},
                       Real(0)};
    SHOCKSWEEP_UNROLL
    for (int k = 0; k < max_step_parameters; ++k) planned.parameters[k] = Real(settings.parameters[k]);
    return planned;
  }

  /// Closes the planned step, given the reduction of the new grid.
  template <class Real>
  SHOCKSWEEP_POINT void record(const Layout& layout, const GridReduction<Real>& reduction) {
    ++steps;
    count(settings, layout.leaps, widened(reduction));
    inspect(layout, reduction);
  }

 private:
  template <class Real>
  SHOCKSWEEP_POINT static GridReduction<double> widened(const GridReduction<Real>& reduction) {
    return {reduction.low,      reduction.high,      reduction.speed,
            reduction.switched, reduction.fallbacks, reduction.inflow};
  }

  [[nodiscard]] SHOCKSWEEP_POINT int trajectory(const Extent& extent) const {
    std::int64_t index = settings.start + steps * settings.delta;
    if (extent.periodic()) index = (index % extent.points + extent.points) % extent.points;
    return index >= 0 && index < extent.points ? static_cast<int>(index) : nowhere;
  }
};

}  // namespace shocksweep
