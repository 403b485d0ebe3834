#include "sweep/summary/statistics.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <span>

#include "input/config/json.hpp"
#include "sweep/scheduler/rows.hpp"

namespace shocksweep {

namespace {

static_assert(cases_in_part <= QuantileSketch::capacity);

/// Merges every other one of `from` into `to`, which is empty or has as many; both are sorted. This is the
/// work that threads cannot share, so unlike std::merge it has no branch on the values, and goes from both
/// ends.
void merge_half(const std::vector<double>& from, std::size_t first, std::vector<double>& to) {
  constexpr std::size_t half = QuantileSketch::capacity / 2;
  std::array<double, 2 * half> runs{};
  for (std::size_t k = 0; k < half; ++k) runs[k] = from[first + 2 * k];
  if (to.empty()) return to.assign(runs.begin(), runs.begin() + half);
  std::copy_n(to.begin(), half, runs.begin() + half);
  to.resize(2 * half);
  const double* least[]{runs.data(), &runs[half]};
  const double* greatest[]{&runs[half - 1], &runs.back()};
  for (std::size_t k = 0; k < half; ++k) {
    const auto low = static_cast<std::ptrdiff_t>(*least[1] < *least[0]);
    const auto high = static_cast<std::ptrdiff_t>(*greatest[1] < *greatest[0]);
    to[k] = std::min(*least[0], *least[1]);
    to[2 * half - 1 - k] = std::max(*greatest[0], *greatest[1]);
    if (k + 1 == half) break;
    least[0] += 1 - low;
    least[1] += low;
    greatest[0] -= high;
    greatest[1] -= 1 - high;
  }
}

}  // namespace

/// By integer keys: Highway 1.0.3 can misplace floating-point keys that differ by less than their epsilon.
void QuantileSketch::sort() {
  if (levels.empty() || std::ranges::is_sorted(levels[0])) return;
  std::vector<double>& values = levels[0];
  const auto flip = [](std::int64_t bits) {
    return bits ^ (bits >> 63 & std::numeric_limits<std::int64_t>::max());
  };
  std::array<std::int64_t, capacity> keys{};
  for (std::size_t i = 0; i < values.size(); ++i) keys[i] = flip(std::bit_cast<std::int64_t>(values[i]));
  thread_local const hwy::Sorter sorter;
  sorter(keys.data(), values.size(), hwy::SortAscending());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = std::bit_cast<double>(flip(keys[i]));
}

void QuantileSketch::make_room() {
  if (levels.empty()) levels.emplace_back();
  if (levels[0].size() < capacity) return;
  sort();
  for (std::size_t i = 0; levels[i].size() == capacity; ++i) {
    if (i + 1 == levels.size()) levels.emplace_back();
    merge_half(levels[i], parity >> i & 1, levels[i + 1]);
    levels[i].clear();
    parity ^= std::uint64_t{1} << i;
  }
}

void QuantileSketch::add(double value) {
  if (levels.empty() || levels[0].size() == capacity) make_room();
  levels[0].push_back(value);
}

void QuantileSketch::add(const QuantileSketch& later) {
  for (std::span rest = later.levels.at(0); !rest.empty();) {
    make_room();
    const auto fitting = rest.first(std::min(rest.size(), capacity - levels[0].size()));
    levels[0].insert(levels[0].end(), fitting.begin(), fitting.end());
    rest = rest.subspan(fitting.size());
  }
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

void Moments::add(double value) {
  const double step = value - mean;
  mean += step / static_cast<double>(++count);
  squares += step * (value - mean);
}

/// The pairwise update M2 = M2_a + M2_b + (mean_b - mean_a)^2 n_a n_b/n (Chan, Golub and LeVeque 1979).
void Moments::add(const Moments& later) {
  if (later.count == 0) return;
  const double step = later.mean - mean;
  const double share = static_cast<double>(later.count) / static_cast<double>(count + later.count);
  mean += share * step;
  squares += later.squares + (count == 0 ? 0 : share * step * step * static_cast<double>(count));
  count += later.count;
}

double Moments::deviation() const { return std::sqrt(squares / static_cast<double>(count)); }

void Statistics::add(double value, std::int64_t index) {
  if (moments.count == 0 || value < min) std::tie(min, min_case) = std::pair(value, index);
  if (moments.count == 0 || value > max) std::tie(max, max_case) = std::pair(value, index);
  moments.add(value);
  sketch.add(value);
}

void Statistics::add(const Statistics& later) {
  if (later.moments.count == 0) return;
  if (moments.count == 0) {
    *this = later;
    return;
  }
  if (later.min < min) std::tie(min, min_case) = std::pair(later.min, later.min_case);
  if (later.max > max) std::tie(max, max_case) = std::pair(later.max, later.max_case);
  moments.add(later.moments);
  sketch.add(later.sketch);
}

Json Statistics::report() const {
  if (moments.count == 0) return nullptr;
  const std::vector<double> q = sketch.quantiles({0.05, 0.25, 0.5, 0.75, 0.95});
  return {{"min", min},  {"mean", moments.mean}, {"std", moments.deviation()},
          {"max", max},  {"min_case", min_case}, {"max_case", max_case},
          {"p05", q[0]}, {"p25", q[1]},          {"median", q[2]},
          {"p75", q[3]}, {"p95", q[4]}};
}

void to_json(Json& json, const Moments& moments) {
  json = std::tie(moments.count, moments.mean, moments.squares);
}

void from_json(const Json& json, Moments& moments) { moments = {json.at(0), json.at(1), json.at(2)}; }

void to_json(Json& json, const Statistics& s) {
  json = std::tie(s.moments.count, s.moments.mean, s.moments.squares, s.min, s.max, s.min_case, s.max_case,
                  s.sketch.levels, s.sketch.parity);
}

void from_json(const Json& json, Statistics& s) {
  read_array(json, s.moments.count, s.moments.mean, s.moments.squares, s.min, s.max, s.min_case, s.max_case,
             s.sketch.levels, s.sketch.parity);
}

}  // namespace shocksweep
