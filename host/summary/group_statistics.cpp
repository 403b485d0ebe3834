// `summary`: the statistics of every figure, for each group.
#include "summary/reduction.hpp"
#include "summary/statistics.hpp"
#include "util/resources.hpp"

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

  void add(Row row, bool ok) override {
    const std::size_t group = groups_.find_or_add(row);
    count(group, 1, ok ? 0 : 1);
    for (std::size_t i = 0; i < figures_.size() && ok; ++i) {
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
      count(group, part.counts_[its].first, part.counts_[its].second);
      for (std::size_t i = 0; i < figures_.size(); ++i)
        statistics_[group * figures_.size() + i].add(part.statistics_[its * figures_.size() + i]);
    }
  }

  [[nodiscard]] Json report() const override {
    Json list = Json::array();
    for (std::size_t group = 0; group < counts_.size(); ++group) {
      Json& entry = list.emplace_back(Json::object());
      groups_.put_keys(entry, columns_, group);
      entry["count"] = counts_[group].first;
      entry["failed"] = counts_[group].second;
      for (std::size_t i = 0; i < figures_.size(); ++i) {
        entry[columns_[figures_[i]].name] = statistics_[group * figures_.size() + i].report();
      }
    }
    return list;
  }

  [[nodiscard]] Json save() const override {
    return {{"groups", groups_.save()}, {"counts", counts_}, {"statistics", statistics_}};
  }

  void restore(const Json& saved) override {
    groups_.restore(saved.at("groups"));
    saved.at("counts").get_to(counts_);
    saved.at("statistics").get_to(statistics_);
  }

 private:
  void count(std::size_t group, std::int64_t cases, std::int64_t failed) {
    if (group == counts_.size()) {
      counts_.emplace_back();
      statistics_.resize(statistics_.size() + figures_.size());
    }
    counts_[group].first += cases;
    counts_[group].second += failed;
  }

  const Columns& columns_;
  ColumnList figures_;
  RowGroups groups_;
  std::vector<std::pair<std::int64_t, std::int64_t>> counts_;  // All cases, and those that failed.
  std::vector<Statistics> statistics_;                         // [group][figure].
};

}  // namespace

std::unique_ptr<Reduction> make_group_statistics(const Study& study) {
  return std::make_unique<GroupStatistics>(study);
}

}  // namespace shocksweep
