// Turns the fields of a case into its outcome, on the host.
#pragma once

#include "analysis/growth.hpp"
#include "engine/backend/backend.hpp"
#include "model/exact/discontinuities.hpp"

namespace shocksweep {

/// The exact solution of a problem at one time.
struct ExactState {
  Numbers values;  ///< On the grid, [variable][point]; empty if the problem has no exact solution.
  std::optional<std::vector<Discontinuity>> discontinuities;

  /// Keeps the memory of the values.
  void assign(const Case& job, double t);
};

/// For a case that has stopped at `clock`; `exact` is at that time.
FigureInputs figure_inputs(const Case& job, const Clock& clock, const ExactState& exact);

/// The same, but for the value at the probe and the shock to follow: for a back end that finds those itself.
FigureInputs inputs_without_exact(const Case& job);

/// Keeps the last exact state, which neighbouring cases often share.
class ExactSamples {
 public:
  const ExactState& at(const Case& job, double t);

 private:
  std::shared_ptr<const Problem> problem_;
  std::shared_ptr<const ExactSolution> reference_;
  double t_ = missing;
  ExactState state_;
};

/// What a case that has kept its fields was measured against, [variable][point]; empty if nothing.
Numbers exact_values(const Case& job);

/// Stores a case's `outputs`, [field][point], as its final fields.
void keep_fields(Case& job, const double* outputs);
/// Stores them as its snapshot number `index`, unless its `clock` has failed. Any earlier one
/// that it lacks is NaN.
void keep_snapshot(Case& job, const Request& request, std::size_t index, const Clock& clock,
                   const double* outputs);

class Measurer {
 public:
  Numbers fields;  ///< The caller puts a case's conserved fields here. Each call overwrites them.

  void record_snapshot(Case& job, const Request& request, std::size_t index, const Clock& clock);
  /// For a case that is over.
  void measure(Case& job, const Request& request, const Clock& clock);

 private:
  void make_outputs(const Problem& problem);

  ExactSamples exact_;
  GrowthBounds bounds_;
  Numbers wave_speeds_;
};

/// It has no faces yet, and so finds nothing.
ShockSearch empty_shock_search(const Case& job);

/// For a case that has stopped at `clock`. `known` is as `exact_discontinuities` gives it.
ShockSearch plan_shock_search(const Case& job, const Clock& clock,
                              const std::optional<std::vector<Discontinuity>>& known);

}  // namespace shocksweep
