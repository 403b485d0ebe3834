// `summary`: the statistics of every figure, for each group.
#include "base/util/resources.hpp"
#include "sweep/summary/reduction.hpp"
#include "sweep/summary/statistics.hpp"

namespace shocksweep {
namespace {

class GroupStatistics final : public Reduction {
 public:
  GroupStatistics(const Columns& columns, ColumnList keys)
      : columns_(columns),
        figures_(columns_where(columns_,
                               [](const Column& column) {
                                 return column.role == Column::Role::figure &&
                                        column.kind != Column::Kind::label;
                               })),
        groups_(std::move(keys)) {}

  explicit GroupStatistics(const Study& study) : GroupStatistics(study.columns(), group_columns(study)) {
    const double groups = count_combinations(study, groups_.columns());
    const double members = static_cast<double>(study.sweep().size()) / groups;
    constexpr double capacity = QuantileSketch::capacity;
    const double kept = members < capacity ? members : capacity * (1 + std::log2(members / capacity));
    // Most of it is the JSON document that reports or saves the groups.
    require_memory(groups * static_cast<double>(figures_.size()) * (1500 + 40 * kept),
                   "the groups of \"group_by\"", "group by fewer keys");
  }

  [[nodiscard]] std::string name() const override { return "summary"; }

  void add(Row row, Standing standing) override {
    const std::size_t group = groups_.find_or_add(row);
    count(group, {1, standing > Standing::unstable ? 1 : 0, standing == Standing::unstable ? 1 : 0});
    for (std::size_t i = 0; i < figures_.size() && is_ok(standing); ++i) {
      const double value = row[figures_[i]];
      if (std::isfinite(value))
        statistics_[group * figures_.size() + i].add(value, static_cast<std::int64_t>(row[0]));
    }
  }

  [[nodiscard]] std::unique_ptr<Reduction> make_part() const override {
    return std::make_unique<GroupStatistics>(columns_, groups_.columns());
  }

  void close() override {
    for (Statistics& statistics : statistics_) statistics.sketch.sort();
  }

  void absorb(const Reduction& reduction) override {
    const auto& part = dynamic_cast<const GroupStatistics&>(reduction);
    for (std::size_t its = 0; its < part.counts_.size(); ++its) {
      const std::size_t group = groups_.find_or_add(part.groups_, its);
      count(group, part.counts_[its]);
      for (std::size_t i = 0; i < figures_.size(); ++i)
        statistics_[group * figures_.size() + i].add(part.statistics_[its * figures_.size() + i]);
    }
  }

  [[nodiscard]] Json report() const override {
    Json list = Json::array();
    for (std::size_t group = 0; group < counts_.size(); ++group) {
      Json& entry = list.emplace_back(Json::object());
      groups_.put_keys(entry, columns_, group);
      entry["count"] = counts_[group].cases;
      entry["failed"] = counts_[group].failed;
      if (find_column(columns_, "steps") >= 0) entry["unstable"] = counts_[group].unstable;  // Of runs alone.
      for (std::size_t i = 0; i < figures_.size(); ++i) {
        entry[columns_[figures_[i]].name] = statistics_[group * figures_.size() + i].report();
      }
    }
    return list;
  }

  [[nodiscard]] Json save() const override {
    Json counts = Json::array();
    for (const Counts& one : counts_) counts.push_back({one.cases, one.failed, one.unstable});
    return {{"groups", groups_.save()}, {"counts", counts}, {"statistics", statistics_}};
  }

  void restore(const Json& saved) override {
    groups_.restore(saved.at("groups"));
    // The first three formats count no unstable cases.
    for (const Json& one : saved.at("counts"))
      counts_.push_back({one.at(0), one.at(1), one.size() > 2 ? one.at(2).get<std::int64_t>() : 0});
    saved.at("statistics").get_to(statistics_);
  }

 private:
  struct Counts {
    std::int64_t cases = 0, failed = 0, unstable = 0;
  };

  void count(std::size_t group, const Counts& more) {
    if (group == counts_.size()) {
      counts_.emplace_back();
      statistics_.resize(statistics_.size() + figures_.size());
    }
    counts_[group].cases += more.cases;
    counts_[group].failed += more.failed;
    counts_[group].unstable += more.unstable;
  }

  const Columns& columns_;
  ColumnList figures_;
  RowGroups groups_;
  std::vector<Counts> counts_;
  std::vector<Statistics> statistics_;  // [group][figure].
};

}  // namespace

std::unique_ptr<Reduction> make_group_statistics(const Study& study) {
  return std::make_unique<GroupStatistics>(study);
}

}  // namespace shocksweep
