#include "model/exact/discontinuities.hpp"

#include <algorithm>
#include <array>

namespace shocksweep {
namespace {

/// One variable at a few positions, which may lie beyond the boundaries of a periodic grid.
template <std::size_t Count>
std::array<double, Count> sample_at(const Sampler& function, double t, std::array<double, Count> x,
                                    int variable, const Problem& problem) {
  for (double& at : x) at = into_domain(at, problem.grid, problem.extent.periodic());
  std::array<double, Count * max_variables> all{};
  function(t, x, all.data());
  std::copy_n(&all[variable * Count], Count, x.begin());
  return x;
}

/// How far the difference across a face is from the mean of its neighbours'; 0 unless that is large beside
/// theirs.
SHOCKSWEEP_POINT double excess_difference(double before, double here, double after) {
  const double excess = abs(here - 0.5 * (before + after));
  return excess > 0.6 * max(abs(before), abs(after)) ? excess : 0;
}

/// The faces that may hold a jump: those with the largest such excess.
std::vector<int> candidate_faces(const Profile& s) {
  constexpr std::size_t most_candidates = 32;
  std::vector<std::pair<double, int>> candidates;
  const double* u = s.values;
  // Most data have no candidate away from the boundaries, which a vectorised loop can tell.
  double most = 0;
#pragma omp simd reduction(max : most)
  for (int j = 1; j < s.points - 2; ++j)
    most = max(excess_difference(u[j] - u[j - 1], u[j + 1] - u[j], u[j + 2] - u[j + 1]), most);
  for (int j = 0; j < s.faces(); j = j == 0 && most == 0 ? std::max(s.points - 2, 1) : j + 1) {
    const double excess = excess_difference(s.rise(j - 1), s.rise(j), s.rise(j + 1));
    if (excess > 0) candidates.emplace_back(-excess, j);
  }
  if (candidates.empty()) return {};
  const auto [low, high] = std::ranges::minmax(std::span(u, s.points));
  const double visible = std::max(1e-4 * (high - low), 1e-12 * std::max(high, -low));
  std::erase_if(candidates, [&](const auto& candidate) { return !(-candidate.first > visible); });
  std::ranges::sort(candidates);
  std::vector<int> faces;
  for (std::size_t i = 0; i < std::min(candidates.size(), most_candidates); ++i)
    faces.push_back(candidates[i].second);
  return faces;
}

/// Subdivides the face's interval, and again the piece whose difference stands out. Only a jump keeps its
/// size under refinement.
std::optional<Bracket> bracket_jump(const Sampler& function, double t, int variable, int face,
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

std::vector<Discontinuity> measure_jumps(const Brackets& brackets, const Sampler& function, double t,
                                         const Numbers& samples, int variable, const Problem& problem) {
  const auto sides = [&](const Bracket& x) {
    std::array<double, 2 * max_variables> all{};
    function(t, std::array{x.from, x.to}, all.data());
    return Bracket{all.at(2 * variable), all.at(2 * variable + 1)};
  };
  std::vector<Discontinuity> found;
  for (const Bracket& bracket : brackets) {
    const Discontinuity one =
        measure_jump(bracket, problem.profile_of(samples, variable), variable, problem.grid, sides);
    if (one.jump != 0) found.push_back(one);
  }
  std::ranges::sort(found, {}, &Discontinuity::location);
  return found;
}

}  // namespace

Brackets locate_jumps(const Sampler& function, double t, const Numbers& samples, const Problem& problem) {
  Brackets brackets;
  std::vector<int> settled;
  for (int variable = 0; variable < std::ssize(problem.variables); ++variable) {
    for (const int face : candidate_faces(problem.profile_of(samples, variable))) {
      if (std::ranges::count(settled, face) > 0) continue;
      if (const auto bracket = bracket_jump(function, t, variable, face, problem)) {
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

  const Brackets brackets = exact.jumps ? exact.jumps(t) : locate_jumps(function, t, values, problem);
  std::vector<Discontinuity> found = measure_jumps(brackets, function, t, values, first, problem);
  for (int variable = 1; problem.linear() && found.empty() && variable < std::ssize(problem.variables);
       ++variable)
    found = measure_jumps(brackets, function, t, values, variable, problem);
  return found;
}

}  // namespace shocksweep
