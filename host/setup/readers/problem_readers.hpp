// The parts of a Problem, each from its keys. All throw InputError.
#pragma once

#include "model/catalog/catalog.hpp"
#include "model/physics/terms.hpp"
#include "setup/files/input_files.hpp"
#include "setup/readers/medium_reader.hpp"

namespace shocksweep {

const EquationEntry& read_equation(ProblemKeys& keys, const Catalog& catalog, const Names& coefficients);

/// These hold for a whole sweep, and only `flux` reads them.
inline const Names flux_list_keys{"positive", "wall_negates", "primitive"};

/// The problem must have its equation.
void read_boundaries(ProblemKeys& keys, Problem& problem);
/// It must have its boundaries. `table` is its initial data, if those come from a file or an array.
void read_grid(ProblemKeys& keys, const Tabulated* table, Problem& problem);

/// Null for a bare conservation law. The problem must have its variables and its grid. All that the terms
/// read is added to the medium and to `parameters`.
const PhysicsTerms* read_physics(ProblemKeys& keys, const Catalog& catalog, const Problem& problem,
                                 MediumReader& medium, NamedNumbers& parameters);

/// Adds to the problem's notices.
ExactSolution read_reference_file(ProblemKeys& keys, const InputFiles& files, Problem& problem);

}  // namespace shocksweep
