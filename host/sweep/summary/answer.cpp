// `answer`: for each problem and grid, the best stable settings, where stability ends, and where the shock
// is.
#include <algorithm>

#include "shocksweep/core/shock.hpp"
#include "sweep/summary/reduction.hpp"
#include "sweep/summary/statistics.hpp"

namespace shocksweep {

static void to_json(Json& json, const Range& range) { json = {range.low, range.high}; }
static void from_json(const Json& json, Range& range) { read_array(json, range.low, range.high); }

namespace {

constexpr double most_answered_problems = 24;
constexpr double most_answered_groups = 1000;
constexpr double most_edge_lines = 4096;

/// What each column is to the answer.
struct AnswerColumns {
  ColumnList group;     ///< The problem and the grid.
  ColumnList numbers;   ///< The settings that are numbers.
  int along = -1;       ///< The one of those that the edge is given in; -1 if there is no edge to give.
  ColumnList crossing;  ///< The other settings; each combination makes a line in the direction `along`.
  ColumnList figures;   ///< That have a best value.
  int location, error_cells, dx;
};

AnswerColumns choose_answer_columns(const Study& study) {
  const Columns& columns = study.columns();
  const Sweep& sweep = study.sweep();
  const auto keys = [&](const auto& wanted) { return swept_columns(sweep, columns, wanted); };
  const auto is_of_problem = [&](const Setting& one) { return tells_problems_apart(sweep, one); };
  const ColumnList grid{find_column(columns, "cells"), find_column(columns, "dx")};
  ColumnList problem = keys([&](const Setting& one) { return is_of_problem(one) && !one.axis.scattered(); });
  // A sweep over nothing but a number of the problem, or over many, asks about all its values together.
  const bool pools =
      count_combinations(study, problem) > most_answered_problems ||
      count_combinations(study, concatenated(problem, grid)) == static_cast<double>(sweep.size());
  if (pools) problem = keys([&](const Setting& one) { return is_of_problem(one) && !one.numeric(); });

  AnswerColumns chosen{
      .group = concatenated(problem, grid),
      .numbers = keys([&](const Setting& one) { return one.numeric() && (pools || !is_of_problem(one)); }),
      .crossing = keys([&](const Setting& one) { return !one.axis.scattered(); }),
      .figures = rankable_columns(columns),
      .location = find_column(columns, "shock_location"),
      .error_cells = find_column(columns, "shock_error_cells"),
      .dx = grid[1]};
  if (chosen.numbers.empty()) return chosen;
  chosen.along = chosen.numbers.front();
  for (const char* name : {"theta", "dt", "lambda", "cfl"}) {
    if (std::ranges::count(chosen.numbers, find_column(columns, name)) > 0)
      chosen.along = find_column(columns, name);
  }
  std::erase_if(chosen.crossing, [&](int column) {
    return column == chosen.along || std::ranges::count(problem, column) > 0;
  });
  const auto has_too_many_lines = [&] {
    return count_combinations(study, concatenated(chosen.group, chosen.crossing)) > most_edge_lines;
  };
  if (has_too_many_lines())
    std::erase_if(chosen.crossing,
                  [&](int column) { return std::ranges::count(chosen.numbers, column) > 0; });
  if (has_too_many_lines()) chosen.along = -1;
  return chosen;
}

/// The cases that differ in one setting alone.
struct EdgeLine {
  std::size_t group = 0;
  Range stable;
  double first_unstable = infinity;
};

struct AnswerGroup {
  std::array<std::int64_t, standing_count> counts{};
  std::vector<Numbers> best;  ///< A row for each figure; empty if no stable case has it.
  std::vector<Range> stable;  ///< For each of the numbers.
  Moments location, error, error_cells;
};

class SweepAnswer final : public Reduction {
 public:
  SweepAnswer(const Columns& columns, AnswerColumns chosen)
      : columns_(columns),
        chosen_(std::move(chosen)),
        group_keys_(chosen_.group),
        line_keys_(concatenated(chosen_.group, chosen_.crossing)) {}

  [[nodiscard]] std::string name() const override { return "answer"; }

  void add(Row row, Standing standing) override {
    const std::size_t number = group_keys_.find_or_add(row);
    AnswerGroup& group = group_at(number);
    ++group.counts.at(static_cast<std::size_t>(standing));
    if (chosen_.along >= 0 && !std::isnan(row[chosen_.along]) && standing != Standing::cut_short) {
      EdgeLine& line = line_at(line_keys_.find_or_add(row), number);
      if (standing == Standing::stable) {
        line.stable.add(row[chosen_.along]);
      } else {
        line.first_unstable = std::min(line.first_unstable, row[chosen_.along]);
      }
    }
    if (standing != Standing::stable) return;
    for (std::size_t i = 0; i < chosen_.figures.size(); ++i)
      keep_if_better(columns_, chosen_.figures[i], row, group.best[i]);
    for (std::size_t i = 0; i < chosen_.numbers.size(); ++i) {
      if (!std::isnan(row[chosen_.numbers[i]])) group.stable[i].add(row[chosen_.numbers[i]]);
    }
    if (!std::isnan(row[chosen_.location])) group.location.add(row[chosen_.location]);
    if (const double cells = row[chosen_.error_cells]; !std::isnan(cells)) {
      group.error.add(cells * row[chosen_.dx]);
      group.error_cells.add(cells);
    }
  }

  [[nodiscard]] std::unique_ptr<Reduction> make_part() const override {
    return std::make_unique<SweepAnswer>(columns_, chosen_);
  }

  void absorb(const Reduction& reduction) override {
    const auto& part = dynamic_cast<const SweepAnswer&>(reduction);
    std::vector<std::size_t> numbers;
    for (const AnswerGroup& later : part.groups_) {
      numbers.push_back(group_keys_.find_or_add(part.group_keys_, numbers.size()));
      AnswerGroup& group = group_at(numbers.back());
      std::ranges::transform(group.counts, later.counts, group.counts.begin(), std::plus());
      for (std::size_t i = 0; i < later.best.size(); ++i) {
        if (!later.best[i].empty())
          keep_if_better(columns_, chosen_.figures[i], later.best[i], group.best[i]);
      }
      for (std::size_t i = 0; i < later.stable.size(); ++i)
        group.stable[i] = merge(group.stable[i], later.stable[i]);
      group.location.add(later.location);
      group.error.add(later.error);
      group.error_cells.add(later.error_cells);
    }
    for (std::size_t i = 0; i < part.lines_.size(); ++i) {
      const EdgeLine& later = part.lines_[i];
      EdgeLine& line = line_at(line_keys_.find_or_add(part.line_keys_, i), numbers[later.group]);
      line.stable = merge(line.stable, later.stable);
      line.first_unstable = std::min(line.first_unstable, later.first_unstable);
    }
  }

  [[nodiscard]] Json report() const override {
    Json list = Json::array();
    for (std::size_t number = 0; number < groups_.size(); ++number) list.push_back(report_group(number));
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      Json& edge = list[lines_[i].group]["edge"];
      if (!edge.is_null()) edge["lines"].push_back(report_line(i));
    }
    return list;
  }

  [[nodiscard]] Json save() const override {
    Json saved{{"group_keys", group_keys_.save()},
               {"line_keys", line_keys_.save()},
               {"groups", Json::array()},
               {"lines", Json::array()}};
    for (const AnswerGroup& group : groups_) {
      saved["groups"].push_back(
          {group.counts, group.best, group.stable, group.location, group.error, group.error_cells});
    }
    for (const EdgeLine& line : lines_)
      saved["lines"].push_back({line.group, line.stable.low, line.stable.high, line.first_unstable});
    return saved;
  }

  void restore(const Json& saved) override {
    group_keys_.restore(saved.at("group_keys"));
    line_keys_.restore(saved.at("line_keys"));
    for (const Json& parts : saved.at("groups")) {
      AnswerGroup& group = groups_.emplace_back();
      read_array(parts, group.counts, group.best, group.stable, group.location, group.error,
                 group.error_cells);
    }
    for (const Json& line : saved.at("lines"))
      lines_.push_back({line.at(0), {line.at(1), line.at(2)}, line.at(3)});
  }

 private:
  AnswerGroup& group_at(std::size_t number) {
    if (number == groups_.size()) {
      groups_.emplace_back().best.resize(chosen_.figures.size());
      groups_.back().stable.resize(chosen_.numbers.size());
    }
    return groups_[number];
  }

  EdgeLine& line_at(std::size_t number, std::size_t group) {
    if (number == lines_.size()) lines_.emplace_back().group = group;
    return lines_[number];
  }

  static Json report_shock(const AnswerGroup& group) {
    if (group.location.count == 0) return nullptr;
    const bool has_error = group.error.count > 0;
    const auto if_known = [&](double value) { return has_error ? Json(value) : Json(); };
    return {{"count", group.location.count},
            {"mean", group.location.mean},
            {"std", group.location.deviation()},
            {"mean_error", if_known(group.error.mean)},
            {"rms_error", if_known(std::hypot(group.error.mean, group.error.deviation()))},
            {"rms_error_cells", if_known(std::hypot(group.error_cells.mean, group.error_cells.deviation()))}};
  }

  [[nodiscard]] Json report_group(std::size_t number) const {
    const AnswerGroup& group = groups_[number];
    const auto count = [&](Standing standing) { return group.counts.at(static_cast<std::size_t>(standing)); };
    using enum Standing;
    const std::int64_t not_stable = count(linearly_unstable) + count(unstable) + count(failed);
    Json entry{{"for", Json::object()},
               {"count", count(stable) + not_stable + count(cut_short)},
               {"stable", count(stable)},
               {"linearly_unstable", count(linearly_unstable)},
               {"unstable", count(unstable)},
               {"failed", count(failed) + count(cut_short)},
               {"best", Json::object()},
               {"stable_range", Json::object()},
               {"edge", nullptr},
               {"shock_location", report_shock(group)}};
    group_keys_.put_keys(entry["for"], columns_, number);
    for (std::size_t i = 0; i < chosen_.figures.size(); ++i) {
      const int figure = chosen_.figures[i];
      if (!group.best[i].empty())
        entry["best"][columns_[figure].name] = describe_case(columns_, group.best[i], {figure});
    }
    for (std::size_t i = 0; i < chosen_.numbers.size(); ++i) {
      const Column& key = columns_[chosen_.numbers[i]];
      const auto [low, high] = group.stable[i];
      if (low <= high) entry["stable_range"][key.name] = {cell_json(key, low), cell_json(key, high)};
    }
    if (chosen_.along >= 0 && count(stable) > 0 && not_stable > 0)
      entry["edge"] = {{"along", columns_[chosen_.along].name}, {"lines", Json::array()}};
    return entry;
  }

  [[nodiscard]] Json report_line(std::size_t number) const {
    Json keys = Json::object();
    line_keys_.put_keys(keys, columns_, number);
    for (const int column : chosen_.group) keys.erase(columns_[column].name);
    const Column& along = columns_[chosen_.along];
    const EdgeLine& line = lines_[number];
    return {{"at", keys},
            {"stable_from", cell_json(along, line.stable.low)},
            {"stable_to", cell_json(along, line.stable.high)},
            {"first_unstable", cell_json(along, line.first_unstable)}};
  }

  const Columns& columns_;
  AnswerColumns chosen_;
  RowGroups group_keys_, line_keys_;
  std::vector<AnswerGroup> groups_;
  std::vector<EdgeLine> lines_;
};

}  // namespace

std::unique_ptr<Reduction> make_answer(const Study& study) {
  if (study.command() != "run") return nullptr;
  AnswerColumns chosen = choose_answer_columns(study);
  if (count_combinations(study, chosen.group) > most_answered_groups) return nullptr;
  return std::make_unique<SweepAnswer>(study.columns(), std::move(chosen));
}

}  // namespace shocksweep
