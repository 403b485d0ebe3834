#include "model/exact/sampled_solution.hpp"

#include <algorithm>

#include "shocksweep/core/figures.hpp"

namespace shocksweep {
namespace {

/// `position` cells from the first point. Of degree 5 where the profile is smooth, and else linear.
double interpolate_smoothly(const Profile& u, double position) {
  const double linear = interpolate(u, position);
  const auto j = static_cast<int>(std::floor(position));
  if (!u.periodic && (j < 2 || j + 3 >= u.points)) return linear;
  const auto second = [&](int i) { return u.rise(i) - u.rise(i - 1); };
  const auto fourth = [&](int i) { return second(i - 1) - 2 * second(i) + second(i + 1); };
  const double curvature = std::max(
      {std::abs(second(j - 1)), std::abs(second(j)), std::abs(second(j + 1)), std::abs(second(j + 2))});
  if (std::max(std::abs(fourth(j)), std::abs(fourth(j + 1))) > 0.5 * curvature) return linear;
  // Everett's formula: each of the two points adds C(s + 1, 3) d^2 u + C(s + 2, 5) d^4 u, at its weight s.
  const auto term = [&](int i, double s) {
    return s * (s * s - 1) / 6 * (second(i) + (s * s - 4) / 20 * fourth(i));
  };
  return linear + term(j, j + 1 - position) + term(j + 1, position - j);
}

double length_of(const Problem& problem) { return problem.grid.x_max - problem.grid.x_min; }

/// In cells. A second-order scheme spreads a contact over about n^(1/3) of n cells, and a shock over fewer.
double thickest_jump(double points) { return 2 * std::cbrt(points); }

/// A thin front, and the jump with the same integral.
struct SharpFront {
  double from, location, to;  ///< On a periodic grid, these may lie beyond the ends.
  double left, right;
  double slope;  ///< The steepest.
};

std::vector<SharpFront> sharp_fronts(const Profile& u, const Numbers& x, double length) {
  const auto [low, high] = std::ranges::minmax(std::span(u.values, u.points));
  const double least_jump = std::max(0.02 * (high - low), 1e-9 * std::max(high, -low));
  const double thickest = thickest_jump(u.points);
  const auto x_of = [&](int j) {
    const int periods = u.periodic ? (j - u.index(j)) / u.points : 0;
    return x[u.index(j)] + periods * length;
  };
  const ShockFinder finder{{}, u, u, u};
  std::vector<SharpFront> fronts;
  for (int face = 0; face < u.faces(); ++face) {
    const double difference = std::abs(u.rise(face));
    if (!(difference * thickest > least_jump)) continue;
    const Front front = front_at(u, face);
    const double thickness = front.jump / difference;
    const int reach = 2 + static_cast<int>(2 * thickness);
    if (front.jump <= least_jump || thickness > thickest || !finder.lasts(front, reach)) continue;
    const int first = std::max(front.first_point, face - reach);
    const int last = std::min(front.last_point, face + 1 + reach);
    double moment = 0;
    for (int j = first; j < last; ++j) moment += u.rise(j) * (x_of(j) + x_of(j + 1)) / 2;
    const double location = std::max(x_of(first), std::min(moment / (u.at(last) - u.at(first)), x_of(last)));
    fronts.push_back({x_of(first), location, x_of(last), u.at(first), u.at(last),
                      difference / (x_of(face + 1) - x_of(face))});
  }
  return fronts;
}

/// A front that viscosity has spread is as steep on any grid that resolves it.
std::vector<SharpFront> smeared_jumps(std::vector<SharpFront> fronts, const RunFields& half, int variable) {
  if (half.values.empty()) return {};
  const Grid& grid = half.problem.grid;
  const Profile coarse = half.problem.profile_of(half.values, variable);

  std::erase_if(fronts, [&](const SharpFront& front) {
    double steepest = 0;
    for (int j = point_left_of(front.from, grid); j <= point_left_of(front.to, grid); ++j)
      steepest = std::max(steepest, std::abs(coarse.rise(j)) / grid.dx);
    return front.slope < 1.2 * steepest;
  });
  return fronts;
}

/// The two runs differ by the finer one's error if that is of first order, as at shocks, and else by more.
double error_between(const RunFields& fine, const RunFields& half) {
  if (half.values.empty()) return missing;
  const Grid& grid = fine.problem.grid;
  const Profile u = fine.problem.profile_of(fine.values, 0);
  ErrorSums sums;
  for (std::size_t j = 0; j < half.problem.x.size(); ++j)
    sums.add(half.values[j] - interpolate_smoothly(u, position_of(half.problem.x[j], grid)));
  return sums.norms(half.problem.grid.dx).l1;
}

struct FineVariable {
  Numbers values;
  std::vector<SharpFront> jumps;

  /// `period` is 0 unless the domain is periodic.
  [[nodiscard]] double at(double x, const Grid& grid, double period) const {
    for (const SharpFront& jump : jumps) {
      for (const double image : {x, x - period, x + period}) {
        if (image > jump.from && image < jump.to) return image < jump.location ? jump.left : jump.right;
      }
    }
    return interpolate_smoothly({values.data(), static_cast<int>(values.size()), period > 0},
                                position_of(x, grid));
  }
};

/// The fronts of variable k, which is known at `x`. Adds those that the shock metrics may follow to
/// `brackets`.
std::vector<SharpFront> find_fronts(const Problem& problem, const Numbers& x, const Numbers& values, int k,
                                    Brackets& brackets) {
  std::vector<SharpFront> fronts =
      sharp_fronts(problem.profile_of(values, k, x.size()), x, length_of(problem));
  if (k != problem.entry().description.shock_variable && !problem.linear()) return fronts;
  for (const SharpFront& front : fronts) {
    // Rows that lie far apart may span a slope that the grid resolves.
    const auto points = static_cast<double>(std::max(x.size(), problem.x.size()));
    if (std::abs(front.right - front.left) / front.slope >
        thickest_jump(points) * length_of(problem) / points)
      continue;
    const double half_width = std::max(front.location - front.from, front.to - front.location);
    brackets.push_back({front.location - half_width, front.location + half_width});
  }
  return fronts;
}

}  // namespace

Brackets jumps_of_samples(const Problem& problem, const Numbers& x, const Numbers& values) {
  Brackets brackets;
  for (int k = 0; k < std::ssize(problem.variables); ++k) find_fronts(problem, x, values, k, brackets);
  return brackets;
}

ExactSolution solution_from_runs(const RunFields& fine, const RunFields& half) {
  const Problem& problem = fine.problem;
  if (fine.values.empty()) return {};
  const auto variables = std::make_shared<std::vector<FineVariable>>();
  Brackets brackets;
  for (int k = 0; k < std::ssize(problem.variables); ++k) {
    const double* first = &fine.values[k * problem.x.size()];
    const auto fronts = find_fronts(problem, problem.x, fine.values, k, brackets);
    variables->push_back({{first, first + problem.x.size()}, smeared_jumps(fronts, half, k)});
  }
  const double period = problem.extent.periodic() ? length_of(problem) : 0;
  return {.sample =
              [variables, grid = problem.grid, period](double /*t*/, std::span<const double> x, double* out) {
                for (const FineVariable& variable : *variables) {
                  for (const double place : x) *out++ = variable.at(place, grid, period);
                }
              },
          .jumps = [brackets](double /*t*/) { return brackets; },
          .own_error = error_between(fine, half)};
}

}  // namespace shocksweep
