// All the reductions of a sweep, and its totals.
#pragma once

#include "summary/reduction.hpp"

namespace shocksweep {

class Summary {
 public:
  /// Throws InputError.
  explicit Summary(const Study& study);

  void add(const RowBlock& block);
  [[nodiscard]] const Totals& totals() const { return totals_; }
  /// An object with a member for each reduction.
  [[nodiscard]] Json report() const;

  [[nodiscard]] Json save() const;
  void restore(const Json& saved);

 private:
  int status_column_;
  Totals totals_;
  std::vector<std::unique_ptr<Reduction>> reductions_;
};

}  // namespace shocksweep
