#include "exact/discontinuities.hpp"

#include <algorithm>
#include <array>

#include "shocksweep/core/profile.hpp"

namespace shocksweep {
namespace {

Profile profile_of(const Numbers& samples, int variable, const Problem& problem) {
  return {&samples[variable * problem.x.size()], problem.extent.points, problem.extent.periodic()};
}

double into_domain(double x, const Problem& problem) {
  const Grid& grid = problem.grid;
  const double length = grid.x_max - grid.x_min;
  return problem.extent.periodic() ? x - length * std::floor((x - grid.x_min) / length) : x;
}

/// One variable at a few positions, which may lie beyond the ends of a ring.
template <std::size_t Count>
std::array<double, Count> sample_at(const Sampler& function, double t, std::array<double, Count> x,
                                    int variable, const Problem& problem) {
  for (double& at : x) at = into_domain(at, problem);
  std::array<double, Count * max_variables> all{};
  function(t, x, all.data());
  std::copy_n(&all[variable * Count], Count, x.begin());
  return x;
}

/// The faces whose rise differs most from that of their neighbours.
std::vector<int> suspect_faces(const Profile& s) {
  constexpr std::size_t most_suspects = 32;
  const auto [low, high] = std::ranges::minmax(std::span(s.values, s.points));
  const double visible = std::max(1e-4 * (high - low), 1e-12 * std::max(high, -low));
  std::vector<std::pair<double, int>> suspects;
  double before = s.rise(-1);
  double here = s.rise(0);
  for (int face = 0; face < s.faces(); ++face) {
    const double after = s.rise(face + 1);
    const double excess = std::abs(here - 0.5 * (before + after));
    if (excess > visible && excess > 0.6 * std::max(std::abs(before), std::abs(after)))
      suspects.emplace_back(-excess, face);
    before = std::exchange(here, after);
  }
  std::ranges::sort(suspects);
  std::vector<int> faces;
  for (std::size_t i = 0; i < std::min(suspects.size(), most_suspects); ++i)
    faces.push_back(suspects[i].second);
  return faces;
}

/// Cuts the face's cell into pieces, and again the piece that stands out. Only a jump keeps its size.
std::optional<Bracket> narrow_down(const Sampler& function, double t, int variable, int face,
                                   const Problem& problem) {
  constexpr int pieces = 16;
  constexpr int rounds = 6;
  Bracket bracket{problem.grid.x(face), problem.grid.x(face + 1)};
  double size = 0;
  for (int round = 0; round < rounds; ++round) {
    std::array<double, pieces + 1> x{};
    for (int i = 0; i <= pieces; ++i)
      x[i] = std::lerp(bracket.from, bracket.to, static_cast<double>(i) / pieces);
    const auto values = sample_at(function, t, x, variable, problem);
    const auto excess = [&](int i) {
      return std::abs(values[i + 1] - values[i] - (values.back() - values.front()) / pieces);
    };
    int piece = 0;
    for (int i = 1; i < pieces; ++i) piece = excess(i) > excess(piece) ? i : piece;
    if (!(excess(piece) > 0.6 * size)) return std::nullopt;
    size = excess(piece);
    bracket = {x[piece], x[piece + 1]};
  }
  return bracket;
}

/// Half the way from `start`, a point beside a jump, to where the solution has varied by half that jump.
double cells_clear_of_other_waves(const Profile& s, int start, int direction, double jump) {
  constexpr double fewest = 3;
  const int room = direction > 0 ? s.points - 1 - start : start;
  const int farthest = s.periodic ? s.points - 2 : room;
  double variation = 0;
  double last = s.at(start);
  for (int k = 1; k <= farthest; ++k) {
    const double next = s.at(start + direction * k);
    variation += std::abs(next - std::exchange(last, next));
    if (variation > 0.5 * std::abs(jump)) return std::max(0.5 * k, fewest);
  }
  return s.periodic ? 0.5 * s.points : infinity;
}

std::vector<Discontinuity> measure_jumps(const Brackets& brackets, const Sampler& function, double t,
                                         const Numbers& samples, int variable, const Problem& problem) {
  const Grid& grid = problem.grid;
  const Profile s = profile_of(samples, variable, problem);
  const double margin =
      std::max(1e-7 * grid.dx, 1e-11 * std::max(std::abs(grid.x_min), std::abs(grid.x_max)));
  std::vector<Discontinuity> found;
  for (const auto& [from, to] : brackets) {
    // Rounding must not decide at which end of a ring a jump lies.
    const double location = into_domain(0.5 * (from + to) + margin, problem) - margin;
    if (!(location >= grid.x_min - margin && location <= grid.x_max)) continue;
    const double reach = 0.5 * (to - from) + margin;
    const auto [left, right] =
        sample_at(function, t, std::array{location - reach, location + reach}, variable, problem);
    const auto point = [&](double x) { return static_cast<int>(std::floor((x - grid.x(0)) / grid.dx)); };
    // The bracket may be that of another variable's jump, and hold only a slope or rounding in this one.
    const double jump = right - left;
    const double slope =
        std::min(std::abs(s.rise(point(location) - 1)), std::abs(s.rise(point(location) + 1)));
    if (!(std::abs(jump) > std::max(1e-12 * std::abs(left), 1e-3 * slope))) continue;
    found.push_back(
        {variable, jump, location,
         location - grid.dx * cells_clear_of_other_waves(s, point(location - reach), -1, jump),
         location + grid.dx * cells_clear_of_other_waves(s, point(location + reach) + 1, 1, jump)});
  }
  std::ranges::sort(found, {}, &Discontinuity::location);
  return found;
}

}  // namespace

Brackets locate_jumps(const Sampler& function, double t, const Numbers& samples, const Problem& problem) {
  Brackets brackets;
  std::vector<int> settled;
  for (int variable = 0; variable < std::ssize(problem.variables); ++variable) {
    for (const int face : suspect_faces(profile_of(samples, variable, problem))) {
      if (std::ranges::count(settled, face) > 0) continue;
      if (const auto bracket = narrow_down(function, t, variable, face, problem)) {
        brackets.push_back(*bracket);
        settled.push_back(face);
      }
    }
  }
  return brackets;
}

std::optional<std::vector<Discontinuity>> exact_discontinuities(const Problem& problem,
                                                                const ExactSolution& exact, double t,
                                                                const Numbers& samples) {
  if (!exact.sample) return std::nullopt;
  const Sampler& function = exact.sample_for_shock ? exact.sample_for_shock : exact.sample;
  Numbers resampled(exact.sample_for_shock ? samples.size() : 0);
  if (exact.sample_for_shock) function(t, problem.x, resampled.data());
  const Numbers& values = exact.sample_for_shock ? resampled : samples;
  const int first = problem.entry().description.shock_variable;
  if (std::isnan(values[first * problem.x.size()])) return std::nullopt;

  Brackets brackets;
  if (exact.shock_location) {
    const double location = exact.shock_location(t);
    brackets = {{location, location}};
  } else {
    brackets = exact.jumps ? exact.jumps(t) : locate_jumps(function, t, values, problem);
  }
  std::vector<Discontinuity> found = measure_jumps(brackets, function, t, values, first, problem);
  for (int variable = 1; problem.linear() && found.empty() && variable < std::ssize(problem.variables);
       ++variable)
    found = measure_jumps(brackets, function, t, values, variable, problem);
  return found;
}

}  // namespace shocksweep
