// `minimize` and `subject_to`, evaluated on rows.
#pragma once

#include "input/config/case_values.hpp"
#include "input/formula/syntax_tree.hpp"
#include "sweep/scheduler/rows.hpp"

namespace shocksweep {

class Objective {
 public:
  struct Verdict {
    double value = missing;
    double violation = 0;  ///< 0 if the conditions hold, and else the greater the further they are from it.
    std::string null_name = {};  ///< What they read that is null; there is then no value.
  };

  /// Throws InputError, also if the sweep has these keys and no search, or the reverse.
  explicit Objective(const Sweep& sweep);

  /// Of the parameters that the formulas read.
  [[nodiscard]] std::vector<int> parameter_slots() const;
  /// Must come before `judge`. Throws InputError.
  void bind(const Columns& columns);
  /// `values` have selected the case of the row.
  [[nodiscard]] Verdict judge(Row row, const CaseValues& values) const;

 private:
  const Sweep& sweep_;
  Names names_;               ///< The inputs of all formulas.
  std::vector<int> columns_;  ///< For each name; -1 for a parameter.
  std::vector<int> slots_;    ///< For each name: the sweep's setting, if it is a parameter.
  SyntaxTree minimized_;
  std::vector<SyntaxTree> conditions_;  ///< Each gives its own value, and then those of all its nodes.
};

}  // namespace shocksweep
