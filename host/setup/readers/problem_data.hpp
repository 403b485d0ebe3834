// Gives the outline of a problem its initial data and its exact solution. Reads no keys.
#pragma once

#include <array>

#include "model/physics/fourier_series.hpp"
#include "model/physics/terms.hpp"
#include "setup/files/tabulated.hpp"
#include "setup/keys/presets.hpp"

namespace shocksweep {

/// One for each variable; an absent one gives `missing`.
using Formulas = std::vector<std::optional<Expression>>;

struct RiemannProblem {
  Numbers left, right;
  double jump;
};

/// What the keys say of a problem's data.
struct DataPlan {
  NamedNumbers parameters;
  std::shared_ptr<const Medium> medium;
  std::vector<RandomField> random_fields;  ///< Those of the medium.
  const PhysicsTerms* terms = nullptr;

  // The initial data are these formulas, or else that sampler: of a table, or of two states.
  std::shared_ptr<const Formulas> initial_formulas;
  Sampler initial;
  std::shared_ptr<const Tabulated> table;
  bool has_two_states = false;
  std::array<Numbers, 2> inlets;  ///< By side: a Riemann state that lies wholly beyond a fixed boundary.
  std::optional<RiemannProblem> riemann_problem;  ///< If its solution is that of the domain.

  decltype(Preset::exact) exact_of_preset = nullptr;
  std::string warning_without_exact;
  std::shared_ptr<const Formulas> exact_formulas;
};

/// Throws InputError.
void add_data(Problem& problem, const DataPlan& plan);

}  // namespace shocksweep
