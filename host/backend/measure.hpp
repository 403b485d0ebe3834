// Turns the fields of a case into its outcome, on the host.
#pragma once

#include "backend/backend.hpp"

namespace shocksweep {

/// For a case that has stopped at time `t`.
Gauge gauge_of(const Case& job, double t);

/// The exact solution on a problem's grid. Keeps the last one, which neighbouring cases often share.
class ExactSamples {
 public:
  /// [variable][point]; empty if the problem has no exact solution.
  const Numbers& at(const std::shared_ptr<const Problem>& problem, double t);

 private:
  std::shared_ptr<const Problem> problem_;
  double t_ = missing;
  Numbers values_;
};

/// Stores the primitive `fields` of a case that ended leg `leg` well, if the request wants them.
void keep_fields(Case& job, const Request& request, int leg, const double* fields);

class Measurer {
 public:
  /// Call when the clock has refused a step. `fields` are conserved, and are overwritten.
  /// True if the case is over; false if it must march on to the next leg.
  bool end_leg(Case& job, const Request& request, int leg, const Clock& clock, Numbers& fields);

 private:
  ExactSamples exact_;
};

}  // namespace shocksweep
