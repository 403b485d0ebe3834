// Whether a case that reached its end has grown beyond what its equation allows. docs/figures.md has the
// rule.
#pragma once

#include "shocksweep/core/figures.hpp"

namespace shocksweep {

/// A case is unstable if a variable leaves its range by more than this many widths.
inline constexpr double allowed_widths = 2;

struct GrowthBound {
  Range ranges[max_variables];  ///< Of the data, by primitive variable.
  double width = infinity;      ///< A narrower range counts as this wide. Infinite if there is no bound.
  /// With a maximum principle the exact solution stays in the ranges. Without one, it may go anywhere, but
  /// cannot oscillate on the scale of the grid.
  bool has_maximum_principle = true;
  /// Linear analysis finds growing modes. Without a maximum principle, a spike is then proof enough.
  bool is_linearly_unstable = false;

  /// Under such settings a variable whose data vary is judged in its own units, however large the others are.
  [[nodiscard]] SHOCKSWEEP_POINT bool has_own_width(int k) const {
    return is_linearly_unstable && ranges[k].size() > 1e-4 * max(ranges[k].high, -ranges[k].low);
  }
};

inline constexpr int filter_radius = 8;

/// The low-pass filter sum of C(16, i) u_(j+i-8)/2^16. Its gain for a wavelength of n cells is cos(pi/n)^16,
/// over a fifth from n = 8 on: too much for such a wave to pass the bound.
SHOCKSWEEP_POINT double binomial_filter(const Profile& u, int j) {
  double weight = 1.0 / (1 << 2 * filter_radius);
  double sum = 0;
  for (int i = 0; i <= 2 * filter_radius; ++i) {
    // Mirrored at a boundary: to repeat its value would make a plateau of an oscillation's last crest.
    int at = j + i - filter_radius;
    if (!u.periodic) at = at < 0 ? -at : (at < u.points ? at : 2 * (u.points - 1) - at);
    sum += weight * u.at(at);
    weight = weight * (2 * filter_radius - i) / (i + 1);
  }
  return sum;
}

/// The lesser of the overshoot and the undershoot of `range` around point j. An oscillation has both; a peak,
/// however sharp, has one.
SHOCKSWEEP_POINT double two_sided_overshoot(const Range& range, const Profile& u, int j) {
  Range around;
  for (int i = -filter_radius; i <= filter_radius; ++i) around.add(u.at(j + i));
  return min(around.high - range.high, range.low - around.low);
}

/// The point that lies farthest outside the range, if by more than `least`, among every `stride`-th from
/// `offset` on.
SHOCKSWEEP_POINT Steepest<double> largest_excursion(const Range& range, double threshold, const Profile& u,
                                                    int offset, int stride) {
  Steepest<double> largest{threshold, 0};
  for (int j = offset; j < u.points; j += stride) {
    const double distance = max(u.values[j] - range.high, range.low - u.values[j]);
    if (__builtin_expect(distance > largest.jump, 0)) largest = {distance, j};
  }
  return largest;
}

/// The index in `fields` of the value that has passed the bound the most; -1 if none has. Each thread of a
/// team takes every `stride`-th point from its `offset` on, and `all_reduce` merges a value over the
/// team.
template <class AllReduce>
SHOCKSWEEP_POINT int overgrown_value(const GrowthBound& bound, const FigureInputs& inputs,
                                     const double* fields, int offset, int stride,
                                     const AllReduce& all_reduce) {
  if (!(bound.width < infinity)) return -1;
  Steepest<double> worst{0, 0};
  for (int k = 0; k < inputs.variables; ++k) {
    const double allowance =
        allowed_widths * max(bound.ranges[k].size(), bound.has_own_width(k) ? 0 : bound.width);
    const auto [distance, j] =
        largest_excursion(bound.ranges[k], allowance, inputs.profile(fields, k), offset, stride);
    worst = merge(worst, {distance - allowance, k * inputs.points + j});
  }
  worst = all_reduce(worst);
  if (!(worst.jump > 0)) return -1;
  if (bound.has_maximum_principle) return worst.index;

  // Sources, a focus or a resonance can make any value, so the filtered solution counts as data too.
  // A nonlinear flux turns a growing wave into lopsided spikes, which carry the filtered values along. The
  // overshoot of a centred scheme at a shock is a quarter of its jump.
  constexpr double widths_of_a_spike = 0.5;
  double width = bound.width;
  int in_own_units = -1;
  worst = {0, 0};
  for (int k = 0; k < inputs.variables; ++k) {
    const Profile u = inputs.profile(fields, k);
    Range range = bound.ranges[k];
    for (int j = offset; j < u.points; j += stride) range.add(binomial_filter(u, j));
    range = all_reduce(range);
    width = max(range.size(), width);
    const auto [distance, j] = all_reduce(largest_excursion(range, 0, u, offset, stride));
    const double growth = bound.is_linearly_unstable ? distance : two_sided_overshoot(range, u, j);
    if (bound.has_own_width(k) && growth > allowed_widths * range.size())
      in_own_units = k * inputs.points + j;
    worst = merge(worst, {growth, k * inputs.points + j});
  }
  return worst.jump > (bound.is_linearly_unstable ? widths_of_a_spike : allowed_widths) * width
             ? worst.index
             : in_own_units;
}

/// Marks a case as unstable if `overgrown_value` has found a value.
SHOCKSWEEP_POINT void add_verdict(Figures& figures, const FigureInputs& inputs, int overgrown) {
  if (overgrown < 0) return;
  figures.status = Status::unstable;
  add_failure(figures, inputs, {0, overgrown});
}

}  // namespace shocksweep
