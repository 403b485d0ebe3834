// Checks the cases of `run` against the linear analysis of their schemes.
#pragma once

#include "backend/backend.hpp"
#include "stability/memo.hpp"
#include "stencil/stencil.hpp"

namespace shocksweep {

/// Safe to use from several threads.
class LinearLimits {
 public:
  /// Why the case's Courant number, or its theta, lies outside the limits as it starts; else empty.
  std::string courant_problem(const Case& job);
  std::string theta_problem(const Case& job);

  /// For a case that has run.
  bool ran_above_limit(const Case& job);

 private:
  using Parameters = std::array<double, max_step_parameters>;
  /// What decides the linear scheme that a case is, away from its switch.
  using Model = std::tuple<const SchemeEntry*, Parameters, int, int, Integrator>;

  static Model model_of(const Case& job);
  static bool is_seen_to_grow(const Case& job, double courant);
  bool lies_among_stable_cases(const Case& job, double courant);
  bool grows(const Case& job, double courant);
  std::pair<double, double> theta_interval(const std::string& partner, double courant, int delta);

  Memo<Model, double> limits_{100};
  Memo<std::pair<Model, double>, bool> verdicts_{20000}, surroundings_{20000};
  Memo<std::tuple<std::string, double, int>, std::pair<double, double>> intervals_{20000};
};

}  // namespace shocksweep
