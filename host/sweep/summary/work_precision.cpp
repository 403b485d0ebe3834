// `work_precision`: the errors of each scheme on each grid, and what they cost.
#include "sweep/summary/reduction.hpp"

#include <algorithm>
#include <array>

#include "base/util/fail.hpp"

namespace shocksweep {
namespace {

constexpr double most_compared = 100'000;
constexpr double most_timed = 1000;
constexpr double most_full_series = 24;
constexpr std::array compared_errors{"error_l1", "error_l2", "error_linf"};

class WorkPrecision final : public Reduction {
 public:
  WorkPrecision(const Study& study, const Columns& columns)
      : study_(study),
        columns_(columns),
        problem_(keys_where(sets_problem)),
        settings_(keys_where([](const Setting& setting) { return !sets_problem(setting); })),
        series_(count(settings_) <= most_full_series ? settings_ : keys_where([](const Setting& setting) {
          return !sets_problem(setting) && !setting.numeric();
        })),
        grid_{find_column(columns, "cells"), find_column(columns, "dx")},
        groups_(with_problem_and_grid(settings_)) {
    for (const char* name : {compared_errors[0], compared_errors[1], compared_errors[2], "steps"})
      averaged_.push_back(find_column(columns, name));
  }

  [[nodiscard]] bool is_affordable() const {
    return count(groups_.columns()) <= most_compared && count(with_problem_and_grid(series_)) <= most_timed;
  }

  [[nodiscard]] std::string name() const override { return "work_precision"; }

  /// Cases that differ in their draws alone make one point, with their geometric mean.
  void add(Row row, Standing standing) override {
    if (!is_ok(standing) || !(row[averaged_[0]] > 0)) return;
    const std::size_t group = groups_.find_or_add(row);
    if (group == firsts_.size()) {
      firsts_.emplace_back(row.begin(), row.end());
      sums_.emplace_back(averaged_.size() + 1);
    }
    for (std::size_t i = 0; i < averaged_.size(); ++i)
      sums_[group][i] += std::log(row[averaged_[i]] / firsts_[group][averaged_[i]]);
    ++sums_[group].back();
  }

  /// Where a series has several settings on a grid, the most accurate of the stable ones stands for them.
  [[nodiscard]] Json report() const override {
    RowGroups places(with_problem_and_grid(series_));
    std::vector<std::vector<std::size_t>> rivals;
    for (std::size_t group = 0; group < firsts_.size(); ++group) {
      const std::size_t place = places.find_or_add(firsts_[group]);
      (place == rivals.size() ? rivals.emplace_back() : rivals[place]).push_back(group);
    }
    Json points = Json::array();
    for (std::vector<std::size_t>& groups : rivals) {
      std::ranges::stable_sort(groups, {}, [this](std::size_t group) { return mean(group, 0); });
      const auto stable = std::ranges::find_if(groups, [this](std::size_t group) {
        const Row row = firsts_[group];
        return study_
            .instability(static_cast<std::int64_t>(row[0]), row[find_column(columns_, "max_courant")])
            .empty();
      });
      if (stable != groups.end()) points.push_back(point_of(*stable));
    }
    return points;
  }

  [[nodiscard]] Json save() const override {
    return {{"groups", groups_.save()}, {"firsts", firsts_}, {"sums", sums_}};
  }

  void restore(const Json& saved) override {
    groups_.restore(saved.at("groups"));
    saved.at("firsts").get_to(firsts_);
    saved.at("sums").get_to(sums_);
  }

 private:
  [[nodiscard]] ColumnList keys_where(bool (*wanted)(const Setting&)) const {
    return swept_columns(study_.sweep(), columns_,
                         [&](const Setting& one) { return !one.axis.scattered() && wanted(one); });
  }

  [[nodiscard]] ColumnList with_problem_and_grid(const ColumnList& keys) const {
    return concatenated(concatenated(problem_, keys), grid_);
  }

  [[nodiscard]] double count(const ColumnList& list) const {
    ColumnList of_study;
    for (const int column : list) of_study.push_back(find_column(study_.columns(), columns_[column].name));
    return count_combinations(study_, of_study);
  }

  [[nodiscard]] double mean(std::size_t group, std::size_t i) const {
    const double first = firsts_[group][averaged_[i]];
    return first == 0 ? 0 : first * std::exp(sums_[group][i] / sums_[group].back());
  }

  [[nodiscard]] Json point_of(std::size_t group) const {
    const Row row = firsts_[group];
    Json point{{"for", Json::object()}, {"series", Json::object()}};
    put_cells(point["for"], columns_, problem_, row);
    put_cells(point["series"], columns_, series_, row);
    put_cells(point, columns_, concatenated(concatenated({0}, settings_), grid_), row);
    for (std::size_t i = 0; i < averaged_.size(); ++i) point[columns_[averaged_[i]].name] = mean(group, i);
    return point;
  }

  const Study& study_;
  const Columns& columns_;
  ColumnList problem_, settings_, series_, grid_, averaged_;
  RowGroups groups_;
  std::vector<Numbers> firsts_;  ///< The first row of each group.
  std::vector<Numbers> sums_;  ///< Of the logarithms of each figure over its first value; last, their count.
};

}  // namespace

std::unique_ptr<Reduction> make_work_precision_of(const Study& study, const Columns& columns) {
  auto reduction = std::make_unique<WorkPrecision>(study, columns);
  return reduction->is_affordable() && !study.sweep().is_search() ? std::move(reduction) : nullptr;
}

std::unique_ptr<Reduction> make_work_precision(const Study& study) {
  if (!study.sweep().options().flag("work_precision")) return nullptr;
  if (study.sweep().is_search())
    reject("\"work_precision\" is for `run`; run the settings that the search finds");
  auto reduction = make_work_precision_of(study, study.columns());
  if (!reduction) {
    reject(
        "\"work_precision\" compares at most {} settings, and times at most {} problems, schemes and grids "
        "together; sweep fewer",
        with_commas(most_compared), with_commas(most_timed));
  }
  return reduction;
}

void add_costs(Json& points, Workload& workload, const std::function<void()>& between) {
  // The least of several interleaved timings, so that a burst of load does not bias a few points.
  constexpr int passes = 3;
  constexpr double long_seconds = 0.1;
  for (int pass = 0; pass < passes; ++pass) {
    for (Json& point : points) {
      const double least = pass == 0 ? infinity : point["seconds"].get<double>();
      between();
      if (pass == 0 || least < long_seconds)
        point["seconds"] = std::min(least, workload.seconds_for(point.at("case")));
    }
  }
  for (Json& point : points) {
    point["cheapest"] = std::ranges::none_of(points, [&](const Json& other) {
      return other["for"] == point["for"] && other["seconds"] < point["seconds"] &&
             other["error_l1"] <= point["error_l1"];
    });
  }
}

}  // namespace shocksweep
