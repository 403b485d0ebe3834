// A streaming reduction of the rows, such as their statistics. Rows arrive in case order, whatever ran them,
// and their parts are cut at fixed cases, so no answer depends on threads, batches, ranks or interruptions.
#pragma once

#include <map>

#include "input/config/json.hpp"
#include "sweep/scheduler/study.hpp"

namespace shocksweep {

class Reduction {
 public:
  virtual ~Reduction() = default;
  /// Its key in a results file.
  [[nodiscard]] virtual std::string name() const = 0;
  virtual void add(Row row, Standing standing) = 0;
  [[nodiscard]] virtual Json report() const = 0;
  /// All that `restore` needs to go on exactly.
  [[nodiscard]] virtual Json save() const = 0;
  virtual void restore(const Json& saved) = 0;

  /// An empty one, to take a part of the rows on any thread. Null if this one must see each row itself.
  [[nodiscard]] virtual std::unique_ptr<Reduction> make_part() const { return nullptr; }
  /// For a part that has all its rows: does what it can of the work of `absorb`.
  virtual void close() {}
  /// Takes in a closed part, whose rows follow its own.
  virtual void absorb(const Reduction& /*part*/) {}
};

// Each throws InputError for a key that is wrong, and is null if the sweep does not call for it.
std::unique_ptr<Reduction> make_group_statistics(const Study& study);
std::unique_ptr<Reduction> make_best_cases(const Study& study);
std::unique_ptr<Reduction> make_answer(const Study& study);
std::unique_ptr<Reduction> make_convergence(const Study& study);
std::unique_ptr<Reduction> make_pareto_front(const Study& study);
std::unique_ptr<Reduction> make_work_precision(const Study& study);

using ColumnList = std::vector<int>;

std::unique_ptr<Reduction> make_pareto_front_of(const Columns& columns, const ColumnList& figures);

ColumnList columns_where(const Columns& columns, const std::function<bool(const Column&)>& wanted);
/// The columns of the swept keys whose setting passes the test.
ColumnList swept_columns(const Sweep& sweep, const Columns& columns,
                         const std::function<bool(const Setting&)>& wanted);
/// The figures that have a best value.
ColumnList rankable_columns(const Columns& columns);
ColumnList concatenated(ColumnList first, const ColumnList& second);
/// The columns that the config lists under `key`, each of which must be among `allowed`.
ColumnList named_columns(const Study& study, const std::string& key, const ColumnList& allowed);
/// The columns of `group_by`.
ColumnList group_columns(const Study& study);
/// Whether a setting is part of what is asked, so that cases that differ in it do not compete.
bool sets_problem(const Setting& setting);
/// The same, but not for one of `parameters` that only the formulas of a scheme or of its step read.
bool tells_problems_apart(const Sweep& sweep, const Setting& setting);
/// An upper bound on how many different values these columns take together.
double count_combinations(const Study& study, const ColumnList& list);

Json cell_json(const Column& column, double value);
/// Adds these columns of a row to a JSON object.
void put_cells(Json& object, const Columns& columns, const ColumnList& list, Row row);

/// A figure's value as a cost: lower is better.
inline double badness(const Column& column, double value) {
  if (column.goal == Column::Goal::nearest_zero) return std::abs(value);
  return column.goal == Column::Goal::greatest ? -value : value;
}

/// Makes `row` the `best` if it has a better value of the figure, or the first.
inline void keep_if_better(const Columns& columns, int figure, Row row, std::vector<double>& best) {
  if (!std::isfinite(row[figure])) return;
  if (best.empty() || badness(columns[figure], row[figure]) < badness(columns[figure], best[figure]))
    best.assign(row.begin(), row.end());
}

/// The case's number, keys and grid, and then these figures.
Json describe_case(const Columns& columns, Row row, const ColumnList& figures);

/// Numbers the different values of some columns, in the order that they appear.
class RowGroups {
 public:
  explicit RowGroups(ColumnList list) : list_(std::move(list)) {}

  [[nodiscard]] const ColumnList& columns() const { return list_; }
  std::size_t find_or_add(Row row);
  /// The same for a group of another numbering.
  std::size_t find_or_add(const RowGroups& other, std::size_t group) { return number_of(other.keys_[group]); }
  /// Adds a group's keys to a JSON object.
  void put_keys(Json& object, const Columns& columns, std::size_t group) const;
  [[nodiscard]] Json save() const { return keys_; }
  void restore(const Json& saved);

 private:
  using Bits = std::vector<std::uint64_t>;  // NaN, for a key that is not set, does not equal itself.

  std::size_t number_of(const Bits& bits);

  ColumnList list_;
  std::vector<Bits> keys_;
  std::map<Bits, std::size_t> numbers_;
  Bits scratch_;
  std::size_t last_ = 0;
};

/// Its report has all but the seconds. `columns` are the study's, or those of its stored results.
/// Null if there would be too many points to time.
std::unique_ptr<Reduction> make_work_precision_of(const Study& study, const Columns& columns);

/// Times the points of that report, and marks the cheapest. `between` is called before each, and may throw.
void add_costs(Json& points, Workload& workload, const std::function<void()>& between);

}  // namespace shocksweep
