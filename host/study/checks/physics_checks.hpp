// Physics that the method cannot get right. Each check says why and names the cure, or gives an empty string.
#pragma once

#include "model/case/case.hpp"

namespace shocksweep {

// These are for a case with physics.
std::string wave_below_rounding(const Case& job);
std::string untreated_jump(const Case& job);
std::string unmatched_interface(const Case& job);

/// Of a case that has run.
struct PhysicsCheck {
  const char* topic;
  std::string (*find)(const Case&);  ///< Gives only the detail of one case.
  const char*
      warning;  ///< Of the sweep: {0} is how many cases, {1} the first, and {2} the most retries of a step.
};

/// None for a case with no physics.
std::span<const PhysicsCheck> checks_after_run(const Case& job);

/// The closing warning on a topic of `checks_after_run`; empty for any other topic.
std::string physics_warning(const std::string& topic, const std::string& share, const std::string& first);

}  // namespace shocksweep
