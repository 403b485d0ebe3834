// All the reductions of a sweep, and its totals.
#pragma once

#include "sweep/summary/reduction.hpp"

namespace shocksweep {

class Search;

class Summary {
 public:
  /// Throws InputError.
  explicit Summary(const Study& study);

  /// Does the work that needs no earlier rows. Safe to call from several threads, also during `add`.
  void prepare(RowBlock& block) const;
  /// For prepared blocks, in case order.
  void add(const RowBlock& block);
  [[nodiscard]] const Totals& totals() const { return totals_; }
  /// Null unless the rows so far choose the cases to come.
  [[nodiscard]] Search* search() const { return search_; }
  /// An object with a member for each reduction, once all rows are in.
  Json report();

  [[nodiscard]] Json save() const;
  void restore(const Json& saved);

 private:
  /// One for each reduction; null where that has no parts.
  using Parts = std::vector<std::shared_ptr<Reduction>>;

  [[nodiscard]] Parts empty_parts() const;
  void add_rows(Reduction& reduction, const RowBlock& block, std::int64_t begin, std::int64_t end) const;
  void absorb(const Parts& parts);
  void close_open_parts();

  Parts open_;
  int status_column_;
  Search* search_ = nullptr;
  Totals totals_;
  std::vector<std::unique_ptr<Reduction>> reductions_;
};

}  // namespace shocksweep
