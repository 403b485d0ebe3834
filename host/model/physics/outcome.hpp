// What a run with physics reports besides its metrics.
#pragma once

#include <cstdint>

#include "shocksweep/core/real.hpp"

namespace shocksweep {

struct BalanceOutcome {
  std::int64_t forced_steps = 0;   ///< Accepted only because their retries had run out.
  double skipped_pulse = missing;  ///< When a formula of t is briefer than the fixed step.
  double rounded_pulse = missing;  ///< When one is too brief for the precision.
  double least = infinity;         ///< Of the first variable: in any step for a scalar, and else in the last.
  double greatest = -infinity;
  double last_speed = 0;             ///< Of the fastest wave.
  double at_ends[2] = {};            ///< The first variable at the two ends, when the run is over.
  bool has_too_many_breaks = false;  ///< Its Schedule was incomplete.
};

}  // namespace shocksweep
