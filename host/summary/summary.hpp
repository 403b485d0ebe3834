// All the reductions of a sweep, and its totals.
#pragma once

#include "summary/reduction.hpp"

namespace shocksweep {

class Search;

class Summary {
 public:
  /// Throws InputError.
  explicit Summary(const Study& study);

  void add(const RowBlock& block);
  [[nodiscard]] const Totals& totals() const { return totals_; }
  /// Null unless the rows so far choose the cases to come.
  [[nodiscard]] Search* search() const { return search_; }
  /// An object with a member for each reduction.
  [[nodiscard]] Json report() const;

  [[nodiscard]] Json save() const;
  void restore(const Json& saved);

 private:
  int status_column_;
  Search* search_ = nullptr;
  Totals totals_;
  std::vector<std::unique_ptr<Reduction>> reductions_;
};

}  // namespace shocksweep
