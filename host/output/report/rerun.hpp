// The study that made a results file, to compute again what its rows do not hold.
#pragma once

#include "output/report/stored_results.hpp"
#include "study/run/run_study.hpp"

namespace shocksweep {

/// What a config refers to, and results do not hold.
struct RerunInputs {
  std::vector<Path> folders;  ///< Where its files may be.
  OwnHeaders headers;
  Profiles profiles = {};
};

/// Functions take a case as `StoredResults::case_in` gives it, and throw InputError.
class Rerun {
 public:
  Rerun(const StoredResults& results, const RerunInputs& inputs);

  /// Null if it cannot be made again.
  [[nodiscard]] Study* study() const { return study_.get(); }
  /// Null also for an analysis of stability.
  [[nodiscard]] RunStudy* run_study() const { return dynamic_cast<RunStudy*>(study_.get()); }
  /// What the page leaves out, and why; empty if nothing.
  std::string note;

  /// Makes the study know the values that a search gave the case. Returns its number.
  [[nodiscard]] std::int64_t recall(const Json& stored) const;
  [[nodiscard]] Case make_case(const Json& stored) const;
  /// On the CPU, keeping the fields. False if that would take too long.
  bool solve(std::span<Case> cases);
  /// Null if it failed or would take too long.
  const Case* solved(const Json& stored);

 private:
  std::unique_ptr<Study> study_;
  Backends backends_;
  std::map<std::int64_t, Case> solved_;
  double updates_ = 0;
};

}  // namespace shocksweep
