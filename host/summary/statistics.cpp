#include "summary/statistics.hpp"

#include <algorithm>
#include <cmath>

#include "config/json.hpp"

namespace shocksweep {

void QuantileSketch::add(double value) {
  if (levels.empty()) levels.emplace_back();
  if (levels[0].size() == capacity) {
    if (!std::ranges::is_sorted(levels[0])) std::ranges::sort(levels[0]);
    for (std::size_t i = 0; levels[i].size() == capacity; ++i) {
      if (i + 1 == levels.size()) levels.emplace_back();
      std::vector<double>& above = levels[i + 1];
      for (std::size_t k = parity >> i & 1; k < capacity; k += 2) above.push_back(levels[i][k]);
      std::ranges::inplace_merge(above, above.end() - capacity / 2);
      levels[i].clear();
      parity ^= std::uint64_t{1} << i;
    }
  }
  levels[0].push_back(value);
}

std::vector<double> QuantileSketch::quantiles(const std::vector<double>& fractions) const {
  std::vector<std::pair<double, double>> ranked;  // A value and its weight; then, the last rank it holds.
  for (std::size_t i = 0; i < levels.size(); ++i) {
    for (const double value : levels[i]) ranked.emplace_back(value, std::exp2(i));
  }
  std::ranges::sort(ranked);
  double last_rank = -1;
  for (auto& [value, weight] : ranked) weight = last_rank += weight;
  const auto at = [&](double rank) {
    return std::ranges::lower_bound(ranked, rank, {}, &std::pair<double, double>::second)->first;
  };
  std::vector<double> result;
  result.reserve(fractions.size());
  for (const double fraction : fractions) {
    const double rank = fraction * last_rank;
    result.push_back(std::lerp(at(std::floor(rank)), at(std::ceil(rank)), rank - std::floor(rank)));
  }
  return result;
}

void Statistics::add(double value, std::int64_t index) {
  if (count == 0 || value < min) std::tie(min, min_case) = std::pair(value, index);
  if (count == 0 || value > max) std::tie(max, max_case) = std::pair(value, index);
  const double deviation = value - mean;
  mean += deviation / static_cast<double>(++count);
  squares += deviation * (value - mean);
  sketch.add(value);
}

Json Statistics::report() const {
  if (count == 0) return nullptr;
  const std::vector<double> q = sketch.quantiles({0.05, 0.25, 0.5, 0.75, 0.95});
  return {{"min", min},  {"mean", mean},         {"std", std::sqrt(squares / static_cast<double>(count))},
          {"max", max},  {"min_case", min_case}, {"max_case", max_case},
          {"p05", q[0]}, {"p25", q[1]},          {"median", q[2]},
          {"p75", q[3]}, {"p95", q[4]}};
}

void to_json(Json& json, const Statistics& statistics) {
  const Statistics& s = statistics;
  json = std::tie(s.count, s.mean, s.squares, s.min, s.max, s.min_case, s.max_case, s.sketch.levels,
                  s.sketch.parity);
}

void from_json(const Json& json, Statistics& statistics) {
  Statistics& s = statistics;
  std::size_t i = 0;
  const auto read = [&](auto&... fields) { (json.at(i++).get_to(fields), ...); };
  read(s.count, s.mean, s.squares, s.min, s.max, s.min_case, s.max_case, s.sketch.levels, s.sketch.parity);
}

}  // namespace shocksweep
