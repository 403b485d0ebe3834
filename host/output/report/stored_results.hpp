// A results file, read back.
#pragma once

#include "base/util/file.hpp"
#include "sweep/summary/reduction.hpp"

namespace shocksweep {

struct StoredResults {
  Json overview;
  Columns columns;  ///< With their values; none if only the summary was kept.

  [[nodiscard]] std::size_t size() const { return columns.empty() ? 0 : columns[0].values.size(); }
  /// Null if there is no such column.
  [[nodiscard]] const Column* find(std::string_view name) const;
  [[nodiscard]] bool ok(std::size_t row) const { return columns[status].values[row] == 0; }
  /// Its number, keys and grid, as the summary gives a case.
  [[nodiscard]] Json case_in(std::size_t row) const;
  /// What the reduction reports of these rows.
  [[nodiscard]] Json reduced_by(Reduction& reduction) const;
  [[nodiscard]] bool is_stability() const { return overview["run"].value("command", "run") == "stability"; }

  int status = -1;  ///< The index of that column, whose first label is "ok".
};

inline Json cell_at(const Column& column, std::size_t row) { return cell_json(column, column.values[row]); }
inline bool has_values(const Column& column) {
  return std::ranges::any_of(column.values, [](double value) { return !std::isnan(value); });
}

/// Throws InputError.
StoredResults results_of(Json overview, Columns columns);

/// From .json, or from .jsonl or .csv with the summary file beside it. Throws InputError.
StoredResults read_results(const Path& path);

}  // namespace shocksweep
