// The breakpoints and brief pulses of the formulas of t, so that no step passes over either.
#pragma once

#include "model/problem/problem.hpp"
#include "shocksweep/physics/step_control.hpp"

namespace shocksweep {

struct Schedule {
  std::vector<TimeWindow> windows;  ///< In order; the last has no end.
  bool is_incomplete = false;       ///< The formulas have more jumps or pulses than were followed.
  /// The least time within which a smooth part changes by a quarter of its range.
  double briefest = infinity;
  double briefest_at = 0;
  double rounded_at = missing;  ///< When a pulse is so brief that the rounding of t takes a hundredth of it.
};

/// For a problem with physics. `tolerance` is that of its step control, or 0 if its step is fixed.
Schedule schedule_of(const Problem& problem, double t_end, double tolerance, bool is_float32);

/// The length of the briefest pulse at a boundary that names all variables; infinite if there is none.
double briefest_inflow(const Problem& problem, double t_end);

}  // namespace shocksweep
