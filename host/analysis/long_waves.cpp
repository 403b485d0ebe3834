#include "analysis/long_waves.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/amplification.hpp"
#include "analysis/series.hpp"

namespace shocksweep {
namespace {

/// weight exp(i offset h).
Series shifted_weight(int offset, double weight) {
  Series series{Computed::input(weight)};
  for (int m = 1; m < series_length; ++m)
    series[m] = Complex(0, static_cast<double>(offset) / m) * series[m - 1];
  return series;
}

Series symbol_series(const Terms& terms) {
  Series sum{};
  for (const Term& term : terms) {
    const Series part = shifted_weight(term.x, term.weight[0]);
    for (int m = 0; m < series_length; ++m) sum[m] += part[m];
  }
  return sum;
}

/// Follows the root of next g^2 = current g + previous that is `start` at xi = 0, a term at a time.
std::optional<LongWaveChange> change_of_root(const Series& next, const Series& current,
                                             const Series& previous, Complex start) {
  const Complex derivative = 2.0 * next[0].value * start - current[0].value;
  if (std::abs(derivative) <= 1e-4 * next[0].sensitivity) return std::nullopt;
  Series g{Computed::input(start)};
  Series conjugate{Computed::input(std::conj(start))};
  Series square{g[0] * g[0]};
  for (int m = 1; m < series_length; ++m) {
    square[m] = product_term(g, g, m);  // Still without the unknown term.
    Computed residual = previous[m];
    residual += product_term(current, g, m);
    residual += -1.0 * product_term(next, square, m);
    g[m] = (1.0 / derivative) * residual;
    conjugate[m] = {std::conj(g[m].value), g[m].sensitivity};
    square[m] = product_term(g, g, m);
    const Computed modulus = product_term(g, conjugate, m);
    if (modulus.is_rounding()) continue;
    if (!modulus.is_significant()) return std::nullopt;
    return LongWaveChange{m, m % 2 == 1 || modulus.value.real() > 0};
  }
  return LongWaveChange{0, false};
}

/// The values of h at which coefficients are sampled. Five of them fix a quartic, and the last two test it.
constexpr std::array refinements{0.2, 0.4, 0.6, 0.8, 1.0, 0.03, 0.53};
using Samples = std::array<double, refinements.size()>;

/// Newton's interpolation, of the lowest degree that meets all samples.
std::optional<Series> polynomial_through(Samples rest) {
  constexpr int highest_degree = 4;
  double size = 0;
  for (const double value : rest) size = std::max(size, std::abs(value));
  std::array<double, highest_degree + 2> basis{1};
  Samples basis_values{};
  basis_values.fill(1);
  Series polynomial{};
  for (int degree = 0; degree <= highest_degree; ++degree) {
    const double weight = rest.at(degree) / basis_values.at(degree);
    for (int m = 0; m <= degree; ++m)
      polynomial[m] += {weight * basis.at(m), size * std::abs(basis.at(m) / basis_values.at(degree))};
    for (std::size_t i = 0; i < rest.size(); ++i) {
      rest.at(i) -= weight * basis_values.at(i);
      basis_values.at(i) *= refinements.at(i) - refinements.at(degree);
    }
    if (std::ranges::all_of(rest, [&](double miss) { return std::abs(miss) <= 2e-14 * size; }))
      return polynomial;
    for (int m = degree + 1; m >= 0; --m)
      basis.at(m) = (m > 0 ? basis.at(m - 1) : 0) - refinements.at(degree) * basis.at(m);
  }
  return std::nullopt;
}

/// A polynomial in the distance d of a root from the exact factor: the series in h of the coefficients of
/// d^0, d^1 and so on.
using SeriesPolynomial = std::vector<Series>;

void add_product(SeriesPolynomial& sum, double factor, const SeriesPolynomial& a, const SeriesPolynomial& b) {
  sum.resize(std::max(sum.size(), a.size() + b.size() - 1));
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) shocksweep::add_product(sum[i + j], factor, a[i], b[j]);
  }
}

/// The minor of the rows from `row` on and these `columns` of a matrix of order n, by Laplace's expansion.
SeriesPolynomial minor_of(const std::vector<SeriesPolynomial>& matrix, int n, int row,
                          const std::vector<int>& columns) {
  if (columns.size() == 1) return matrix[row * n + columns[0]];
  SeriesPolynomial sum;
  for (int i = 0; i < std::ssize(columns); ++i) {
    std::vector<int> others = columns;
    others.erase(others.begin() + i);
    add_product(sum, i % 2 == 0 ? 1 : -1, matrix[row * n + columns[i]], minor_of(matrix, n, row + 1, others));
  }
  return sum;
}

/// det(next z^2 - current z - previous), or det(next z - current), at z = exact + d.
std::optional<SeriesPolynomial> characteristic_polynomial(const std::vector<RefinedScheme>& schemes) {
  bool is_polynomial = true;
  const auto fit = [&](const auto& value_of) {
    Samples samples{};
    std::ranges::transform(schemes, samples.begin(), value_of);
    const std::optional<Series> series = polynomial_through(samples);
    is_polynomial = is_polynomial && series;
    return series.value_or(Series{});
  };
  Series exponent = fit([](const RefinedScheme& one) { return -one.decay; });
  const Series phase = fit([](const RefinedScheme& one) { return one.phase; });
  for (int m = 0; m < series_length; ++m) exponent[m] += Complex(0, -1) * phase[m];
  const SeriesPolynomial z{exponential(exponent), Series{Computed{1, 0}}};

  const Coefficients& first = schemes[0].coefficients;
  const int n = first.variables;
  std::vector<SeriesPolynomial> matrix(static_cast<std::size_t>(n) * n);
  for (int entry = 0; entry < n * n; ++entry) {
    for (const auto level : {&Coefficients::next, &Coefficients::current, &Coefficients::previous}) {
      if ((first.*level).empty()) continue;
      SeriesPolynomial horner(1);
      if (level != &Coefficients::next) add_product(horner, 1, matrix[entry], z);
      for (std::size_t i = 0; i < (first.*level).size(); ++i) {
        const Series weight =
            fit([&](const RefinedScheme& one) { return (one.coefficients.*level).at(i).weight[entry]; });
        shocksweep::add_product(horner[0], level == &Coefficients::next ? 1 : -1, weight,
                                shifted_weight((first.*level)[i].x, 1));
      }
      matrix[entry] = horner;
    }
  }
  if (!is_polynomial) return std::nullopt;
  std::vector<int> columns(n);
  std::iota(columns.begin(), columns.end(), 0);
  return minor_of(matrix, n, 0, columns);
}

}  // namespace

std::optional<LongWaveChange> long_wave_change(const Coefficients& scheme) {
  if (scheme.variables > 1 || scheme.two_dimensional) return std::nullopt;
  const Series next = symbol_series(scheme.next);
  const Series current = symbol_series(scheme.current);
  const Series previous = symbol_series(scheme.previous);
  if (!next[0].is_significant()) return std::nullopt;
  const auto [larger, smaller] = quadratic_roots(next[0].value, -current[0].value, -previous[0].value);
  std::optional<LongWaveChange> most;
  for (const Complex root : {larger, smaller}) {
    if (std::abs(std::abs(root) - 1) > 1e-12) continue;
    const auto change = change_of_root(next, current, previous, root);
    if (!change || change->grows) return change;
    // The root that is damped least is the spectral radius.
    if (!most || change->power == 0 || (most->power != 0 && change->power > most->power)) most = change;
  }
  return most;
}

std::optional<double> power_of_local_error(const std::function<RefinedScheme(double h)>& refined) {
  std::vector<RefinedScheme> schemes(refinements.size());
  std::ranges::transform(refinements, schemes.begin(), refined);
  const std::optional<SeriesPolynomial> polynomial = characteristic_polynomial(schemes);
  if (!polynomial || lowest_power(polynomial->front()) == series_length) return std::nullopt;
  // The steepest side of Newton's polygon gives the smallest root.
  double power = 0;
  for (int k = 1; k < std::ssize(*polynomial); ++k)
    power = std::max(
        power, static_cast<double>(lowest_power(polynomial->front()) - lowest_power((*polynomial)[k])) / k);
  return std::round(power);
}

}  // namespace shocksweep
