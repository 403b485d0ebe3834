// The best cases among those that compete: on one problem and grid, and linearly stable.
#include <algorithm>
#include <numeric>
#include "output/report/sections.hpp"

#include "output/report/plot_data.hpp"
#include "sweep/summary/reduction.hpp"

namespace shocksweep {
namespace {

using RowNumbers = std::vector<std::size_t>;

constexpr std::size_t most_groups = 24;

/// The keys that pass the test, and the grid if `with_grid` and no search moves it.
ColumnList key_columns(const StoredResults& results, const Rerun& rerun, bool with_grid,
                       const std::function<bool(const Setting&)>& wanted) {
  const auto setting_of = [&](const std::string& name) {
    return rerun.study() == nullptr ? nullptr : rerun.study()->sweep().find(name);
  };
  const auto is_searched = [&](const char* name) {
    return setting_of(name) != nullptr && setting_of(name)->axis.searched();
  };
  return columns_where(results.columns, [&](const Column& column) {
    if (column.name == "cells") return with_grid && !is_searched("cells") && !is_searched("dx");
    return column.role == Column::Role::key && setting_of(column.name) != nullptr &&
           wanted(*setting_of(column.name));
  });
}

/// The ok rows among `rows`, split by their values in these columns.
std::vector<RowNumbers> split_rows(const StoredResults& results, const RowNumbers& rows,
                                   const ColumnList& list) {
  RowGroups numbers(list);
  std::vector<RowNumbers> groups;
  Numbers cells(results.columns.size());
  for (const std::size_t row : rows) {
    if (!results.ok(row)) continue;
    for (const int column : list) cells[column] = results.columns[column].values[row];
    const std::size_t group = numbers.find_or_add(cells);
    (group == groups.size() ? groups.emplace_back() : groups[group]).push_back(row);
  }
  return groups;
}

RowNumbers all_rows(const StoredResults& results) {
  RowNumbers rows(results.size());
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

class Ranker {
 public:
  Ranker(const StoredResults& results, const Rerun& rerun) : results_(results), rerun_(rerun) {}

  /// The first stable case by rank. If the leading ones all are unstable, the very first, marked so.
  Json best_of(RowNumbers rows, const Column& figure) {
    constexpr std::ptrdiff_t most_leaders = 400;
    std::erase_if(rows, [&](std::size_t row) { return !std::isfinite(figure.values[row]); });
    if (rows.empty()) return nullptr;
    const auto end = rows.begin() + std::min(std::ssize(rows), most_leaders);
    std::ranges::partial_sort(
        rows, end, {}, [&](std::size_t row) { return std::pair(badness(figure, figure.values[row]), row); });
    const auto stable =
        std::find_if(rows.begin(), end, [this](std::size_t row) { return !is_unstable(row); });
    const std::size_t row = stable == end ? rows.front() : *stable;
    Json entry = results_.case_in(row);
    entry[figure.name] = cell_at(figure, row);
    if (stable == end) entry["unstable"] = true;
    passed_over = passed_over || row != rows.front();
    return entry;
  }

  bool passed_over = false;

 private:
  bool is_unstable(std::size_t row) {
    const Column* courant = results_.find("max_courant");
    if (rerun_.study() == nullptr || courant == nullptr) return false;
    const auto [entry, added] = verdicts_.try_emplace(row);
    if (added)
      entry->second =
          !rerun_.study()->instability(rerun_.recall(results_.case_in(row)), courant->values[row]).empty();
    return entry->second;
  }

  const StoredResults& results_;
  const Rerun& rerun_;
  std::map<std::size_t, bool> verdicts_;
};

}  // namespace

Json make_rankings(const StoredResults& results, const Rerun& rerun) {
  if (results.overview.contains("answer")) {
    const Json& answer = results.overview["answer"];
    Json ranked = Json::array();
    bool passed_over = false;
    for (const Json& group : thinned(answer, most_groups)) {
      ranked.push_back({{"keys", group.at("for")}, {"best", group.at("best")}});
      ranked.back()["keys"].erase("dx");
      passed_over = passed_over || group.at("linearly_unstable") > 0;
    }
    return {{"groups", ranked}, {"count", answer.size()}, {"passed_over", passed_over}};
  }
  if (results.size() == 0 || results.is_stability()) {
    const Json whole{{"keys", Json::object()}, {"best", results.overview["best"]}};
    return {{"groups", Json::array({whole})}, {"count", 1}, {"passed_over", false}};
  }
  ColumnList keys = key_columns(
      results, rerun, true, [](const Setting& one) { return sets_problem(one) && !one.axis.scattered(); });
  std::vector<RowNumbers> groups = split_rows(results, all_rows(results), keys);
  // A sweep over a number of the problem asks which of its values is best.
  if (groups.size() > most_groups || groups.size() == results.size()) {
    keys = key_columns(results, rerun, true,
                       [](const Setting& one) { return sets_problem(one) && !one.numeric(); });
    groups = split_rows(results, all_rows(results), keys);
  }
  Ranker ranker(results, rerun);
  Json ranked = Json::array();
  for (const RowNumbers& rows : thinned(groups, most_groups)) {
    Json& group = ranked.emplace_back(Json{{"keys", Json::object()}, {"best", Json::object()}});
    for (const int key : keys)
      group["keys"][results.columns[key].name] = cell_at(results.columns[key], rows[0]);
    for (const Column& figure : results.columns) {
      Json best = figure.goal == Column::Goal::none ? Json() : ranker.best_of(rows, figure);
      if (!best.is_null()) group["best"][figure.name] = std::move(best);
    }
  }
  return {{"groups", ranked}, {"count", groups.size()}, {"passed_over", ranker.passed_over}};
}

std::vector<Json> rivals_of_case(const StoredResults& results, const Rerun& rerun, const Json& anchor) {
  constexpr std::size_t most_schemes = 7;
  constexpr std::size_t most_settings = 4;
  const std::size_t own = anchor.at("case");
  if (rerun.run_study() == nullptr || own >= results.size()) return {};
  RowNumbers rows = all_rows(results);
  const auto is_of_problem = [&](const Setting& one) {
    return tells_problems_apart(rerun.study()->sweep(), one);
  };
  for (const int column : key_columns(results, rerun, true, is_of_problem)) {
    const Numbers& values = results.columns[column].values;
    std::erase_if(rows, [&](std::size_t row) {
      return values[row] != values[own] && !(std::isnan(values[row]) && std::isnan(values[own]));
    });
  }
  const std::vector<RowNumbers> schemes = split_rows(
      results, rows, key_columns(results, rerun, false, [](const Setting& one) { return !one.numeric(); }));
  std::vector<Json> rivals;
  if (schemes.size() == 1) {
    rivals.push_back(anchor);
    for (const std::size_t row : thinned(schemes[0], most_settings)) {
      if (row != own) rivals.push_back(results.case_in(row));
    }
    return rivals;
  }
  Ranker ranker(results, rerun);
  const Column* error = results.find("error_l1");
  for (const RowNumbers& scheme : thinned(schemes, most_schemes)) {
    const Json best = error == nullptr ? Json() : ranker.best_of(scheme, *error);
    rivals.push_back(best.is_null() ? results.case_in(scheme[0]) : best);
  }
  return rivals;
}

}  // namespace shocksweep
