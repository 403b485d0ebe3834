#include "model/flux/scalar_shape.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "base/util/roots.hpp"

namespace shocksweep {
namespace {

double value_at(const CurveSampler& curve, double u) {
  double value = 0;
  curve({&u, 1}, &value);
  return value;
}

/// The flux on a uniform grid over [low, high], and its slope there and as far again on each side.
class SampledFlux {
 public:
  SampledFlux(const CurveSampler& flux, const CurveSampler& slope, double low, double high, int intervals)
      : slope_(slope),
        first_(intervals),
        last_(2 * intervals),
        u_(3 * intervals + 1),
        slopes_(u_.size()),
        fluxes_(intervals + 1) {
    for (int i = 0; i < std::ssize(u_); ++i) u_[i] = low + (high - low) * (i - first_) / intervals;
    u_[last_] = high;
    slope(u_, slopes_.data());
    flux(std::span(u_).subspan(first_, fluxes_.size()), fluxes_.data());
    for (int i = first_; i <= last_; ++i) {
      if (!std::isfinite(fluxes_[i - first_]) || !std::isfinite(slopes_[i])) irregular_at = u_[i];
      max_slope_ = max(std::abs(slopes_[i]), max_slope_);
      flux_noise_ = max(1e-12 * std::abs(fluxes_[i - first_]), flux_noise_);
    }
    // Terms may cancel over a narrow range; their size shows further off.
    const auto size_further_off = [&](const CurveSampler& curve) {
      const double size = std::abs(value_at(curve, 0.25 * (low + high)));
      return high - low < 0.01 * std::abs(high) && size < infinity ? size : 0;
    };
    slope_noise_ = 1e-12 * std::max(max_slope_, size_further_off(slope));
    flux_noise_ = std::max(flux_noise_, 1e-12 * size_further_off(flux));
  }

  /// A value at which the flux is not finite, or is not resolved by these samples.
  double irregular_at = missing;

  Numbers find_inflections() {
    int begin = first_;
    int end = last_;
    while (begin > 0 && std::isfinite(slopes_[begin - 1])) --begin;
    while (end + 1 < std::ssize(u_) && std::isfinite(slopes_[end + 1])) ++end;
    Numbers found;
    double direction = 0;
    int extreme = begin;
    for (int i = begin + 1; i <= end; ++i) {
      const double change = slopes_[i] - slopes_[extreme];
      if (change * direction <= 0 && std::abs(change) <= slope_noise_) continue;
      if (change * direction < 0)
        found.push_back(find_peak([&](double u) { return direction * value_at(slope_, u); }, u_[extreme - 1],
                                  u_[extreme], u_[extreme + 1]));
      direction = change > 0 ? 1 : -1;
      extreme = i;
    }
    return found;
  }

  /// No chord may be much steeper than the slopes found, and no slope far steeper than all sampled.
  void check_against(const Numbers& inflections_inside) {
    double fastest = max_slope_;
    for (const double u : inflections_inside) {
      const double speed = std::abs(value_at(slope_, u));
      if (!(speed <= 10 * max_slope_ + slope_noise_)) irregular_at = u;
      fastest = max(speed, fastest);
    }
    for (int i = first_; i < last_; ++i) {
      const double change = std::abs(fluxes_[i + 1 - first_] - fluxes_[i - first_]);
      if (change > 1.5 * (fastest + slope_noise_) * (u_[i + 1] - u_[i]) + flux_noise_) irregular_at = u_[i];
    }
  }

 private:
  const CurveSampler& slope_;
  int first_, last_;
  Numbers u_, slopes_, fluxes_;
  double max_slope_ = 0;
  double slope_noise_ = 0;
  double flux_noise_ = 0;
};

/// f' is monotone between the knots.
Numbers find_sonic_points(const CurveSampler& slope, const Numbers& knots) {
  Numbers found;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const double before = value_at(slope, knots[i - 1]);
    const double after = value_at(slope, knots[i]);
    if ((before < 0 && after > 0) || (before > 0 && after < 0))
      found.push_back(find_root([&](double u) { return value_at(slope, u); }, knots[i - 1], knots[i]));
  }
  return found;
}

}  // namespace

ScalarShape find_scalar_shape(const CurveSampler& flux, const CurveSampler& slope, double low, double high,
                              std::size_t most_points, const std::string& variable) {
  const auto is_inside = [&](double u) { return low < u && u < high; };
  double irregular_at = missing;
  for (const int intervals : {512, 65536}) {
    SampledFlux samples(flux, slope, low, high, intervals);
    if (!std::isnan(samples.irregular_at)) {
      reject(
          "\"flux.{0}\" or its slope is not a finite number at {0} = {1:.6g}; the data span [{2:.6g}, "
          "{3:.6g}]",
          variable, samples.irregular_at, low, high);
    }
    ScalarShape shape{{}, samples.find_inflections()};
    Numbers knots;
    std::ranges::copy_if(shape.inflections, std::back_inserter(knots), is_inside);
    samples.check_against(knots);
    if (irregular_at = samples.irregular_at; !std::isnan(irregular_at)) continue;
    if (knots.size() >= most_points)
      reject("\"flux.{}\" has {} inflections over the data, [{:.6g}, {:.6g}]; the limit is {}", variable,
             knots.size(), low, high, most_points - 1);
    if (shape.inflections.size() > most_points) shape.inflections = knots;
    knots.insert(knots.begin(), low);
    knots.push_back(high);
    shape.sonic_points = find_sonic_points(slope, knots);
    return shape;
  }
  reject("\"flux.{0}\" jumps, or has no bounded slope, near {0} = {1:.6g}; the data span [{2:.6g}, {3:.6g}]",
         variable, irregular_at, low, high);
}

}  // namespace shocksweep
