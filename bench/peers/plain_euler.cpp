// The yardstick for systems: bench/sweeps/euler.json in the manner of plain_loop.cpp, with an array
// for each variable so that the compiler can vectorise. Build with: g++ -O3 -march=native
// Usage: plain_euler CASES      Prints cell updates a second, and the last case's density variation.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <string>

namespace {

constexpr int n = 400;
constexpr double dx = 1.0 / n, t_end = 0.5, cfl = 0.9, threshold = 0.02, heat_ratio = 1.4;
using Row = std::array<double, n + 2>;

struct Outcome {
  long updates;
  double variation;
};

[[gnu::noipa]] Outcome solve(double theta) {
  Row rho{}, m{}, e{}, f1{}, f2{}, h0{}, h1{}, h2{};
  for (int j = 1; j <= n; ++j) {
    const double wave = std::sin(2 * M_PI * (j - 0.5) * dx);
    rho[j] = 1 + 0.3 * wave;
    m[j] = rho[j] * 0.4 * wave;
    e[j] = (1 + 0.4 * wave) / (heat_ratio - 1) + 0.5 * m[j] * m[j] / rho[j];
  }
  Outcome outcome{};
  for (double t = 0;; outcome.updates += n) {
    for (Row* row : {&rho, &m, &e}) {
      (*row)[0] = (*row)[n];
      (*row)[n + 1] = (*row)[1];
    }
    double speed = 0;
    for (int j = 0; j <= n + 1; ++j) {
      const double inverse = 1 / rho[j], u = m[j] * inverse, p = (heat_ratio - 1) * (e[j] - 0.5 * m[j] * u);
      f1[j] = m[j] * u + p;
      f2[j] = (e[j] + p) * u;
      speed = std::max(speed, std::abs(u) + std::sqrt(heat_ratio * p * inverse));
    }
    const double lambda = cfl / speed;
    t += lambda * dx;
    if (t > t_end) break;
    for (int j = 0; j <= n; ++j) {
      const double inverse = 1 / (rho[j] + rho[j + 1]), u = (m[j] + m[j + 1]) * inverse;
      const double enthalpy = heat_ratio * (e[j] + e[j + 1]) * inverse - 0.5 * (heat_ratio - 1) * u * u;
      const double d0 = m[j + 1] - m[j], d1 = f1[j + 1] - f1[j], d2 = f2[j + 1] - f2[j];
      const double slip = d1 - u * d0, dp = (heat_ratio - 1) * (d2 - 0.5 * u * (d1 + slip));
      const double w = std::abs(rho[j + 1] - rho[j]) >= threshold ? theta : 0;
      const double a = (1 - w) * 0.5 * lambda, b = w * (0.5 / lambda);
      h0[j] = 0.5 * (m[j] + m[j + 1]) - a * d1 - b * (rho[j + 1] - rho[j]);
      h1[j] = 0.5 * (f1[j] + f1[j + 1]) - a * (u * (d1 + slip) + dp) - b * d0;
      h2[j] = 0.5 * (f2[j] + f2[j + 1]) - a * (u * (d2 + dp) + enthalpy * slip) - b * (e[j + 1] - e[j]);
    }
    for (int j = 1; j <= n; ++j) {
      rho[j] -= lambda * (h0[j] - h0[j - 1]);
      m[j] -= lambda * (h1[j] - h1[j - 1]);
      e[j] -= lambda * (h2[j] - h2[j - 1]);
    }
  }
  for (int j = 1; j <= n; ++j) outcome.variation += std::abs(rho[j + 1] - rho[j]);
  return outcome;
}

}  // namespace

int main(int count, char** words) {
  if (count != 2) return std::puts("usage: plain_euler CASES"), 2;
  const int cases = std::stoi(words[1]);
  const auto start = std::chrono::steady_clock::now();
  Outcome last{};
  double updates = 0;
  for (int i = 1; i <= cases; ++i) {
    last = solve(0.2 + 0.8 * i / cases);
    updates += static_cast<double>(last.updates);
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::printf("%.4g %.17g\n", updates / seconds.count(), last.variation);
}
