// A solution at one time that is known at points alone: from a fine run, or from a file.
#pragma once

#include "model/problem/problem.hpp"

namespace shocksweep {

/// Where the problem's shock metrics may find a jump. `values` are its variables at `x`, one after another.
Brackets jumps_of_samples(const Problem& problem, const Numbers& x, const Numbers& values);

/// The fields of a run, variable after variable; empty if it failed.
struct RunFields {
  const Problem& problem;
  const Numbers& values;
};

/// `half` is the same run on half as many cells. It gives the solution's own error, and shows which fronts
/// are jumps that the scheme has smeared; those are made sharp again.
ExactSolution solution_from_runs(const RunFields& fine, const RunFields& half);

}  // namespace shocksweep
