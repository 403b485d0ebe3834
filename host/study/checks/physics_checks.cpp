#include "study/checks/physics_checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/flux/flux_equation.hpp"
#include "model/physics/breakpoints.hpp"
#include "model/physics/physics.hpp"
#include "study/checks/setup_checks.hpp"

namespace shocksweep {

/// The state is the depth, so a wave is lost in the rounding of deep water.
std::string wave_below_rounding(const Case& job) {
  const Problem& problem = *job.problem;
  const Numbers& bed = problem.physics->bed;
  if (job.kernel.precision != Precision::float32 || bed.empty()) return "";
  Numbers levels;
  for (std::size_t j = 0; j < problem.x.size(); ++j) {
    if (problem.initial[j] > 0) levels.push_back(problem.initial[j] + bed[BalanceShape::ghosts + j]);
  }
  if (levels.empty()) return "";
  const auto [lowest, highest] = std::ranges::minmax(levels);
  const double deepest = std::ranges::max(problem.initial_values(0));
  if (highest - lowest < 1e-12 * (deepest + std::abs(highest)) || highest - lowest > 1e-5 * deepest)
    return "";
  return fmt::format(
      "the initial level varies by {:.3g}, which float32 holds to a hundredth or worse in water {:.4g} deep; "
      "take \"precision\": \"float64\"",
      highest - lowest, deepest);
}

std::string untreated_jump(const Case& job) {
  const std::vector<int>& jumps = job.problem->physics->jumps;
  if (jumps.empty() || job.kernel.scheme->ends_in_a_flux) return "";
  return fmt::format(
      "the medium jumps at x = {:.6g}, and a scheme with no single flux at each face, such as the form "
      "\"pointwise\", passes waves across that wrongly on any grid; take \"muscl\"",
      job.problem->x[jumps[0]] + 0.5 * job.settings.dx);
}

std::string unmatched_interface(const Case& job) {
  const Physics& physics = *job.problem->physics;
  const auto unmatched = std::ranges::find(physics.interfaces, 0.0, &ScalarInterface<double>::first_slope);
  if (unmatched == physics.interfaces.end()) return "";
  return fmt::format(
      "where its coefficients jump, at x = {:.6g}, the flux rises on one side where it falls on the other, "
      "so the problem may have no single bounded solution; smooth that jump over several cells, or add "
      "\"diffusion\"",
      job.problem->x[physics.jumps[unmatched - physics.interfaces.begin()]] + 0.5 * job.settings.dx);
}

namespace {

/// In a system, a fast relaxation leaves a diffusion of speed^2/rate, beside the scheme's own speed^2 dt/2
/// (Jin and Levermore 1996).
std::string stiff_source(const Case& job) {
  const Figures& figures = job.outcome.figures;
  if (!(figures.source_stiffness > 1)) return "";
  std::string text = fmt::format("dt times its rate reached {:.3g}", figures.source_stiffness);
  if (job.problem->variables.size() == 1) return text;
  return text +
         fmt::format(
             ". Where the source relaxes a variable that fast, the scheme adds a false diffusion, an "
             "estimated {:.2g} times the true one; solve the limiting equation with \"diffusion\" instead",
             figures.source_stiffness / 2);
}

/// Of a scalar, with the coefficients of point j.
Numbers wave_speeds_at(const Problem& problem, const Numbers& u, int j) {
  if (problem.entry().coefficient_count > 0) {
    const auto& own = dynamic_cast<const FluxEquation&>(problem.entry());
    return own.evaluate_in_material(own.formulas().outer_speeds, problem.constants, u,
                                    problem.coefficients_at(j));
  }
  Numbers speeds;
  problem.entry().wave_speeds(problem.constants, u, speeds);
  return speeds;
}

/// Boundaries, sources and interfaces make values that the initial data do not have.
std::string entropy_risk_met(const Case& job) {
  const Problem& problem = *job.problem;
  if (problem.variables.size() != 1 || !entropy_risk(job).empty()) return "";
  const auto [low, high] = std::ranges::minmax(problem.initial_values(0));
  const double least = std::min(low, job.outcome.balance.least);
  const double greatest = std::max(high, job.outcome.balance.greatest);
  Numbers u(33);
  for (std::size_t i = 0; i < u.size(); ++i) u[i] = std::lerp(least, greatest, static_cast<double>(i) / 32);
  const Numbers speeds = wave_speeds_at(problem, u, problem.extent.points / 2);
  double rise = 0;
  double fall = 0;
  for (std::size_t i = 1; i < speeds.size(); ++i) {
    rise += std::fmax(speeds[i] - speeds[i - 1], 0);
    fall += std::fmax(speeds[i - 1] - speeds[i], 0);
  }
  // An overshoot may just pass an inflection, and rounding moves a constant speed.
  return std::min(rise, fall) > 0.02 * std::max(rise, fall) + 1e-9 * std::abs(speeds[0])
             ? risk_if_not_convex(job)
             : "";
}

std::string forced_steps(const Case& job) {
  const std::int64_t count = job.outcome.balance.forced_steps;
  return count > 0 ? fmt::format("{} of {} steps", count, job.outcome.figures.steps) : "";
}

std::string skipped_pulse(const Case& job) {
  const double when = job.outcome.balance.skipped_pulse;
  return std::isnan(when) ? "" : fmt::format("near t = {:.6g}", when);
}

/// Each step rounds the state by up to 6e-8 of itself.
std::string lost_in_float32(const Case& job) {
  if (job.kernel.precision != Precision::float32) return "";
  if (const double when = job.outcome.balance.rounded_pulse; !std::isnan(when))
    return fmt::format("a pulse at t = {:.6g} is hardly longer than the rounding of t", when);
  const Figures& figures = job.outcome.figures;
  const double in_all = job.problem->physics->slowest_source * figures.t_final;
  const double in_step = in_all / static_cast<double>(figures.steps);
  if (!(in_step < 1e-6 && in_all > 1e-5)) return "";
  return fmt::format(
      "at its initial rate, a step of the source changes its variable by only {:.2g} of itself", in_step);
}

/// Such a boundary fills ghost cells, and the scheme makes its flux from those.
std::string brief_inflow(const Case& job) {
  const double speed = std::max(job.initial_speed(), job.outcome.balance.last_speed);
  const double cells = briefest_inflow(*job.problem, job.settings.t_end) * speed / job.settings.dx;
  return cells > 0 && cells < 2 ? fmt::format("it fills {:.2g} of a cell", cells) : "";
}

/// Uniform depth is no backwater, as when rain falls on a plain.
std::string dammed_outlet(const Case& job) {
  const Problem& problem = *job.problem;
  const BalanceOutcome& outcome = job.outcome.balance;
  for (const int side : {0, 1}) {
    const double depth = outcome.at_ends[side];
    if (problem.physics->bed_ends.at(side).can_dam && depth > 1.25 * problem.ends[side] &&
        depth > 0.5 * outcome.greatest && outcome.least < (1 - 1e-6) * outcome.greatest)
      return fmt::format("the depth at the {} end rose to {:.4g}", side == 0 ? "left" : "right", depth);
  }
  return "";
}

std::string too_many_breaks(const Case& job) {
  return job.outcome.balance.has_too_many_breaks ? "steps may pass over some" : "";
}

constexpr PhysicsCheck after_run[]{
    {"stiff-source", stiff_source,
     "the source was faster than the step in {0}; {1}. The step is stable, but a front that the source "
     "drives can move at the wrong speed; compare with more cells"},
    {"dammed-outlet", dammed_outlet,
     "an \"outflow\" end may hold the water back in {0}; {1}. With friction and a bed that does not fall "
     "there, the flow has no normal depth; give that end a depth, or lengthen the domain"},
    {"brief-inflow", brief_inflow,
     "a pulse at an end is too brief for the grid in {0}; {1}, so a wrong amount enters. Use more cells, or "
     "add it as a \"source\""},
    {"entropy-met", entropy_risk_met, "{0} reached values at which a wave can split; {1}"},
    {"lost-in-float32", lost_in_float32,
     "float32 rounds part of the physics away in {0}; {1}. Take \"precision\": \"float64\""},
    {"forced-steps", forced_steps,
     "a step was still too long after {2} retries, and was kept, in {0}; {1}. A speed or a diffusivity grows "
     "without bound there; bound it in its formula, or give a short \"dt\""},
    {"skipped-pulse", skipped_pulse,
     "a formula of t changes faster than the fixed step can follow in {0}; {1}. Shorten \"dt\" or "
     "\"lambda\", or leave the step to \"cfl\""},
    {"too-many-breaks", too_many_breaks,
     "the formulas of t have more than about 10,000 jumps or periods in {0}; {1}. Give a \"dt\" that "
     "resolves them, or a shorter \"t_end\""}};

}  // namespace

std::span<const PhysicsCheck> checks_after_run(const Case& job) {
  return job.problem->physics ? after_run : std::span<const PhysicsCheck>();
}

std::string physics_warning(const std::string& topic, const std::string& share, const std::string& first) {
  for (const PhysicsCheck& check : after_run) {
    if (topic == check.topic)
      return fmt::format(fmt::runtime(check.warning), share, first, BalanceClock::most_retries);
  }
  return "";
}

}  // namespace shocksweep
