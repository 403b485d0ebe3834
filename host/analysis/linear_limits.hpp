// Checks the cases of `run` against the linear analysis of their schemes.
#pragma once

#include "analysis/linear_model.hpp"
#include "analysis/memo.hpp"

namespace shocksweep {

/// Safe to use from several threads.
class LinearLimits {
 public:
  /// Why the case's Courant number, or its theta, lies outside the limits as it starts; else empty.
  std::string courant_problem(const Case& job);
  std::string theta_problem(const Case& job);

  bool has_unstable_theta(const Case& job);
  /// Whether its scheme, which is no stencil, amplifies a wave at this Courant number.
  bool grows(const Case& job, double courant);
  /// If so, no shorter step would help.
  bool grows_at_any_step(const Case& job);

  // For a case that has run.
  bool ran_above_limit(const Case& job);
  /// Whether its step is above the limit for waves that are `speed_up` times as fast as those of its data.
  bool starts_above_limit(const Case& job, double speed_up = 1);

 private:
  static bool fails_von_neumann(const Case& job, double courant);
  bool is_bracketed_by_stable(const Case& job, double courant);
  bool blend_grows(const Case& job);
  std::pair<double, double> theta_interval(const std::string& partner, double courant, int delta);
  std::pair<double, double> theta_interval(const Case& job);

  Memo<LinearModel, double> limits_{100};
  Memo<std::pair<LinearModel, double>, bool> verdicts_{20000}, brackets_{20000}, blends_{20000};
  Memo<std::tuple<std::string, double, int>, std::pair<double, double>> intervals_{20000};
  Memo<std::tuple<const std::string*, Numbers, std::vector<int>>, std::pair<double, double>> joint_intervals_{
      1000};
};

}  // namespace shocksweep
