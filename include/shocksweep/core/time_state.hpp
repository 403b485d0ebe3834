// The arithmetic that a Clock does at every step. `Number` is double, or a SIMD pack of doubles
// that keeps the time of several cases at once.
#pragma once

#include "shocksweep/core/reduction.hpp"

namespace shocksweep {

/// The settings that every step reads.
template <class Number>
struct StepControl {
  Number dx{0};
  Number stats_from{0};
  Number cfl{0};
  Number lambda{0};             ///< 0: follow `cfl`.
  Number size_limit{infinity};  ///< A larger value means that the case has diverged.
  Number initial_high{0};
  Number inlet_speed{0};  ///< Of a state that only ghosts hold, which no reduction sees.

  bool operator==(const StepControl&) const = default;

  [[nodiscard]] SHOCKSWEEP_POINT auto bounds(const GridReduction<Number>& reduction) const {
    return reduction.high <= size_limit && -reduction.low <= size_limit && reduction.speed < Number(infinity);
  }
};

/// The time and the running statistics of a case.
template <class Number>
struct TimeState {
  Number t{0};
  Number t_rounding{0};  ///< The error of that sum. Without it, long runs end in a spurious tiny step.
  Number speed{0};
  Number lambda{0};
  Number previous_lambda{0};
  Number slack{0};  ///< Two times that are closer than this count as one.
  Number max_courant{0};
  Number counted_steps{0};
  Number overshoot_sum{0};
  Number switched_sum{0};
  Number most_switched{0};  ///< In any one step, counted or not.
  Number fallbacks{0};
  Number inflow{0};
  Number previous_inflow{0};

  SHOCKSWEEP_POINT void set_speed(const StepControl<Number>& control,
                                  const GridReduction<Number>& reduction) {
    speed = max(control.inlet_speed, reduction.speed);
  }

  /// lambda = dt/dx: the fixed one, or cfl/speed. 0 if it follows `cfl` and no wave moves.
  [[nodiscard]] SHOCKSWEEP_POINT Number next_lambda(const StepControl<Number>& control) const {
    return select(control.lambda > Number(0), control.lambda, control.cfl * reciprocal_or_zero(speed));
  }

  SHOCKSWEEP_POINT static Number slack_of(const Number& dt, const Number& stop) {
    return Number(1e-6) * min(dt, stop);
  }

  /// Begins a step, and moves `t` to its end by compensated summation (Kahan 1965).
  SHOCKSWEEP_POINT void move_on(const Number& next, const Number& dt) {
    previous_lambda = lambda;
    lambda = next;
    max_courant = max(lambda * speed, max_courant);
    const Number increment = dt - t_rounding;
    const Number sum = t + increment;
    t_rounding = (sum - t) - increment;
    t = sum;
  }

  /// Whether more than rounding parts `t` from `stop`.
  [[nodiscard]] SHOCKSWEEP_POINT auto is_apart_from(const Number& stop) const {
    return abs(t - stop) > Number(1e-15) * stop;
  }

  /// Adds a finished step to the statistics. A scheme that `leaps` builds on the step before.
  SHOCKSWEEP_POINT void count(const StepControl<Number>& control, bool leaps,
                              const GridReduction<Number>& reduction) {
    Number base = inflow;
    if (leaps) base = previous_inflow;
    previous_inflow = inflow;
    inflow = base + reduction.inflow;
    fallbacks = fallbacks + reduction.fallbacks;
    most_switched = max(reduction.switched, most_switched);
    const Number zero(0);
    const auto counts = t >= control.stats_from - slack;
    counted_steps = counted_steps + select(counts, Number(1), zero);
    overshoot_sum = overshoot_sum + select(counts, max(reduction.high - control.initial_high, zero), zero);
    switched_sum = switched_sum + select(counts, reduction.switched, zero);
  }
};

}  // namespace shocksweep
