#include "analysis/accuracy.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "analysis/amplification.hpp"
#include "analysis/long_waves.hpp"
#include "shocksweep/core/real.hpp"

namespace shocksweep {
namespace {

Complex exact_factor(const Stencil& stencil, const NamedNumbers& values, double xi) {
  const auto [decay, phase] = stencil.exact_decay_and_phase(values, xi);
  return std::exp(Complex(-decay, -phase));
}

Complex nearest_root(const Roots& roots, Complex target) {
  return *std::ranges::min_element(roots, {}, [target](Complex root) { return std::norm(root - target); });
}

/// The p in f(h) ~ h^p, as log2(f(2 h)/f(h)) at the smallest h where f stands clear of rounding. For schemes
/// that have no Taylor series.
double leading_power(const std::function<double(double)>& f) {
  double power = missing;
  double coarse = f(0.8);
  for (int halvings = 1; halvings <= 12; ++halvings) {
    const double fine = f(std::ldexp(0.8, -halvings));
    if (std::abs(fine) < 1e-11) break;
    power = fine > 0 ? std::round(std::log2(coarse / fine)) : missing;
    coarse = fine;
  }
  return power;
}

/// On a finer grid a wave has a smaller xi, and the step is shorter.
NamedNumbers refined(const Stencil& stencil, NamedNumbers values, double h) {
  for (auto& [name, value] : values) {
    if (scales_with_step(name)) value *= stencil.limit_on() == "r" ? h * h : h;
  }
  return values;
}

}  // namespace

double order_of_accuracy(const Stencil& stencil, const NamedNumbers& values) {
  const std::optional<double> from_series = power_of_local_error([&](double h) {
    const NamedNumbers fine = refined(stencil, values, h);
    const auto [decay, phase] = stencil.exact_decay_and_phase(fine, h);
    return RefinedScheme{stencil.at(fine), decay, phase};
  });
  const double in_one_step = from_series ? *from_series : leading_power([&](double h) {
    const NamedNumbers fine = refined(stencil, values, h);
    const Complex exact = exact_factor(stencil, fine, h);
    return std::abs(nearest_root(Amplification(stencil.at(fine)).roots({h, 0}), exact) - exact);
  });
  return in_one_step - (stencil.limit_on() == "r" ? 2 : 1);  // There are 1/dt steps.
}

double order_of_dissipation(const Stencil& stencil, const NamedNumbers& values) {
  const Amplification g(stencil.at(values));
  if (const auto change = long_wave_change(g.coefficients()))
    return change->grows || change->power == 0 ? missing : change->power;
  return leading_power([&](double xi) { return 1 - g.roots({xi, 0}).radius(); });
}

WaveErrors errors_of_wave(double xi, double courant, double radius, double modulus, double phase,
                          std::pair<double, double> exact_decay_and_phase) {
  const auto [decay, exact_phase] = exact_decay_and_phase;
  return {xi,
          radius,
          modulus - std::exp(-decay),
          exact_phase == 0 ? missing : phase / exact_phase - 1,
          phase / courant,
          -std::log(modulus) / std::abs(courant)};
}

std::vector<WaveErrors> wave_errors(const Stencil& stencil, const NamedNumbers& values, double last_xi,
                                    int count) {
  const Amplification g(stencil.at(values));
  // The physical root is followed from xi = 0 in short strides, which also unwraps its phase.
  const int strides = (255 + count) / count;
  const double stride = last_xi / (count * strides);
  Complex before = nearest_root(g.roots({}), exact_factor(stencil, values, 0));
  Complex expected = exact_factor(stencil, values, stride);
  double phase = 0;
  std::vector<WaveErrors> errors;
  for (int i = 1; i <= count * strides; ++i) {
    const double xi = i == count * strides ? last_xi : i * stride;
    const Roots roots = g.roots({xi, 0});
    const Complex root = nearest_root(roots, expected);
    phase -= std::arg(root * std::conj(before));
    expected = 2.0 * root - std::exchange(before, root);
    if (i % strides != 0) continue;
    errors.push_back(errors_of_wave(xi, values.at(stencil.limit_on()), roots.radius(), std::abs(root), phase,
                                    stencil.exact_decay_and_phase(values, xi)));
  }
  return errors;
}

}  // namespace shocksweep
