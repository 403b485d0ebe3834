#include "analysis/internal_boundary.hpp"

#include <algorithm>
#include <functional>
#include <numbers>

#include "analysis/linear_model.hpp"
#include "analysis/resolvent.hpp"
#include "base/util/roots.hpp"
#include "shocksweep/core/real.hpp"

namespace shocksweep {
namespace {

using std::numbers::pi;

/// z = 1 is on the continuous spectrum, so the contour passes just outside the circle.
constexpr double contour_radius = 1 + 1e-14;
constexpr int deepest_refinement = 40;
constexpr double marginal_width = 1e-9;

Weights shifted(const Weights& weights, int delta) {
  Weights result;
  for (const auto& [offset, weight] : weights) result[offset + delta] = weight;
  return result;
}

/// The eigenvalues that are not rounding: a perturbation often has a lower rank than it has rows.
std::vector<Complex> significant_eigenvalues(const ComplexMatrix& m) {
  std::vector<Complex> values = eigenvalues(m);
  std::erase_if(values, [floor = 1e-7 * m.norm()](Complex value) { return std::abs(value) <= floor; });
  return values;
}

/// Changes whenever an eigenvalue crosses the real axis.
int count_above_axis(const ComplexMatrix& m) {
  return static_cast<int>(
      std::ranges::count_if(significant_eigenvalues(m), [](Complex value) { return value.imag() > 0; }));
}

Complex characteristic(double theta, const ComplexMatrix& m) {
  return determinant(ComplexMatrix::Identity(m.rows(), m.cols()) - theta * m);
}

/// The zeros of a polynomial from the sums of their powers, by Newton's identities.
std::vector<Complex> zeros_from_power_sums(const std::vector<double>& sums) {
  const auto n = std::ssize(sums);
  std::vector<double> coefficients{1};
  ComplexMatrix companion = ComplexMatrix::Zero(n, n);
  for (int k = 1; k <= n; ++k) {
    double sum = 0;
    for (int i = 1; i <= k; ++i) sum += coefficients[k - i] * sums[i - 1];
    coefficients.push_back(-sum / k);
    companion(0, k - 1) = sum / k;
    if (k < n) companion(k, k - 1) = 1;
  }
  return eigenvalues(companion);
}

/// The secant method, kept inside the unit disc, where `f` is analytic.
Complex secant_root(const std::function<Complex(Complex)>& f, Complex start) {
  const auto inside = [](Complex s) {
    return std::abs(s) * contour_radius > 1 ? s / (std::abs(s) * contour_radius) : s;
  };
  Complex a = inside(start + Complex(1e-7, 1e-7));
  Complex b = a * (1 - 1e-6);
  Complex at_a = f(a);
  for (int i = 0; i < 100 && std::abs(b - a) > 1e-15 * std::abs(b); ++i) {
    const Complex at_b = f(b);
    const Complex next = b - at_b * (b - a) / (at_b - at_a);
    if (!std::isfinite(std::abs(next))) break;
    a = std::exchange(b, inside(next));
    at_a = at_b;
  }
  return b;
}

}  // namespace

InternalBoundary::InternalBoundary(const Weights& basic, const Perturbation& perturbation, int delta)
    : moving_(shifted(basic, delta)), theta_min_(-infinity), theta_max_(infinity) {
  const int span = perturbation.rbegin()->first - perturbation.begin()->first;
  for (const auto& [row, weights] : perturbation) {
    perturbation_[row] = shifted(weights, delta);
    for (const auto& [offset, weight] : perturbation_[row])
      reach_ = std::max(reach_, std::abs(offset) + span);
  }
  // At small Courant numbers the whole spectrum clusters at z = 1, and at large ones it nears z = -1.
  constexpr int steps = 64;
  constexpr int halvings = 16;
  contour_.push_back(node(0));
  for (int i = halvings; i > 0; --i) refine_towards(node(std::ldexp(pi / steps, -i)), 0);
  for (int i = 1; i < steps; ++i) refine_towards(node(pi * i / steps), 0);
  for (int i = 1; i <= halvings; ++i) refine_towards(node(pi - std::ldexp(pi / steps, -i)), 0);
  refine_towards(node(pi), 0);
  find_crossings();
}

ComplexMatrix InternalBoundary::response(Complex z) const {
  const std::vector<Complex> green = greens_function(moving_, z, reach_);
  ComplexMatrix m = ComplexMatrix::Zero(std::ssize(perturbation_), std::ssize(perturbation_));
  Eigen::Index i = 0;
  for (const auto& [row, weights] : perturbation_) {
    Eigen::Index j = 0;
    for (const auto& [source, unused] : perturbation_) {
      for (const auto& [offset, weight] : weights) m(i, j) += weight * green[reach_ + row + offset - source];
      ++j;
    }
    ++i;
  }
  return m;
}

InternalBoundary::Node InternalBoundary::node(double angle) const {
  return {angle, response(angle == pi ? Complex(-contour_radius) : std::polar(contour_radius, angle))};
}

void InternalBoundary::refine_towards(const Node& next, int depth) {
  constexpr std::size_t most_nodes = 100'000;
  const Node& last = contour_.back();
  const double size = std::max({last.response.norm(), next.response.norm(), 1e-9});
  if (depth == deepest_refinement || contour_.size() > most_nodes ||
      (next.response - last.response).norm() <= 0.1 * size) {
    contour_.push_back(next);
    return;
  }
  refine_towards(node(0.5 * (last.angle + next.angle)), depth + 1);
  refine_towards(next, depth + 1);
}

void InternalBoundary::add_crossings_at(const ComplexMatrix& m, double tolerance) {
  for (const Complex mu : significant_eigenvalues(m)) {
    const double theta = 1 / mu.real();
    if (std::abs(mu.imag()) > tolerance * std::abs(mu) || std::abs(theta) > 1e12) continue;
    crossings_.push_back(theta);
    if (theta > 0) theta_max_ = std::min(theta_max_, theta);
    if (theta < 0) theta_min_ = std::max(theta_min_, theta);
  }
}

void InternalBoundary::find_crossings() {
  add_crossings_at(contour_.front().response, 1e-6);
  add_crossings_at(contour_.back().response, 1e-6);
  int above = count_above_axis(contour_[1].response);
  for (std::size_t i = 2; i + 1 < contour_.size(); ++i) {
    const int before = std::exchange(above, count_above_axis(contour_[i].response));
    if (above == before) continue;
    const auto unchanged = [&](double angle) { return count_above_axis(node(angle).response) == before; };
    add_crossings_at(node(find_edge(unchanged, contour_[i - 1].angle, contour_[i].angle, 1e-15)).response,
                     1e-9);
  }
}

// With s = 1/z, the modes are the zeros of f(s) = det(I - theta M) in the unit disc. By the argument
// principle, the integrals of s^p d(log f)/(2 pi i) around it count them (p = 0) and give the sums of their
// powers (Delves and Lyness 1967).
std::vector<Complex> InternalBoundary::locate_modes(double theta) const {
  struct Piece {
    Complex s, log_change;
  };
  std::vector<Piece> pieces;
  const std::function<void(double, Complex, double, Complex, int)> walk =
      [&](double from, Complex at_from, double to, Complex at_to, int depth) {
        const Complex change = std::log(at_to / at_from);
        const double middle = 0.5 * (from + to);
        if (std::abs(change) <= 0.3 || depth == deepest_refinement)
          return pieces.push_back({std::polar(1.0, -middle), change});
        const Complex at_middle = characteristic(theta, node(middle).response);
        walk(from, at_from, middle, at_middle, depth + 1);
        walk(middle, at_middle, to, at_to, depth + 1);
      };
  Complex at_last = characteristic(theta, contour_[0].response);
  for (std::size_t i = 1; i < contour_.size(); ++i) {
    const Complex here = characteristic(theta, contour_[i].response);
    walk(contour_[i - 1].angle, std::exchange(at_last, here), contour_[i].angle, here, 0);
  }
  const auto power_sum = [&](int power) {
    double sum = 0;
    for (const Piece& piece : pieces) sum -= std::imag(std::pow(piece.s, power) * piece.log_change) / pi;
    return sum;
  };
  std::vector<double> sums(std::max(0L, std::lround(power_sum(0))));
  for (int power = 1; power <= std::ssize(sums); ++power) sums[power - 1] = power_sum(power);

  std::vector<Complex> modes;
  const auto deflated = [&](Complex s) {
    Complex value = characteristic(theta, response(1.0 / s));
    for (const Complex found : modes) value /= 1.0 - s * found;
    return value;
  };
  for (const Complex guess : zeros_from_power_sums(sums)) {
    const Complex z = 1.0 / secant_root(deflated, guess);
    modes.push_back(std::abs(z.imag()) < 1e-12 * std::abs(z) ? z.real() : z);
  }
  return modes;
}

InternalBoundary::Modes InternalBoundary::modes(double theta) const {
  const auto is_near = [theta](double crossing) {
    return std::abs(theta - crossing) <= marginal_width * std::abs(crossing);
  };
  if (std::ranges::any_of(crossings_, is_near)) {
    // A mode is on the circle, where it cannot be counted. It is outside on one side of theta only.
    const auto below = locate_modes(theta * (1 - 10 * marginal_width));
    const auto above = locate_modes(theta * (1 + 10 * marginal_width));
    const auto& fewer = below.size() <= above.size() ? below : above;
    return {fewer.empty() ? Verdict::marginal : Verdict::unstable, fewer};
  }
  if (theta > theta_min_ && theta < theta_max_) return {Verdict::stable, {}};
  const std::vector<Complex> found = locate_modes(theta);
  return {found.empty() ? Verdict::stable : Verdict::unstable, found};
}

Perturbation partner_perturbation(const std::string& partner, bool pointwise, const Weights& basic,
                                  double c) {
  const Weights difference = add_weights(partner_step(partner, basic, c), -1, basic);
  if (pointwise) return {{0, difference}};
  // The difference is F[j+1/2] - F[j-1/2]. One face's F is added on its left and taken on its right.
  Weights flux;
  double sum = 0;
  for (int offset = difference.rbegin()->first; offset > difference.begin()->first; --offset) {
    flux[offset] = sum += difference.contains(offset) ? difference.at(offset) : 0;
  }
  return {{0, flux}, {1, shifted(add_weights({}, -1, flux), -1)}};
}

}  // namespace shocksweep
