#include "analysis/von_neumann.hpp"

#include <algorithm>
#include <numbers>

#include "analysis/long_waves.hpp"
#include "base/util/roots.hpp"
#include "shocksweep/core/real.hpp"

namespace shocksweep {
namespace {

using std::numbers::pi;
using WaveFunction = std::function<double(Wave)>;

/// Uniform steps, refined geometrically towards 0 and pi: a limit is often set by the longest or shortest
/// waves.
std::vector<double> make_angles(int steps, int halvings) {
  std::vector<double> angles;
  for (int i = 0; i <= steps; ++i) angles.push_back(pi * i / steps);
  for (int i = 1; i <= halvings; ++i)
    angles.insert(angles.end(), {std::ldexp(pi / steps, -i), pi - std::ldexp(pi / steps, -i)});
  std::ranges::sort(angles);
  return angles;
}

/// Golden-section search between two waves.
Wave maximise(const WaveFunction& measure, Wave a, Wave b) {
  const auto between = [&](double s) { return Wave{a.xi + s * (b.xi - a.xi), a.eta + s * (b.eta - a.eta)}; };
  constexpr double shrink = std::numbers::phi - 1;
  double outer = 0;
  double far = 1;
  double best = shrink;
  double at_best = measure(between(best));
  for (int i = 0; i < 40; ++i) {
    const double trial = outer + shrink * (best - outer);
    const double at_trial = measure(between(trial));
    if (at_trial > at_best) {
      far = std::exchange(best, trial);
      at_best = at_trial;
    } else {
      outer = std::exchange(far, trial);
    }
  }
  return between(best);
}

struct Sample {
  Wave wave;
  double value;
};

/// Samples along a line of constant eta, and the local maxima between them.
void sample_line(const WaveFunction& measure, const std::vector<double>& angles, double eta,
                 std::vector<Sample>& samples) {
  const std::size_t first = samples.size();
  for (const double xi : angles) samples.push_back({{xi, eta}, measure({xi, eta})});
  for (std::size_t i = first + 1; i + 1 < first + angles.size(); ++i) {
    const double rise = samples[i].value - samples[i - 1].value;
    const double fall = samples[i].value - samples[i + 1].value;
    if (rise < 0 || fall < 0 || rise + fall < 1e-14) continue;
    const Wave top = maximise(measure, samples[i - 1].wave, samples[i + 1].wave);
    samples.push_back({top, measure(top)});
  }
}

/// Real coefficients make the waves with negative xi mirror the others.
std::vector<Sample> sample_waves(const Amplification& g, const WaveFunction& measure) {
  static const std::vector<double> fine = make_angles(256, 12);
  static const std::vector<double> coarse = make_angles(16, 6);
  std::vector<Sample> samples;
  if (!g.coefficients().two_dimensional) {
    sample_line(measure, fine, 0, samples);
    return samples;
  }
  for (const double eta : coarse) {
    for (const double sign : {1, -1}) sample_line(measure, coarse, sign * eta, samples);
  }
  Wave top = std::ranges::max(samples, {}, &Sample::value).wave;
  constexpr double reach = pi / 16;
  for (int round = 0; round < 8; ++round) {
    top = maximise(measure, {top.xi, top.eta - reach}, {top.xi, top.eta + reach});
    top = maximise(measure, {top.xi - reach, top.eta}, {top.xi + reach, top.eta});
  }
  samples.push_back({top, measure(top)});
  return samples;
}

/// Greatest, at 0, where two roots meet on the unit circle.
double nearness_to_double_root(const Roots& roots) {
  double distance = 1;
  for (const Complex* a = roots.begin(); a != roots.end(); ++a) {
    for (const Complex* b = roots.begin(); b != a; ++b) {
      distance = std::min(distance, std::abs(*a - *b) + std::abs(1 - std::abs(*a)));
    }
  }
  return -distance;
}

ComplexMatrix squared(ComplexMatrix matrix, int times) {
  for (; times > 0; --times) matrix = matrix.lazyProduct(matrix).eval();
  return matrix;
}

}  // namespace

Spectrum scan_spectrum(const Amplification& g) {
  Spectrum spectrum;
  for (const auto& [wave, radius] : sample_waves(g, [&](Wave at) { return g.roots(at).radius(); })) {
    spectrum.radius = std::max(spectrum.radius, radius);
    spectrum.grows = spectrum.grows || (radius > 1 && radius > 1 + g.rounding_error(wave) && g.grows(wave));
  }
  if (spectrum.grows) return spectrum;
  if (spectrum.radius > 1 - g.rounding_error()) spectrum.radius = 1;
  const auto change = long_wave_change(g.coefficients());
  spectrum.grows = change && change->grows;
  return spectrum;
}

bool powers_stay_bounded(const Amplification& g) {
  if (g.order() == 1) return true;
  double early = 1;
  double late = 1;
  for (const auto& [wave, nearness] :
       sample_waves(g, [&](Wave at) { return nearness_to_double_root(g.roots(at)); })) {
    if (nearness < -0.01) continue;
    const ComplexMatrix power = squared(g.matrix(wave), 12);
    early = std::max(early, power.norm());
    late = std::max(late, squared(power, 4).norm());
  }
  return late < 8 * early;  // Linear growth gives a factor of 16.
}

bool damps_all_waves(const Amplification& g) {
  constexpr double nearly_constant = 0.5;  // A high order of dissipation is lost in rounding below this.
  const auto damped = [&](const Sample& sample) {
    return std::hypot(sample.wave.xi, sample.wave.eta) < nearly_constant ||
           sample.value < 1 - 4 * g.rounding_error(sample.wave);
  };
  return std::ranges::all_of(sample_waves(g, [&](Wave at) { return g.roots(at).radius(); }), damped);
}

bool grows_below_rounding(const std::function<Coefficients(double)>& scheme_at, double c) {
  constexpr int lowest_power = 2;
  int damping_power = std::numeric_limits<int>::max();
  for (; c != 0 && std::abs(c) < 0.6 && damping_power > lowest_power; c *= 2) {
    const auto change = long_wave_change(scheme_at(c));
    if (!change || change->power == 0 || change->power >= damping_power) continue;
    if (change->grows) return true;
    damping_power = change->power;
  }
  return false;
}

double largest_stable(const std::function<Coefficients(double)>& scheme_at) {
  const auto stable = [&](double c) { return !scan_spectrum(Amplification(scheme_at(c))).grows; };
  double inside = 1e-3;
  if (!stable(inside) || grows_below_rounding(scheme_at, inside)) return 0;
  while (inside < 1e6) {
    const double next = inside * (inside > 0.2 && inside < 4 ? 1.04 : 1.5);
    if (stable(next)) {
      inside = next;
      continue;
    }
    const double limit = find_edge(stable, inside, next, 1e-14);
    const double tidy = std::round(limit * 1e6) / 1e6;  // 1, not 1.000000000000004.
    return std::abs(tidy - limit) < 1e-12 ? tidy : limit;
  }
  return infinity;
}

}  // namespace shocksweep
