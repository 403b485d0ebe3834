// What `run` tells its user about the cases of a sweep: each topic once, and before the sweep if it can.
#pragma once

#include <set>

#include "analysis/linear_limits.hpp"
#include "input/config/case_values.hpp"
#include "sweep/scheduler/rows.hpp"

namespace shocksweep {

class CaseChecks {
 public:
  explicit CaseChecks(const Sweep& sweep);

  /// For each case that is checked before the sweep. Throws InputError.
  void before(const Case& job, const CaseValues& values, std::vector<Notice>& notices);

  struct Finding {
    Standing standing;
    int cause = -1;  ///< A Cause, unless the case is ok.
  };
  /// For each case that has run. Counts what befell it. Safe to call from several threads.
  Finding after(const Case& job, Totals& totals) const;

  /// Why a case that has run is linearly unstable; empty if it is not.
  [[nodiscard]] std::string instability(const Case& job) const;

  [[nodiscard]] std::vector<Notice> closing(const Totals& totals) const;

 private:
  [[nodiscard]] bool has_idle_switch(const Case& job) const;

  const Sweep& sweep_;
  bool tunes_switch_;
  Slot reference_file_{sweep_, "reference.file"};
  std::string basic_;  ///< What its hybrids are with the switch off.
  mutable LinearLimits limits_;
  std::set<std::string, std::less<>> told_;
  std::pair<std::shared_ptr<const Problem>, Precision> last_inspected_;
  int problems_inspected_ = 0;
  double points_left_to_inspect_ = 1e4;  ///< Sampling data again must not delay a sweep of many problems.
};

}  // namespace shocksweep
