// From the keys of a case to its Problem.
#pragma once

#include "config/case_values.hpp"
#include "problem/catalog.hpp"
#include "run/input_files.hpp"

namespace shocksweep {

/// Both throw InputError. The outline has the equation, variables and grid, but no data.
std::shared_ptr<const Problem> build_problem(CaseValues& values, const InputFiles& files,
                                             const Catalog& catalog);
std::shared_ptr<const Problem> outline_problem(CaseValues& values, const InputFiles& files,
                                               const Catalog& catalog);

}  // namespace shocksweep
