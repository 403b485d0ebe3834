#include "model/physics/bed_ends.hpp"

#include <algorithm>

#include "model/physics/physics.hpp"
#include "shocksweep/schemes/limiters.hpp"

namespace shocksweep {
namespace {

/// The least-squares line through the first points of a bed.
struct LinearFit {
  double fall = 0;  ///< The bed's drop in one cell, towards the first point.
  bool is_straight = true;

  LinearFit(const Numbers& bed, std::size_t points) {
    const auto count = static_cast<double>(points);
    const auto offset = [&](std::size_t i) { return static_cast<double>(i) - 0.5 * (count - 1); };
    for (std::size_t i = 0; i < points; ++i)
      fall += offset(i) * (bed[i] - bed[0]) * 12 / (count * (count * count - 1));
    for (std::size_t i = 1; i < points; ++i)
      is_straight = is_straight && std::abs(bed[i] - bed[i - 1] - fall) <= 0.01 * std::abs(fall);
  }
};

/// A river's normal depth follows from the slope of its last reach, and not from that between the last two
/// points of a survey.
double fall_of_last_reach(const Numbers& bed) {
  const LinearFit tenth(bed, std::max<std::size_t>(bed.size() / 10, 3));
  if (tenth.is_straight && tenth.fall > 0) return tenth.fall;
  const double of_half = LinearFit(bed, bed.size() / 2).fall;
  return of_half > 0 ? of_half : LinearFit(bed, bed.size()).fall;
}

}  // namespace

BedEnd bed_end(const Problem& problem, const Physics& physics, int side) {
  const PhysicsTerms& terms = *physics.terms;
  const Boundary kind = side == 0 ? problem.extent.left : problem.extent.right;
  if (terms.definition.is_open(side) || (kind != Boundary::outflow && kind != Boundary::fixed)) return {};
  Numbers bed(physics.bed.begin() + BalanceShape::ghosts, physics.bed.end() - BalanceShape::ghosts);
  if (side == 1) std::ranges::reverse(bed);
  const auto initial = [&](int variable, int i) {
    return problem.initial_values(variable)[side == 0 ? i : problem.extent.points - 1 - i];
  };
  const double local_fall = minmod(bed[1] - bed[0], bed[2] - bed[1]);
  const bool has_friction = terms.definition.has_friction || (terms.source_rows & 2) != 0;
  const bool is_dry = initial(0, 0) == 0;
  const bool is_river = !is_dry && ((has_friction && initial(1, 0) != 0) ||
                                    std::abs(initial(0, 1) - initial(0, 0)) < 0.5 * std::abs(local_fall));
  if (kind == Boundary::fixed)
    return {.fall = is_river ? local_fall : (is_dry ? std::max(local_fall, 0.0) : 0)};

  const bool is_incline = LinearFit(bed, bed.size()).is_straight;
  const double fall = has_friction && !is_incline ? fall_of_last_reach(bed) : local_fall;
  const bool is_bent = std::abs(fall - (bed[1] - bed[0])) > 0.01 * std::abs(fall);
  if (is_dry)
    return {.fall = std::max(fall, 0.0),
            .needs_exact_waves = has_friction && fall > 0 && is_bent,
            .can_dam = has_friction && fall <= 0};
  if (is_river) {
    // An endless slope that feeds the grid would fill it without end, unless the grid is that slope too.
    if (fall <= 0 && !is_incline) return {.fall = std::min(local_fall, 0.0), .is_held = true};
    return {.fall = fall, .needs_exact_waves = is_bent, .can_dam = has_friction && fall <= 0};
  }
  const EndTerms& other = terms.ends.at(1 - side);
  const bool has_mass_source = (terms.source_rows & 1) != 0;
  if (has_friction && fall > 0 && (has_mass_source || (other.is_conserved && (other.named & 2) != 0)))
    return {.fall = fall, .is_fed_lake = true, .needs_exact_waves = true};
  // Friction would let the level of a copied state drift.
  if (has_friction && !has_mass_source) return {.is_held = true};
  return {.needs_exact_waves = true, .can_dam = has_friction};
}

}  // namespace shocksweep
