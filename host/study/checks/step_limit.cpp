#include "study/checks/step_limit.hpp"

#include "base/util/fail.hpp"
#include "model/physics/physics.hpp"
#include "setup/keys/run_keys.hpp"

namespace shocksweep {
namespace {

/// A rate that depends on the state is taken to fall by no more than this below what the data suggest.
constexpr double greatest_slowing = 100;

/// A wave speed that the whole run will have. Waves can leave or die out, but a closed domain keeps its mean.
double lasting_speed(const Case& job) {
  const Problem& problem = *job.problem;
  if (problem.linear()) return job.initial_speed();
  const auto is_closed = [](Boundary side) { return side == Boundary::periodic || side == Boundary::wall; };
  if (problem.is_driven() || !is_closed(problem.extent.left) || !is_closed(problem.extent.right))
    return job.settings.inlet_speed;
  GridReducer<double> reducer;
  problem.entry().reduce(problem.constants.data(), problem.mean_state(), reducer);
  const double speed = problem.entry().completed(problem.constants.data(), reducer.result()).speed;
  return std::isfinite(speed) ? std::min(speed, job.initial_speed()) / greatest_slowing : 0;
}

double lasting_diffusivity(const Problem& problem) {
  if (!problem.physics) return 0;
  if (problem.physics->terms->diffusion_is_linear) return problem.diffusivities.assured;
  return problem.is_driven() ? 0 : problem.diffusivities.assured / greatest_slowing;
}

/// A lower bound, where Case::expected_work is an estimate.
double fewest_steps(const Case& job) {
  const CaseSettings& settings = job.settings;
  const double steps = job.work_at(lasting_speed(job), lasting_diffusivity(*job.problem)).steps -
                       (settings.skip_last_step ? 1 : 0);
  if (settings.lambda > 0 || job.problem->physics) return steps;
  // No wave slows much before it has crossed a cell.
  const double cells_crossed = std::min(settings.t_end * job.initial_speed() / settings.dx, 1.0);
  return std::max(steps, cells_crossed / settings.cfl / greatest_slowing);
}

bool is_beyond_limit(const Case& job, double steps) {
  return steps > static_cast<double>(job.settings.max_steps);
}

/// What makes the steps so many, and what to change.
std::string cause_of_steps(const Case& job) {
  const CaseSettings& settings = job.settings;
  if (settings.lambda > 0) {
    return fmt::format("its step is fixed at {:.3g} and \"t_end\" is {:.6g}; lengthen \"dt\" or \"lambda\"",
                       job.fixed_dt(), settings.t_end);
  }
  if (job.expected_work().steps > 2 * job.work_at(job.initial_speed(), 0).steps) {
    return fmt::format(
        "a diffusivity of {:.3g} on cells of {:.3g} allows only short steps; check its units, use fewer "
        "cells",
        job.problem->diffusivities.greatest, settings.dx);
  }
  return fmt::format(
      "waves of speed {:.3g} cross cells of {:.3g} at \"cfl\" {:.3g} until \"t_end\" {:.6g}; check those",
      job.initial_speed(), settings.dx, settings.cfl, settings.t_end);
}

}  // namespace

bool is_hopeless(const Case& job) {
  if (!is_beyond_limit(job, job.expected_work().steps)) return false;
  static const double usual_limit = parse_number(run_keys().at("max_steps").default_value).value_or(0);
  return static_cast<double>(job.settings.max_steps) >= usual_limit &&
         is_beyond_limit(job, fewest_steps(job));
}

std::string StepLimitCheck::describe(const Case& job, const CaseValues& values, bool is_known) const {
  return fmt::format("{}{} {} {} steps, but \"{}\" is {}: {}, or raise that limit",
                     key_.starts_with(reference_prefix) ? "the run of \"reference\"" : "the case",
                     values.sweep().size() > 1 ? " with " + values.describe() : "",
                     is_known ? "needs at least" : "is estimated to need",
                     with_commas(is_known ? fewest_steps(job) : job.expected_work().steps), key_,
                     with_commas(static_cast<double>(job.settings.max_steps)), cause_of_steps(job));
}

void StepLimitCheck::add(const Case& job, const CaseValues& values) {
  ++cases_;
  if (is_hopeless(job)) {
    if (hopeless_++ == 0) first_hopeless_ = describe(job, values, true);
  } else if (first_doubtful_.empty() && is_beyond_limit(job, job.expected_work().steps)) {
    first_doubtful_ = describe(job, values, false);
  }
}

void StepLimitCheck::require_hope() const {
  if (hopeless_ == 0 || hopeless_ < cases_) return;
  reject("{}{}. To take just some of the steps, lower it",
         cases_ > 1 ? "no case can end within its steps; " : "", first_hopeless_);
}

void StepLimitCheck::warn(std::vector<Notice>& notices) const {
  if (hopeless_ > 0)
    notices.push_back({Notice::Kind::setup, "some runs will end as step-limit: " + first_hopeless_});
  if (!first_doubtful_.empty()) notices.push_back({Notice::Kind::setup, first_doubtful_});
}

}  // namespace shocksweep
