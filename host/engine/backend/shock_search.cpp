// Decides which front the shock figures of a case are to follow.
#include "engine/backend/measure.hpp"

namespace shocksweep {
namespace {

void follow_strongest(ShockSearch& search, const Case& job, const std::vector<Discontinuity>& known) {
  const Discontinuity* strongest = nullptr;
  for (const Discontinuity& one : known) {
    if (!one.lies_in(job.shock_window)) continue;
    // The leftmost of equals, whatever rounding does, so that all grids follow the same one.
    if (strongest == nullptr || std::abs(one.jump) > (1 + 1e-6) * std::abs(strongest->jump)) strongest = &one;
  }
  const Extent& extent = job.problem->extent;
  if (strongest != nullptr)
    follow(search, *strongest, job.shock_window, job.problem->grid, extent.points, extent.periodic());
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
  set_faces(search, {from < problem.grid.x_min ? -infinity : from, to > problem.grid.x_max ? infinity : to},
            problem.grid, problem.extent.points, problem.extent.periodic());
  search.must_compress = knows_shocks;
  if (!job.kernel.layout.scalar) search.velocity_variable = equation.velocity();
  search.has_density = (equation.positive() & 1) != 0;
  search.t_over_dx = clock.t / problem.grid.dx;
  // No scheme spreads a jump faster than a random walk of a cell a step, whose thickness is sqrt(2 pi steps).
  search.sharp_thickness = 4 + (problem.starts_with_jump ? 2.5 * std::sqrt(clock.steps) : 0);
}

}  // namespace

ShockSearch empty_shock_search(const Case& job) {
  ShockSearch search;
  search.noise = job.kernel.precision == Precision::float64 ? 1e-11 : 2e-6;
  search.variable = job.problem->entry().description.shock_variable;
  return search;
}

ShockSearch plan_shock_search(const Case& job, const Clock& clock,
                              const std::optional<std::vector<Discontinuity>>& known) {
  ShockSearch search = empty_shock_search(job);
  if (job.ignores_exact || clock.status != Status::ok) return search;
  if (known) {
    follow_strongest(search, job, *known);
  } else {
    seek_unknown(search, job, clock);
  }
  return search;
}

}  // namespace shocksweep
