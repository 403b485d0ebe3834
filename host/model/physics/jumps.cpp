// Finds where a bed, a section or a coefficient jumps.
#include <algorithm>

#include "model/physics/physics.hpp"
#include "shocksweep/physics/geometry.hpp"

namespace shocksweep {
namespace {

constexpr int jump_ghosts = BalanceShape::ghosts;

/// `value` has ghost cells. `size(j)` is what a change at point j is measured against, such as the depth over
/// a bed.
template <class Size>
void add_jumps(const double* value, const Size& size, const Extent& extent, std::vector<int>& faces) {
  const auto [lowest, highest] = std::ranges::minmax(std::span(value, extent.points));
  const double range = highest - lowest;
  const auto change = [&](int face) { return std::abs(value[face + 1] - value[face]); };
  for (int face = 0; face < extent.points - (extent.periodic() ? 0 : 1); ++face) {
    const auto [smaller, larger] = std::minmax({size(face), size((face + 1) % extent.points)});
    // A sine of ten points to a wavelength is not isolated, and nor is a kink.
    const bool is_isolated = change(face) > 4 * std::max(std::min(change(face - 1), change(face - 2)),
                                                         std::min(change(face + 1), change(face + 2)));
    const bool is_steep =
        change(face) > 0.25 * smaller && change(face) > 0.05 * range && (smaller > 0 || is_isolated);
    if ((is_isolated || is_steep) && change(face) > std::max(0.005 * std::min(larger, range), 1e-9 * larger))
      faces.push_back(face);
  }
}

}  // namespace

std::vector<int> find_jumps(const Problem& problem, const Physics& physics) {
  std::vector<int> faces;
  if (!physics.bed.empty())
    add_jumps(&physics.bed[jump_ghosts], [&](int j) { return problem.initial[j]; }, problem.extent, faces);
  const std::size_t padded = problem.x.size() + 2 * std::size_t{jump_ghosts};
  for (const Numbers* fields : {&physics.area, &physics.flux_coefficients}) {
    for (std::size_t first = 0; first < fields->size(); first += padded) {
      const double* value = &(*fields)[first + jump_ghosts];
      // The ratio of neighbours says nothing of a field that changes its sign.
      const auto [lowest, highest] = std::ranges::minmax(std::span(value, problem.x.size()));
      const double least_size = lowest < 0 && highest > 0 ? highest - lowest : 0;
      add_jumps(
          value, [&](int j) { return std::max(std::abs(value[j]), least_size); }, problem.extent, faces);
    }
  }
  std::ranges::sort(faces);
  faces.erase(std::ranges::unique(faces).begin(), faces.end());
  return faces;
}

Numbers face_kinds(const Problem& problem, int radius) {
  const int points = problem.extent.points;
  const bool is_periodic = problem.extent.periodic();
  // Even a scheme of radius 1 gets one upwind face on each side, which damps what the jump excites.
  const int reach = std::max(radius - 1, 1);
  Numbers kinds(points + 1, FaceKind::smooth);
  for (const int jump : problem.physics->jumps) {
    for (int face = jump - reach; face <= jump + reach; ++face) {
      if (!is_periodic && (face < 0 || face >= points - 1)) continue;
      double& kind = kinds[(face + points) % points + 1];
      kind = std::max(kind, face == jump ? FaceKind::jump : FaceKind::near_jump);
    }
  }
  kinds.front() = kinds.back();
  return kinds;
}

}  // namespace shocksweep
