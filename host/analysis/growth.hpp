// The bound from its data, such as a maximum principle, that a case must keep to be ok.
#pragma once

#include "analysis/linear_limits.hpp"
#include "model/case/case.hpp"
#include "shocksweep/core/growth.hpp"

namespace shocksweep {

struct PhysicsTerms;
struct SyntaxTree;

/// Whether one of a kernel's trees reads t.
bool varies_in_time(const PhysicsTerms& terms, const SyntaxTree& tree);

/// Keeps the last bound, which neighbouring cases often share.
class GrowthBounds {
 public:
  /// For a case that has stopped at `clock`.
  const GrowthBound& of(const Case& job, const Clock& clock);

 private:
  std::shared_ptr<const Problem> problem_;  ///< Null unless the bound depends on it and the precision alone.
  Precision precision_ = Precision::float64;
  GrowthBound bound_;
  LinearLimits limits_;
};

}  // namespace shocksweep
