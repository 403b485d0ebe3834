// `convergence`: the observed order log(e_coarse/e_fine)/log(dx_coarse/dx_fine) between successive grids.
#include "sweep/summary/reduction.hpp"

namespace shocksweep {
namespace {

constexpr double most_series = 1000;

/// Cases that differ in the grid alone form a series. If that makes too many, `group_by` does.
ColumnList series_columns(const Study& study) {
  ColumnList keys =
      swept_columns(study.sweep(), study.columns(), [](const Setting& one) { return !one.axis.scattered(); });
  if (count_combinations(study, keys) <= most_series) return keys;
  keys = group_columns(study);
  std::erase_if(keys, [&](int column) { return study.columns()[column].role == Column::Role::grid; });
  return keys;
}

class Convergence final : public Reduction {
 public:
  explicit Convergence(const Study& study)
      : columns_(study.columns()),
        errors_(columns_where(columns_,
                              [](const Column& column) {
                                return column.name.starts_with("error_") || column.name == "probe_error";
                              })),
        dx_(find_column(columns_, "dx")),
        groups_(series_columns(study)) {}

  [[nodiscard]] std::string name() const override { return "convergence"; }

  void add(Row row, Standing standing) override {
    const std::size_t group = groups_.find_or_add(row);
    series_.resize(std::max(series_.size(), group + 1));
    if (!is_ok(standing)) return;
    std::vector<LogSum>& sums = series_[group][-row[dx_]];
    sums.resize(errors_.size());
    for (std::size_t i = 0; i < errors_.size(); ++i) {
      if (!(row[errors_[i]] > 0)) continue;
      sums[i].first += std::log(row[errors_[i]]);
      ++sums[i].second;
    }
  }

  [[nodiscard]] Json report() const override {
    Json list = Json::array();
    for (std::size_t group = 0; group < series_.size(); ++group) {
      Json entry = Json::object();
      groups_.put_keys(entry, columns_, group);
      for (const auto& [minus_dx, sums] : series_[group]) entry["dx"].push_back(-minus_dx);
      bool any = false;
      for (std::size_t i = 0; i < errors_.size() && series_[group].size() > 1; ++i) {
        Json errors = report_error(series_[group], i);
        any = any || !errors.is_null();
        if (!errors.is_null()) entry[columns_[errors_[i]].name] = std::move(errors);
      }
      if (any) list.push_back(std::move(entry));
    }
    return list;
  }

  [[nodiscard]] Json save() const override { return {{"groups", groups_.save()}, {"series", series_}}; }

  void restore(const Json& saved) override {
    groups_.restore(saved.at("groups"));
    saved.at("series").get_to(series_);
  }

 private:
  using LogSum = std::pair<double, double>;              // The sum of log(error), and the count.
  using Series = std::map<double, std::vector<LogSum>>;  // By -dx: coarse to fine.

  /// The geometric mean on each grid, and the slopes between them. Null if no grid has this error.
  static Json report_error(const Series& series, std::size_t error) {
    Json values = Json::array();
    Json orders = Json::array();
    double coarser_log = missing;
    double coarser_minus_dx = missing;
    bool any = false;
    for (const auto& [minus_dx, sums] : series) {
      const double log = sums[error].second > 0 ? sums[error].first / sums[error].second : missing;
      if (!values.empty()) orders.push_back((coarser_log - log) / std::log(coarser_minus_dx / minus_dx));
      values.push_back(std::exp(log));
      any = any || !std::isnan(log);
      coarser_log = log;
      coarser_minus_dx = minus_dx;
    }
    return any ? Json{{"values", values}, {"orders", orders}} : Json();
  }

  const Columns& columns_;
  ColumnList errors_;
  int dx_;
  RowGroups groups_;
  std::vector<Series> series_;
};

}  // namespace

std::unique_ptr<Reduction> make_convergence(const Study& study) {
  const Sweep& sweep = study.sweep();
  // A mean over a search's candidates converges to nothing.
  if (sweep.is_search() || !(sweep.is_swept("cells") || sweep.is_swept("dx"))) return nullptr;
  return std::make_unique<Convergence>(study);
}

}  // namespace shocksweep
