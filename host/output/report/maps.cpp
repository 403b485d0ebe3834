// Every figure over every pair of axes, binned so that any number of rows fits on a page.
#include <algorithm>
#include "output/report/sections.hpp"

#include "output/report/plot_data.hpp"
#include "sweep/summary/reduction.hpp"

namespace shocksweep {
namespace {

/// With plotly's 4.8 MB, the table and the pictures of cases, this keeps a page under 10 MB.
constexpr double byte_budget = 2.8e6;
constexpr double bytes_in_value = 4 * 4 / 3.0;
constexpr std::size_t most_axes = 10;

struct BinnedAxis {
  std::string name;
  Json ticks = Json::array();  ///< A label, a value, or the middle of a range of values.
  bool merged = false;
  std::vector<std::uint16_t> bin_of_row;
};

/// Sorted, with a key that is not set last.
Numbers distinct_values(const Column& column) {
  Numbers values = column.values;
  std::ranges::replace_if(values, [](double value) { return std::isnan(value); }, infinity);
  std::ranges::sort(values);
  values.erase(std::ranges::unique(values).begin(), values.end());
  return values;
}

/// Neighbouring values share a bin, equally many in each.
BinnedAxis bin_axis(const Column& column, const Numbers& values, std::size_t most_bins) {
  const std::size_t share = (values.size() + most_bins - 1) / most_bins;
  BinnedAxis axis{column.name, Json::array(), share > 1, {}};
  const bool named = column.kind == Column::Kind::label || values.back() == infinity;
  for (std::size_t first = 0; first < values.size(); first += share) {
    const double last = values[std::min(first + share, values.size()) - 1];
    const Json tick = cell_json(column, values[first]);
    if (!named) {
      axis.ticks.push_back(0.5 * (values[first] + last));
    } else {
      const std::string text = tick.is_string() ? tick.get<std::string>().substr(0, 80) : to_text(tick);
      axis.ticks.push_back((tick.is_null() ? "(not set)" : text) + (share > 1 ? " ..." : ""));
    }
  }
  for (const double value : column.values) {
    const auto rank = std::ranges::lower_bound(values, std::isnan(value) ? infinity : value) - values.begin();
    axis.bin_of_row.push_back(static_cast<std::uint16_t>(rank / share));
  }
  return axis;
}

Json map_figure(const StoredResults& results, const Column& figure,
                const std::vector<std::size_t>& bin_of_row, std::size_t bins) {
  const auto score = [&](double value) {
    return figure.goal == Column::Goal::none ? -value : badness(figure, value);
  };
  const bool counts_all = results.is_stability();  // An unstable run has figures, which would swamp the rest.
  Numbers mean(bins, 0);
  Numbers count(bins, 0);
  Numbers best(bins, missing);
  for (std::size_t row = 0; row < bin_of_row.size(); ++row) {
    const double value = figure.values[row];
    const std::size_t bin = bin_of_row[row];
    if (std::isnan(value) || !(counts_all || results.ok(row))) continue;
    mean[bin] += value;
    if (++count[bin] == 1 || score(value) < score(best[bin])) best[bin] = value;
  }
  for (std::size_t bin = 0; bin < bins; ++bin) mean[bin] = count[bin] > 0 ? mean[bin] / count[bin] : missing;
  return {{"mean", pack(mean)}, {"best", pack(best)}};
}

Json map_pair(const StoredResults& results, const ColumnList& figures, const BinnedAxis& x,
              const BinnedAxis& y) {
  const std::size_t bins = x.ticks.size() * y.ticks.size();
  std::vector<std::size_t> bin_of_row(results.size());
  Numbers cases(bins);
  Numbers failed(bins);
  for (std::size_t row = 0; row < results.size(); ++row) {
    const std::size_t bin = bin_of_row[row] = y.bin_of_row[row] * x.ticks.size() + x.bin_of_row[row];
    ++cases[bin];
    failed[bin] += results.ok(row) ? 0 : 1;
  }
  Json pair{{"x", x.name},
            {"y", y.name},
            {"cases", pack(cases)},
            {"failed", pack(failed)},
            {"figures", Json::object()}};
  for (const int figure : figures)
    pair["figures"][results.columns[figure].name] =
        map_figure(results, results.columns[figure], bin_of_row, bins);
  return pair;
}

/// The keys that vary. `cells` stands for the grid, unless it only follows other keys.
std::vector<std::pair<const Column*, Numbers>> find_axes(const StoredResults& results) {
  std::vector<std::pair<const Column*, Numbers>> axes;
  const std::string config = to_text(results.overview["config"]);
  const bool sets_grid = config.find("\"cells\"") != std::string::npos ||
                         config.find("\"dx\"") != std::string::npos ||
                         results.overview.contains("convergence");
  for (const Column& column : results.columns) {
    if (column.role != Column::Role::key && !(column.name == "cells" && sets_grid)) continue;
    Numbers values = distinct_values(column);
    if (values.size() > 1 && axes.size() < most_axes) axes.emplace_back(&column, std::move(values));
  }
  return axes;
}

/// The most bins an axis may have for all pairs to fit the budget.
std::size_t affordable_bins(const std::vector<std::pair<const Column*, Numbers>>& axes, std::size_t figures) {
  for (std::size_t bins = 256;; bins = bins * 9 / 10) {
    double cells = 0;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        cells += static_cast<double>(std::min(bins, axes[i].second.size()) *
                                     std::min(bins, axes[j].second.size()));
      }
    }
    if (bins <= 2 || cells * static_cast<double>(2 * figures + 2) * bytes_in_value <= byte_budget)
      return bins;
  }
}

}  // namespace

Json make_maps(const StoredResults& results) {
  const ColumnList figures = columns_where(results.columns, [](const Column& column) {
    return column.role == Column::Role::figure && column.kind != Column::Kind::label && has_values(column);
  });
  const auto found = find_axes(results);
  const std::size_t bins = affordable_bins(found, figures.size());
  Json maps{{"axes", Json::array()}, {"figures", Json::array()}, {"pairs", Json::array()}};
  for (const int figure : figures) maps["figures"].push_back(results.columns[figure].name);
  std::vector<BinnedAxis> axes;
  for (const auto& [column, values] : found) {
    const BinnedAxis& axis = axes.emplace_back(bin_axis(*column, values, bins));
    maps["axes"].push_back({{"name", axis.name}, {"ticks", axis.ticks}, {"merged", axis.merged}});
  }
  // A single axis is paired with one that has a single bin.
  if (axes.size() == 1)
    axes.push_back({"", Json::array({""}), false, std::vector<std::uint16_t>(results.size())});
  for (std::size_t i = 0; i < axes.size(); ++i) {
    for (std::size_t j = i + 1; j < axes.size(); ++j)
      maps["pairs"].push_back(map_pair(results, figures, axes[i], axes[j]));
  }
  return maps;
}

}  // namespace shocksweep
