#include "model/exact/solutions.hpp"

#include <algorithm>
#include <array>

#include "base/simd/array_loops.hpp"
#include "model/exact/linear_waves.hpp"

namespace shocksweep {
namespace {

ExactSolution solution_of(const ClosedForm& form) {
  return {
      .sample = [form](double t, std::span<const double> x, double* u) { sample_in_vectors(form, t, x, u); },
      .jumps = [form](double t) { return Brackets{{form.shock_location(t), form.shock_location(t)}}; },
      .closed_form = form};
}

/// The solution for as long as `holds` is true, and `missing` otherwise.
ExactSolution limited(ExactSolution solution, std::size_t variables,
                      const std::function<bool(double)>& holds) {
  solution.holds = holds;
  solution.closed_form = {};
  solution.sample = [=, sample = std::move(solution.sample)](double t, std::span<const double> x,
                                                             double* out) {
    if (holds(t)) return sample(t, x, out);
    std::fill_n(out, variables * x.size(), missing);
  };
  return solution;
}

}  // namespace

double jump_nudge(const Grid& grid) { return 4e-15 * std::max(std::abs(grid.x_min), std::abs(grid.x_max)); }

ExactSolution goldberg_abarbanel_solution(double until) {
  ExactSolution always = solution_of({ClosedForm::Kind::breaking_ramp});
  if (until == infinity) return always;
  return limited(std::move(always), 1, [until](double t) { return t <= until; });
}

ExactSolution burgers_sine_solution(double mean, double amplitude) {
  return solution_of({ClosedForm::Kind::breaking_sine, mean, amplitude});
}

ExactSolution riemann_solution(const RiemannFan& fan, double jump, const Problem& problem) {
  const Grid grid = problem.grid;
  const Extent extent = problem.extent;
  const std::size_t variables = problem.variables.size();
  const auto state_at = [fan, centre = jump - jump_nudge(grid)](double t, double x) {
    std::array<double, max_variables> w{};
    fan.sample((x - centre) / std::max(t, 1e-200), w.data());
    return w;
  };
  // What counts as rounding in each variable: the sizes of the two states, and of that at the jump.
  std::array<double, max_variables> scales{};
  for (const auto& w : {state_at(0, jump - grid.dx), state_at(1, jump), state_at(0, jump + grid.dx)}) {
    for (std::size_t k = 0; k < variables; ++k) scales.at(k) = std::max(scales.at(k), std::abs(w.at(k)));
  }
  const auto end_allows = [=](Boundary side, double x, bool is_inlet, double t) {
    if (side == Boundary::outflow || is_inlet || t == 0) return true;
    const auto first = state_at(0, x);
    const auto now = state_at(t, x);
    for (std::size_t k = 0; k < variables; ++k) {
      if (std::abs(now.at(k) - first.at(k)) > 1e-12 * scales.at(k)) return false;
      if (side == Boundary::wall && (extent.reflected >> k & 1) != 0 && first.at(k) != 0) return false;
    }
    return true;
  };
  const bool left_inlet = problem.x.front() >= jump - jump_nudge(grid);
  const bool right_inlet = problem.x.back() < jump - jump_nudge(grid);
  const auto holds = [=](double t) {
    return end_allows(extent.left, grid.x_min, left_inlet, t) &&
           end_allows(extent.right, grid.x_max, right_inlet, t);
  };
  const auto sample = [=](double t, std::span<const double> x, double* out) {
    for (std::size_t j = 0; j < x.size(); ++j) {
      const auto w = state_at(t, x[j]);
      for (std::size_t k = 0; k < variables; ++k) out[k * x.size() + j] = w.at(k);
    }
  };
  const auto jumps = [jump, speeds = fan.jump_speeds.empty() ? Numbers{fan.shock_speed}
                                                             : fan.jump_speeds](double t) {
    Brackets brackets;
    for (const double speed : speeds) brackets.push_back({jump + speed * t, jump + speed * t});
    return brackets;
  };
  ExactSolution open{.sample = sample, .jumps = jumps};
  if (extent.left == Boundary::outflow && extent.right == Boundary::outflow) return open;
  return limited(std::move(open), variables, holds);
}

ExactSolution periodic_transport_solution(const Sampler& initial, const Brackets& initial_jumps,
                                          const Numbers& matrix, const Grid& grid) {
  const auto variables = static_cast<std::size_t>(std::lround(std::sqrt(matrix.size())));
  const std::vector<LinearWave> waves = linear_waves(matrix);
  const auto sample = [=](double t, std::span<const double> x, double* out) {
    const std::size_t n = x.size();
    const double length = grid.x_max - grid.x_min;
    Numbers feet(n);
    Numbers advected(variables * n);
    std::fill_n(out, variables * n, 0.0);
    for (const LinearWave& wave : waves) {
      const double tolerance = jump_nudge(grid) + 4e-15 * std::abs(wave.speed * t);
      for (std::size_t j = 0; j < n; ++j) {
        const double foot = x[j] - wave.speed * t;
        feet[j] = foot - length * std::floor((foot - grid.x_min + tolerance) / length);
        // A characteristic's foot on a grid point is that point exactly, or a jump there could switch sides.
        const double node = grid.x(static_cast<int>(std::lround(position_of(feet[j], grid))));
        if (std::abs(node - feet[j]) <= tolerance) feet[j] = node;
      }
      initial(0, feet, advected.data());
      for (std::size_t entry = 0; entry < variables * variables; ++entry) {
        double* row = out + entry / variables * n;
        for (std::size_t j = 0; j < n; ++j)
          row[j] += wave.projector[entry] * advected[entry % variables * n + j];
      }
    }
  };
  const auto jumps = [=](double t) {
    Brackets moved;
    for (const LinearWave& wave : waves) {
      for (const auto& [from, to] : initial_jumps)
        moved.push_back({from + wave.speed * t, to + wave.speed * t});
    }
    return moved;
  };
  return {.sample = sample, .jumps = jumps};
}

}  // namespace shocksweep
