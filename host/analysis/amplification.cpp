#include "analysis/amplification.hpp"

#include <algorithm>

#include "shocksweep/core/real.hpp"

namespace shocksweep {
namespace {

/// The Fourier symbol of one entry: the sum of weight exp(i (x xi + y eta)).
Complex symbol(const Terms& terms, Wave wave, int entry) {
  Complex sum = 0;
  for (const Term& term : terms) {
    const double angle = term.x * wave.xi + term.y * wave.eta;
    if (term.weight[entry] != 0)
      sum += term.weight[entry] * (angle == 0 ? Complex(1) : std::polar(1.0, angle));
  }
  return sum;
}

ComplexMatrix symbol_matrix(const Terms& terms, Wave wave, int size) {
  ComplexMatrix result(size, size);
  for (int entry = 0; entry < size * size; ++entry)
    result(entry / size, entry % size) = symbol(terms, wave, entry);
  return result;
}

}  // namespace

std::pair<Complex, Complex> quadratic_roots(Complex a, Complex b, Complex c) {
  const Complex root = std::sqrt(b * b - 4.0 * a * c);
  const Complex q = -0.5 * (std::real(std::conj(b) * root) >= 0 ? b + root : b - root);
  return {q / a, q == 0.0 ? q : c / q};
}

double Roots::radius() const {
  double largest = 0;
  for (const Complex value : *this) largest = std::max(largest, std::norm(value));
  return std::sqrt(largest);
}

Amplification::Amplification(Coefficients coefficients) : scheme_(std::move(coefficients)) {
  double total = 0;
  for (const Terms* level : {&scheme_.next, &scheme_.current, &scheme_.previous}) {
    for (const Term& term : *level) {
      for (const double weight : term.weight) total += std::abs(weight);
    }
  }
  rounding_ = 1e-15 * total;
}

double Amplification::rounding_error(Wave wave) const {
  const int n = scheme_.variables;
  const double gain =
      n == 1
          ? 1 / std::abs(symbol(scheme_.next, wave, 0))
          : solve(symbol_matrix(scheme_.next, wave, n), ComplexMatrix::Identity(n, n)).cwiseAbs().maxCoeff();
  return rounding_ * (std::isfinite(gain) ? gain : 1);
}

ComplexMatrix Amplification::matrix(Wave wave) const {
  const int n = scheme_.variables;
  ComplexMatrix known(n, order());
  known.leftCols(n) = symbol_matrix(scheme_.current, wave, n);
  if (order() > n) known.rightCols(n) = symbol_matrix(scheme_.previous, wave, n);
  ComplexMatrix result = ComplexMatrix::Zero(order(), order());
  result.topRows(n) = solve(symbol_matrix(scheme_.next, wave, n), known);
  if (order() > n) result.bottomLeftCorner(n, n).setIdentity();
  return result;
}

Roots Amplification::roots(Wave wave) const {
  const Roots singular{{Complex(infinity)}, 1};
  if (scheme_.variables == 1) {
    const Complex next = symbol(scheme_.next, wave, 0);
    const Complex current = symbol(scheme_.current, wave, 0);
    if (next == 0.0) return singular;
    if (order() == 1) return {{current / next}, 1};
    const auto [larger, smaller] = quadratic_roots(next, -current, -symbol(scheme_.previous, wave, 0));
    return {{larger, smaller}, 2};
  }
  const ComplexMatrix g = matrix(wave);
  if (!g.allFinite()) return singular;
  Roots result{{}, order()};
  std::ranges::copy(eigenvalues(g), result.values.begin());
  return result;
}

bool Amplification::grows(Wave wave) const {
  const double rounding = rounding_error(wave);
  return std::ranges::any_of(roots(wave), [&](Complex root) {
    const double excess = std::abs(root) - 1;
    if (excess <= rounding || excess > 1e-2) return excess > rounding;
    // A test of the pseudospectrum: if a perturbation of G the size of rounding puts an eigenvalue halfway to
    // the unit circle, the growth is rounding.
    const ComplexMatrix identity = ComplexMatrix::Identity(order(), order());
    const ComplexMatrix shifted = matrix(wave) - root / std::abs(root) * (1 + excess / 2) * identity;
    return solve(shifted, identity).norm() * rounding < 1;
  });
}

}  // namespace shocksweep
