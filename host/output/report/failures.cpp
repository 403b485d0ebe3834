// The report's "What failed".
#include <fmt/core.h>
#include "output/report/sections.hpp"

#include <algorithm>
#include <set>

#include "base/util/thinned.hpp"
#include "study/checks/failure.hpp"
#include "sweep/summary/reduction.hpp"

namespace shocksweep {
namespace {

/// The values that a key takes in these rows: all of a few, or else their range. Empty if that is no less
/// than it takes in the whole sweep.
std::string narrowed_key(const Column& column, const std::vector<std::size_t>& rows) {
  constexpr std::size_t most_named = 4;
  const auto gather = [&](std::set<double>& values, double value) {
    if (!std::isnan(value)) values.insert(value);
    if (values.size() > most_named + 1 && column.kind != Column::Kind::label)
      values.erase(std::next(values.begin()));
  };
  std::set<double> some;
  std::set<double> all;
  for (const std::size_t row : rows) gather(some, column.values[row]);
  for (const double value : column.values) gather(all, value);
  if (some.empty()) return "";
  const auto text_of = [&](double value) {
    return column.kind == Column::Kind::real ? fmt::format("{:.4g}", value)
                                             : to_text(cell_json(column, value)).substr(0, 80);
  };
  const bool is_range = some.size() > most_named && column.kind != Column::Kind::label;
  const bool is_unset_elsewhere =
      std::ranges::any_of(column.values, [](double value) { return std::isnan(value); });
  const bool is_whole =
      is_range ? *some.begin() == *all.begin() && *some.rbegin() == *all.rbegin() : some == all;
  if (is_whole && !is_unset_elsewhere) return "";
  if (is_range)
    return fmt::format("{} {} to {}", column.name, text_of(*some.begin()), text_of(*some.rbegin()));
  Names texts;
  for (const double value : thinned(Numbers(some.begin(), some.end()), 2 * most_named))
    texts.push_back(text_of(value));
  return column.name + " " + join(texts) + (texts.size() < some.size() ? " and others" : "");
}

}  // namespace

Json make_failures(const StoredResults& results) {
  const Column* status = results.find("status");
  const Column* causes = results.find("failure_cause");
  std::map<std::string, std::vector<std::size_t>> by_cause;
  for (std::size_t row = 0; row < results.size(); ++row) {
    if (results.ok(row)) continue;
    // Older files, and analyses of stability, may give only a status.
    const Column& named = causes != nullptr && !std::isnan(causes->values[row]) ? *causes : *status;
    by_cause[cell_at(named, row)].push_back(row);
  }
  std::vector<Json> failures;
  for (const auto& [cause, rows] : by_cause) {
    std::map<std::string, std::int64_t> counts;
    for (const std::size_t row : rows) ++counts[cell_at(*status, row)];
    Names ends;
    for (const auto& [name, count] : counts)
      ends.push_back(counts.size() == 1 ? name : fmt::format("{} {}", count, name));
    Names where;
    for (const Column& column : results.columns) {
      if (column.role != Column::Role::key && column.name != "cells") continue;
      if (std::string text = narrowed_key(column, rows); !text.empty()) where.push_back(std::move(text));
    }
    const int known = index_of(failure_cause_names(), cause);
    failures.push_back({{"cause", known < 0 ? Json() : Json(cause)},
                        {"cases", rows.size()},
                        {"status", join(ends)},
                        {"only with", where.empty() ? Json() : Json(join(where, "; "))},
                        {"first case", cell_at(results.columns[0], rows[0])},
                        {"advice", known < 0 ? Json() : Json(general_advice(static_cast<Cause>(known)))}});
  }
  std::ranges::stable_sort(failures, std::greater(),
                           [](const Json& one) { return one["cases"].get<std::size_t>(); });
  return failures;
}

}  // namespace shocksweep
