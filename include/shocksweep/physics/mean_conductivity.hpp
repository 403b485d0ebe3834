// The mean of a conductivity k(u) between the states on the two sides of a face, by adaptive Simpson
// quadrature:
//   k_mean (u_r - u_l) = integral of k du from u_l to u_r.
// That is the difference of Kirchhoff's potential, which stays smooth where k is steep, jumps or vanishes.
#pragma once

#include "shocksweep/physics/rows.hpp"

namespace shocksweep {

/// Simpson's rule on [from, from + width], a part of the path from u_l at 0 to u_r at 1.
template <class Real, class Values>
struct Panel {
  Real from, width;
  Values first, middle, last;

  [[nodiscard]] SHOCKSWEEP_POINT Values integral() const {
    return fma(width * Real(1.0 / 6), (first - middle) + (last - middle), width * middle);
  }
  /// The error indicator: a weighted 1-norm of the second difference.
  [[nodiscard]] SHOCKSWEEP_POINT Real curvature(const Values& weights) const {
    return sum_of_magnitudes(weights * ((first - middle) + (last - middle)));
  }
  template <class Sample>
  SHOCKSWEEP_POINT Panel half(const MaskOf<Real>& is_second, const Sample& at) const {
    const Real start = select(is_second, fma(Real(0.5), width, from), from);
    return {start, Real(0.5) * width, select(is_second, middle, first), at(fma(Real(0.25), width, start)),
            select(is_second, last, middle)};
  }
};

/// The second difference, relative to the largest k, below which a panel is not refined.
inline constexpr double panel_tolerance = 0.02;

/// The integral over a panel. At each level, only the half in which k varies more is bisected again.
template <class Real, class Values, class Sample>
SHOCKSWEEP_POINT Values refined_integral(Panel<Real, Values> panel, const Values& weights, const Sample& at) {
  constexpr int max_levels = 20;
  Values finished{};
  Values sum = panel.integral();
  auto active = panel.curvature(weights) > Real(panel_tolerance);
  for (int level = 0; level < max_levels && any(active); ++level) {
    const Real left_change = sum_of_magnitudes(weights * (panel.middle - panel.first));
    const Real right_change = sum_of_magnitudes(weights * (panel.last - panel.middle));
    finished = finished + panel.half(right_change <= left_change, at).integral();
    panel = panel.half(right_change > left_change, at);
    sum = select(active, finished + panel.integral(), sum);
    active = active && panel.curvature(weights) > Real(panel_tolerance) &&
             panel.width > Real(1e-3) * sum_of_magnitudes(weights * sum);
  }
  return sum;
}

/// The mean of `at(s)` for s from 0 to 1, given its values at the two ends. Each half is refined by itself,
/// so that both edges of a melting range are found. An end at which k is singular takes the middle's value.
template <class Real, int... K, class Sample>
SHOCKSWEEP_POINT auto mean_on_path(const Components<Real, K...>& first, const Components<Real, K...>& last,
                                   const Sample& at) {
  using Values = Components<Real, K...>;
  const Values middle = at(Real(0.5));
  const Panel<Real, Values> whole{Real(0), Real(1), finite_or(first, middle), middle,
                                  finite_or(last, middle)};
  const Values greatest = max(max(whole.first, whole.last), middle);
  const auto needs_refinement = (... || (abs((whole.first[K] - middle[K]) + (whole.last[K] - middle[K])) >
                                         Real(panel_tolerance) * greatest[K]));
  if (!any(needs_refinement)) return whole.integral();
  const Values weights{{reciprocal_or_zero(greatest[K])...}};
  Values sum{};
  for (int half = 0; half < 2; ++half)
    sum = sum + refined_integral(whole.half(Real(half) > Real(0), at), weights, at);
  return select(needs_refinement, sum, whole.integral());
}

}  // namespace shocksweep
