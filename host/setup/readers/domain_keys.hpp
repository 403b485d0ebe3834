// From the keys of a case to the boundaries and the grid of its problem. Both throw InputError.
#pragma once

#include "setup/files/tabulated.hpp"
#include "setup/readers/problem_keys.hpp"

namespace shocksweep {

/// The problem must have its equation.
void read_boundaries(ProblemKeys& keys, Problem& problem);
/// It must have its boundaries. `table` is its initial data, if those come from a file or an array.
void read_grid(ProblemKeys& keys, const Tabulated* table, Problem& problem);

}  // namespace shocksweep
