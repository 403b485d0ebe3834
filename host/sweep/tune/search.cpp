#include "sweep/tune/search.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "base/util/hash.hpp"

namespace shocksweep {
namespace {

constexpr std::size_t most_rows_of_candidate = 40;

/// About as many members as generations, in whole vectors of lanes.
std::int64_t population_for(const Sweep& sweep) {
  constexpr double most_members = 2048;
  const std::int64_t candidates = sweep.size() / sweep.suite();
  return 8 * std::max<std::int64_t>(std::lround(std::min(0.9 * std::sqrt(candidates), most_members) / 8), 1);
}

/// A GPU's sums differ from the CPU's in their last digits, which must not steer the search.
double to_ten_digits(double value) {
  int exponent = 0;
  const double fraction = std::frexp(value, &exponent);
  return std::ldexp(std::round(fraction * 0x1p33), exponent - 33);
}

}  // namespace

std::array<double, 3> Search::Score::rank() const {
  return {failures, to_ten_digits(violation), to_ten_digits(objective)};
}

Search::Search(const Study& study)
    : study_(study),
      sweep_(study.sweep()),
      columns_(study.columns()),
      unknowns_(sweep_.unknowns()),
      objective_(sweep_),
      values_(sweep_),
      population_(population_for(sweep_)),
      first_trials_(first_generation(population_, unknowns_.size(), split_mix(sweep_.seed(), 0))),
      numbers_(group_columns(study)) {
  objective_.bind(columns_);
  const auto moves_grid = [](const Setting* unknown) {
    return index_of({"cells", "dx", "x_min", "x_max"}, unknown->name) >= 0;
  };
  for (const int column : numbers_.columns()) {
    if (columns_[column].role == Column::Role::grid && std::ranges::any_of(unknowns_, moves_grid))
      reject("\"group_by\" cannot hold \"{}\", which the search changes", columns_[column].name);
  }
  // Each case of a generation has its values in memory.
  constexpr double most_values = 2e8;
  if (static_cast<double>(population_ * sweep_.suite() * std::ssize(unknowns_)) > most_values)
    reject("the axes make {} cases for each candidate, which is too many to search over",
           with_commas(static_cast<double>(sweep_.suite())));
}

Numbers Search::values_at(const Numbers& point) const {
  Numbers values(point.size());
  for (std::size_t k = 0; k < point.size(); ++k) values[k] = unknowns_[k]->axis.along(point[k]);
  return values;
}

std::int64_t Search::release_cases() {
  const std::int64_t generation = candidate() / population_;
  const std::int64_t end = std::min((generation + 1) * population_ * sweep_.suite(), sweep_.size());
  for (std::size_t k = 0; k < unknowns_.size(); ++k) {
    Trials& trials = *unknowns_[k]->trials = {done_, {}};
    for (std::int64_t index = done_; index < end; ++index) {
      const Points& points =
          generation == 0 ? first_trials_ : groups_[group_of_[index % sweep_.suite()]].trials;
      trials.values.push_back(unknowns_[k]->axis.along(points[index / sweep_.suite() % population_][k]));
    }
  }
  return end;
}

void Search::add(Row row, Standing standing) {
  if (candidate() == 0) {
    group_of_.push_back(numbers_.find_or_add(row));
    if (group_of_.back() == groups_.size())
      groups_.push_back({first_trials_, first_trials_, std::vector<Score>(population_)});
  }
  tally(groups_[group_of_[done_ % sweep_.suite()]], row, is_ok(standing));
  const bool ends_candidate = (done_ + 1) % sweep_.suite() == 0;
  for (std::size_t i = 0; ends_candidate && i < groups_.size(); ++i) {
    close_candidate(groups_[i]);
    if ((candidate() + 1) % population_ == 0) close_generation(groups_[i], candidate() / population_);
  }
  ++done_;
}

void Search::tally(Group& group, Row row, bool ok) {
  if (group.rows.size() < most_rows_of_candidate) group.rows.emplace_back(row.begin(), row.end());
  values_.select(done_);
  const Objective::Verdict verdict = ok ? objective_.judge(row, values_) : Objective::Verdict();
  Score& sum = group.tally;
  ++group.cases;
  if (std::isnan(verdict.value)) {
    ++sum.failures;
    if (ok)
      group.null_figure =
          fmt::format("\"{}\" has no value in case {} ({})", verdict.null_name, done_, values_.describe());
    return;
  }
  sum.violation += verdict.violation;
  // A running geometric mean, which for one case is its very value.
  const double count = group.cases - sum.failures;
  if (count > 1 && std::min(sum.objective, verdict.value) < 0) {
    reject(
        "\"minimize\" is {:.6g} in a case near {}, but the geometric mean over a suite takes no negative "
        "values; add a constant, or use abs or exp",
        std::min(sum.objective, verdict.value), done_);
  }
  sum.objective = count == 1 ? verdict.value
                             : std::pow(sum.objective, 1 - 1 / count) * std::pow(verdict.value, 1 / count);
}

void Search::close_candidate(Group& group) {
  const std::size_t member = candidate() % population_;
  const Score score = std::exchange(group.tally, {0});
  group.cases = 0;
  // A tie goes to the newcomer, which lets the members drift across a plateau.
  if (score.rank() <= group.scores[member].rank()) {
    group.scores[member] = score;
    group.members[member] = group.trials[member];
  }
  if (score.rank() < group.best.rank()) {
    group.best = score;
    group.best_point = group.trials[member];
    group.best_rows = group.rows;
    if (score.is_feasible()) group.progress.push_back({static_cast<double>(done_ + 1), score.objective});
  }
  group.rows.clear();
}

void Search::close_generation(Group& group, std::int64_t generation) {
  if (generation == 0 && group.best.failures > 0 && group.null_figure.starts_with("\"error_")) {
    reject(
        "none of the first {} candidates could be judged: {}. Errors need an exact solution, or a "
        "\"reference\"",
        population_, group.null_figure);
  }
  group.trials = trial_generation(group.members, split_mix(sweep_.seed(), generation + 1));
}

Json Search::report_group(std::size_t number) const {
  const Group& group = groups_[number];
  Json entry = Json::object();
  numbers_.put_keys(entry, columns_, number);
  const Numbers values = values_at(group.best_point);
  const bool is_found = group.best.is_feasible();
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Column column{"", unknowns_[k]->axis.whole ? Column::Kind::integer : Column::Kind::real};
    entry[unknowns_[k]->name] = cell_json(column, is_found ? values[k] : missing);
  }
  entry["objective"] = is_found ? Json(group.best.objective) : Json();
  entry["cases"] = Json::array();
  const ColumnList all = columns_where(columns_, [](const Column& /*column*/) { return true; });
  for (const Numbers& row : group.best_rows)
    put_cells(entry["cases"].emplace_back(Json::object()), columns_, all, row);
  entry["progress"] = Json::array();
  for (const Numbers& step : group.progress)
    entry["progress"].push_back({static_cast<std::int64_t>(step[0]), step[1]});
  return entry;
}

Json Search::report() const {
  Json list = Json::array();
  for (std::size_t number = 0; number < groups_.size(); ++number) list.push_back(report_group(number));
  return list;
}

std::string Search::group_label(std::size_t number) const {
  Json keys = Json::object();
  numbers_.put_keys(keys, columns_, number);
  return keys.empty() ? "" : " for " + to_text(keys);
}

std::vector<Notice> Search::closing_notices() const {
  std::vector<Notice> notices;
  const auto warn = [&](Notice::Kind kind, const std::string& text) {
    constexpr std::size_t most_notices = 10;
    if (notices.size() < most_notices) notices.push_back({kind, text});
  };
  for (std::size_t number = 0; number < groups_.size(); ++number) {
    const Group& group = groups_[number];
    const std::string label = group_label(number);
    if (!group.best.is_feasible()) {
      const std::string cause = group.best.failures == 0 ? "no candidate met \"subject_to\" in all its cases"
                                : group.null_figure.empty() ? "every candidate had a case that failed"
                                                            : group.null_figure;
      warn(Notice::Kind::setup,
           fmt::format("nothing was found{}: {}. The nearest candidate starts at case {}", label, cause,
                       group.best_rows[0][0]));
      continue;
    }
    for (const Numbers& row : group.best_rows) {
      const auto index = static_cast<std::int64_t>(row[0]);
      sweep_.recall(index, values_at(group.best_point));
      const std::string reason = study_.instability(index, row[find_column(columns_, "max_courant")]);
      if (reason.empty()) continue;
      warn(Notice::Kind::stability,
           fmt::format("the settings found{} are linearly unstable in case {}: {}", label, index, reason));
      break;
    }
  }
  return notices;
}

Json Search::save() const {
  Json groups = Json::array();
  for (const Group& group : groups_) {
    groups.push_back({group.members, group.trials, group.scores, group.tally, group.cases, group.rows,
                      group.best, group.best_point, group.best_rows, group.progress, group.null_figure});
  }
  return {{"done", done_}, {"numbers", numbers_.save()}, {"group_of", group_of_}, {"groups", groups}};
}

void Search::restore(const Json& saved) {
  done_ = saved.at("done");
  numbers_.restore(saved.at("numbers"));
  saved.at("group_of").get_to(group_of_);
  for (const Json& parts : saved.at("groups")) {
    Group& group = groups_.emplace_back();
    read_array(parts, group.members, group.trials, group.scores, group.tally, group.cases, group.rows,
               group.best, group.best_point, group.best_rows, group.progress, group.null_figure);
  }
}

}  // namespace shocksweep
