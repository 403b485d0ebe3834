#include "model/exact/linear_waves.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "base/util/matrix.hpp"
#include "shocksweep/equations/linear_system.hpp"

namespace shocksweep {
namespace {

int order_of(const Numbers& matrix) { return static_cast<int>(std::lround(std::sqrt(matrix.size()))); }

/// The real eigenvalues, with those that differ by rounding alone merged.
Numbers distinct_speeds(const RealMatrix& a, double scale) {
  Numbers speeds;
  for (const Complex value : eigenvalues(a.cast<Complex>())) {
    if (std::abs(value.imag()) > 1e-7 * scale) {
      reject("\"matrix\" is not hyperbolic: it has the complex eigenvalue {:.4g}{:+.4g}i", value.real(),
             value.imag());
    }
    speeds.push_back(value.real());
  }
  std::ranges::sort(speeds);
  const auto repeats =
      std::ranges::unique(speeds, [scale](double x, double y) { return y - x <= 1e-6 * scale; });
  speeds.erase(repeats.begin(), repeats.end());
  return speeds;
}

}  // namespace

std::vector<LinearWave> linear_waves(const Numbers& matrix) {
  const int n = order_of(matrix);
  const RealMatrix a = RealMatrix::Map(matrix.data(), n, n).transpose();
  const RealMatrix identity = RealMatrix::Identity(n, n);
  // Units such as pascals beside metres a second must not decide what counts as rounding.
  const Eigen::VectorXd units = balancing_scales(a.cwiseAbs());
  const RealMatrix balanced = units.cwiseInverse().asDiagonal() * a * units.asDiagonal();
  const double scale = balanced.cwiseAbs().maxCoeff();
  const Numbers speeds = distinct_speeds(balanced, scale);
  std::vector<LinearWave> waves;
  for (const double speed : speeds) {
    RealMatrix projector = identity;  // Sylvester's formula: the product of (A - other)/(speed - other).
    for (const double other : speeds) {
      if (other != speed) projector = projector * (balanced - other * identity) / (speed - other);
    }
    const double residual = ((balanced - speed * identity) * projector).cwiseAbs().maxCoeff();
    if (residual > 2e-6 * scale || projector.cwiseAbs().maxCoeff() > 1e5) {
      reject("\"matrix\" is not hyperbolic: the eigenvalue {:.4g} lacks a full set of eigenvectors", speed);
    }
    const RealMatrix by_rows =
        (units.asDiagonal() * projector * units.cwiseInverse().asDiagonal()).transpose();
    waves.push_back({speed, Numbers(by_rows.data(), by_rows.data() + by_rows.size())});
  }
  return waves;
}

Numbers linear_system_constants(const Numbers& matrix) {
  using System = LinearSystem<double>;
  const int n = order_of(matrix);
  Numbers constants(System::constant_count);
  auto columns = RealMatrix::Map(constants.data(), System::variable_count, System::of_bounds + 1);
  columns.block(0, System::of_matrix, n, n) = RealMatrix::Map(matrix.data(), n, n).transpose();
  const std::vector<LinearWave> waves = linear_waves(matrix);
  int field = 0;
  for (const LinearWave& wave : waves) {
    RealMatrix projector = RealMatrix::Map(wave.projector.data(), n, n).transpose();
    columns.block(0, System::of_modulus, n, n) += std::abs(wave.speed) * projector;
    // A projector's trace is its rank, and what is left after one column times one row is a projector.
    for (; projector.trace() > 0.5 && field < n; ++field) {
      Eigen::Index pivot = 0;
      const double diagonal = projector.diagonal().maxCoeff(&pivot);
      const double size = projector.col(pivot).cwiseAbs().maxCoeff();
      auto right = columns.block(0, System::of_right + field, n, 1);
      auto left = columns.block(field, System::of_left, 1, n);
      right = projector.col(pivot) / size;
      left = projector.row(pivot) * (size / diagonal);
      projector -= right.lazyProduct(left);
      columns(field, System::of_speeds) = wave.speed;
    }
  }
  columns(0, System::of_bounds) = waves.front().speed;
  columns(1, System::of_bounds) = waves.back().speed;
  columns(2, System::of_bounds) = std::max(std::abs(waves.front().speed), std::abs(waves.back().speed));
  return constants;
}

std::uint8_t linear_system_reflection(const Numbers& matrix) {
  const int n = order_of(matrix);
  // S A S = -A: each entry couples a negated variable with a kept one. The first variable is kept.
  for (int negated = 2; negated < 1 << n; negated += 2) {
    bool mirrors = true;
    for (int entry = 0; entry < n * n; ++entry) {
      mirrors = mirrors && (matrix[entry] == 0 || ((negated >> entry / n ^ negated >> entry % n) & 1) != 0);
    }
    if (mirrors) return static_cast<std::uint8_t>(negated);
  }
  return 0;
}

RiemannFan solve_linear_riemann(const Numbers& matrix, const Numbers& left, const Numbers& right) {
  const int n = order_of(matrix);
  std::vector<std::pair<double, Numbers>> jumps;
  RiemannFan fan;
  double largest = 0;
  for (const LinearWave& wave : linear_waves(matrix)) {
    Numbers jump(n);
    for (int entry = 0; entry < n * n; ++entry) {
      jump[entry / n] += wave.projector[entry] * (right[entry % n] - left[entry % n]);
    }
    if (std::abs(jump[0]) > largest * (1 + 1e-9)) {
      largest = std::abs(jump[0]);
      fan.shock_speed = wave.speed;
    }
    fan.jump_speeds.push_back(wave.speed);
    jumps.emplace_back(wave.speed, jump);
  }
  fan.sample = [jumps, left, n](double xi, double* u) {
    std::ranges::copy(left, u);
    for (const auto& [speed, jump] : jumps) {
      for (int k = 0; k < n && xi >= speed; ++k) u[k] += jump[k];
    }
  };
  return fan;
}

}  // namespace shocksweep
