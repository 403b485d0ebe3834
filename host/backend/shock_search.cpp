#include "backend/shock_search.hpp"

#include <algorithm>

namespace shocksweep {
namespace {

/// The faces from `from` to `to`; at most one turn of a ring.
void set_faces(ShockSearch& search, const Problem& problem, double from, double to) {
  const double points = problem.extent.points;
  const bool ring = problem.extent.periodic();
  const auto face_at = [&](double x) { return (x - problem.grid.x(0)) / problem.grid.dx - 0.5; };
  const double first = std::isinf(from) ? 0 : std::max(std::ceil(face_at(from)), ring ? -points : 0);
  const double last = ring && !std::isinf(to) ? first + points - 1 : points - (ring ? 1 : 2);
  search.first_face = static_cast<int>(first);
  search.end_face = static_cast<int>(std::clamp(std::floor(face_at(to)), -points, last)) + 1;
}

void follow_strongest(ShockSearch& search, const Case& job, const std::vector<Discontinuity>& known) {
  const auto [from, to] = job.shock_window;
  const Discontinuity* strongest = nullptr;
  for (const Discontinuity& one : known) {
    if (one.location < from || one.location > to) continue;
    // The leftmost of equals, whatever rounding does, so that all grids follow the same one.
    if (strongest == nullptr || std::abs(one.jump) > (1 + 1e-6) * std::abs(strongest->jump)) strongest = &one;
  }
  if (strongest == nullptr) return;
  search.variable = strongest->variable;
  search.sign = strongest->jump > 0 ? 1 : -1;
  search.least_jump = 0.25 * std::abs(strongest->jump);
  search.exact_location = strongest->location;
  set_faces(search, *job.problem, std::max(strongest->from, from), std::min(strongest->to, to));
}

void seek_unknown(ShockSearch& search, const Case& job, const Clock& clock) {
  const Problem& problem = *job.problem;
  const EquationEntry& equation = problem.entry();
  const auto [from, to] = job.shock_window;
  // All jumps of a linear equation are contacts, which look like smooth data once they are smeared.
  // A system with no velocity cannot tell its shocks from its fans.
  const bool knows_shocks = !problem.linear() && equation.description.has_shocks &&
                            (job.kernel.layout.scalar || equation.velocity() >= 0);
  if (!knows_shocks && std::isinf(from) && std::isinf(to)) return;
  set_faces(search, problem, from < problem.grid.x_min ? -infinity : from,
            to > problem.grid.x_max ? infinity : to);
  search.must_compress = knows_shocks;
  if (!job.kernel.layout.scalar) search.velocity_variable = equation.velocity();
  search.has_density = (equation.positive() & 1) != 0;
  search.t_over_dx = clock.t / problem.grid.dx;
  // No scheme spreads a jump faster than a random walk of a cell a step, whose thickness is sqrt(2 pi steps).
  search.sharp_thickness = 4 + (problem.starts_with_jump ? 2.5 * std::sqrt(clock.steps) : 0);
}

}  // namespace

ShockSearch plan_shock_search(const Case& job, const Clock& clock,
                              const std::optional<std::vector<Discontinuity>>& known) {
  ShockSearch search;
  search.noise = job.kernel.precision == Precision::float64 ? 1e-11 : 2e-6;
  search.variable = job.problem->entry().description.shock_variable;
  if (job.ignores_exact || clock.status != Status::ok) return search;
  if (known) {
    follow_strongest(search, job, *known);
  } else {
    seek_unknown(search, job, clock);
  }
  return search;
}

}  // namespace shocksweep
