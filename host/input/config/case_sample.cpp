#include "input/config/case_sample.hpp"

#include <algorithm>
#include <set>

#include "base/util/hash.hpp"
#include "base/util/interruption.hpp"

namespace shocksweep {
namespace {

constexpr std::int64_t sample_size = 256;

/// The distance, in cases, from an axis's first value to its least and its greatest.
std::pair<std::int64_t, std::int64_t> extremes(const Setting& setting) {
  const std::vector<double>& list = setting.axis.list;
  if (setting.axis.searched()) return {0, setting.stride};
  if (list.empty()) return {0, (setting.axis.count - 1) * setting.stride};
  const auto [least, greatest] = std::ranges::minmax_element(list);
  return {(least - list.begin()) * setting.stride, (greatest - list.begin()) * setting.stride};
}

/// Rows of `cases` that differ in which keys they set or in a name, and those with extreme numbers.
std::vector<std::int64_t> distinct_rows(const Sweep& sweep) {
  std::map<std::vector<double>, std::int64_t> kinds;
  std::vector<std::int64_t> rows;
  for (std::int64_t row = 0; row < sweep.rows(); ++row) {
    std::vector<double> kind;
    for (const Setting& setting : sweep.settings()) {
      if (setting.column.empty()) continue;
      const double value = setting.column[row];
      kind.push_back(std::isnan(value) ? -1 : value * (setting.numeric() ? 0 : 1));
    }
    if (kinds.try_emplace(kind, row).second) rows.push_back(row);
  }
  for (const Setting& setting : sweep.settings()) {
    if (setting.column.empty() || !setting.numeric()) continue;
    for (const double sign : {1, -1}) {
      const auto rank = [sign](double value) { return std::isnan(value) ? infinity : sign * value; };
      rows.push_back(std::ranges::min_element(setting.column, {}, rank) - setting.column.begin());
    }
  }
  return rows;
}

/// The samples in which a combination of chosen names, or a chosen number, is first drawn.
std::vector<std::int64_t> distinct_choices(const Sweep& sweep) {
  constexpr double most_samples = 100'000;
  std::vector<const Setting*> chosen;
  for (const Setting& setting : sweep.settings()) {
    if (setting.axis.kind == Axis::Kind::choice) chosen.push_back(&setting);
  }
  std::vector<std::int64_t> samples;
  std::set<std::vector<double>> combinations;
  std::set<std::pair<const Setting*, double>> values;
  const auto count = static_cast<std::int64_t>(
      chosen.empty() ? 0 : std::min(sweep.options().number_or("samples", 0), most_samples));
  for (std::int64_t i = 0; i < count; ++i) {
    std::vector<double> names;
    bool is_new = false;
    for (const Setting* setting : chosen) {
      if (!setting->numeric()) names.push_back(setting->axis.at(i));
      is_new = values.emplace(setting, setting->axis.at(i)).second || is_new;
    }
    is_new = (combinations.size() < 4 * sample_size && combinations.insert(names).second) || is_new;
    if (is_new && i > 0) samples.push_back(i);
  }
  return samples;
}

/// Adds the cases that lie at these distances from those in `cases`. Past a limit, each is still tried once.
void combine(std::vector<std::int64_t>& cases, const std::vector<std::int64_t>& distances) {
  constexpr std::size_t most_combinations = 20'000;
  const std::size_t earlier = cases.size() * (distances.size() + 1) <= most_combinations ? cases.size() : 1;
  for (const std::int64_t distance : distances) {
    for (std::size_t k = 0; k < earlier; ++k) cases.push_back(cases[k] + distance);
  }
}

std::vector<std::int64_t> corner_cases(const Sweep& sweep) {
  std::vector<std::int64_t> named = distinct_rows(sweep);
  for (std::int64_t& row : named) row *= sweep.cases_in_row();
  std::int64_t least = 0;
  std::int64_t greatest = 0;
  std::vector<std::int64_t> corners;
  for (const Setting& setting : sweep.settings()) {
    if (setting.axis.random()) continue;
    if (setting.numeric()) {
      const auto [low, high] = extremes(setting);
      corners.insert(corners.end(), {low, high});
      if (setting.axis.searched()) continue;
      least += low;
      greatest += high;
      continue;
    }
    std::vector<std::int64_t> distances;
    for (std::int64_t i = 1; i < setting.axis.count; ++i) distances.push_back(i * setting.stride);
    combine(named, distances);
  }
  combine(named, distinct_choices(sweep));
  if (sweep.is_search()) greatest += sweep.suite();  // All unknowns are at their high ends there.
  for (const std::int64_t start : named) corners.insert(corners.end(), {start + least, start + greatest});
  std::ranges::sort(corners);
  corners.erase(std::ranges::unique(corners).begin(), corners.end());
  return corners;
}

}  // namespace

void visit_sample(const Sweep& sweep, const std::function<void(CaseValues&, double)>& visit) {
  CaseValues values(sweep);
  const auto visit_case = [&](std::int64_t index, double weight) {
    interruption_point();
    values.select(index);
    in_case(index, values, [&] { visit(values, weight); });
  };
  if (sweep.size() <= most_cases_checked_whole) {
    for (std::int64_t index = 0; index < sweep.size(); ++index) visit_case(index, 1);
  } else {
    for (const std::int64_t index : corner_cases(sweep)) visit_case(index, 0);
    // Stratified sampling: a fixed stride could alias with an axis.
    const std::int64_t stratum = sweep.size() / sample_size;
    for (std::int64_t i = 0; i < sample_size; ++i) {
      const auto offset = static_cast<std::int64_t>(split_mix(0, i) % stratum);
      visit_case(i * sweep.size() / sample_size + offset, static_cast<double>(sweep.size()) / sample_size);
    }
  }
  values.check_all_read();
}

}  // namespace shocksweep
