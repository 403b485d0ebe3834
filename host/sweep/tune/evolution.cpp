#include "sweep/tune/evolution.hpp"

#include <pagmo/algorithms/de.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

#include "base/util/random.hpp"

namespace shocksweep {
namespace {

/// A dummy problem that records the points that pagmo evaluates. It rates each worse than the members, so
/// that pagmo's population stays as it is.
struct Recorder {
  std::size_t dimensions = 1;
  Points* asked = nullptr;

  [[nodiscard]] pagmo::vector_double fitness(const pagmo::vector_double& point) const {
    asked->push_back(point);
    return {1};
  }

  [[nodiscard]] std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    constexpr double margin = 0.05;
    return {pagmo::vector_double(dimensions, -margin), pagmo::vector_double(dimensions, 1 + margin)};
  }
};

}  // namespace

Points first_generation(std::size_t size, std::size_t dimensions, std::uint64_t seed) {
  Points asked;
  const pagmo::population members(pagmo::problem(Recorder{dimensions, &asked}), size,
                                  static_cast<unsigned>(seed));
  return asked;
}

Points trial_generation(const Points& members, std::uint64_t seed) {
  constexpr unsigned rand_1_bin = 7;
  constexpr double crossover = 0.9;
  // A weight that varies between generations keeps the members from stalling on a plateau.
  const double weight = 0.4 + 0.4 * unit_draw(seed, 0);
  Points asked;
  pagmo::population population(pagmo::problem(Recorder{members.front().size(), &asked}), 0, 0);
  for (const auto& member : members) population.push_back(member, {0});
  pagmo::de(1, weight, crossover, rand_1_bin, 0, 0, static_cast<unsigned>(seed)).evolve(population);
  return asked;
}

}  // namespace shocksweep
