#include "model/case/case.hpp"

#include "model/physics/physics.hpp"
#include "shocksweep/physics/step_control.hpp"

namespace shocksweep {
namespace {

/// Asks the case's own clock for a step in the middle of a run in which nothing changes.
Work work_with_diffusion(const Case& job, double speed, double diffusivity) {
  using Trial = TrialReduction<double>;
  BalanceClock balance;
  balance.clock.settings = job.settings;
  balance.clock.settings.max_steps = 2;
  balance.clock.settings.skip_last_step = false;
  balance.tolerance = job.tolerance();
  Trial start{};
  start.greatest[Trial::speed] = speed;
  start.greatest[Trial::diffusivity] = diffusivity;
  balance.judge(job.kernel.layout, start);
  balance.clock.steps = 1;  // The first is made short.
  balance.plan({});
  if (!balance.is_stepping) return {0};
  return {std::ceil(job.settings.t_end / (balance.clock.lambda * job.settings.dx) - 1e-6),
          static_cast<double>(balance.diffusion_stages())};
}

double steps_within_limit(const Case& job, const Work& work) {
  return min(work.steps, static_cast<double>(job.settings.max_steps));
}

}  // namespace

GridReduction<double> Case::initial_reduction() const {
  if (kernel.precision == Precision::float64) return problem->start<double>().reduction;
  const GridReduction<float>& reduction = problem->start<float>().reduction;
  return {reduction.low, reduction.high, reduction.speed, 0, 0, 0};
}

double Case::initial_speed() const {
  const double speed = initial_reduction().speed;
  return std::isfinite(speed) ? speed : 0;
}

/// Proportional to cfl/cells, so that the error in time falls with that in space.
double Case::tolerance() const {
  const Physics* physics = problem->physics.get();
  if (physics == nullptr || !(physics->definition().is_driven() || physics->definition().has_diffusion() ||
                              problem->entry().coefficient_count > 0))
    return 0;
  return min((initial_speed() > 0 ? 8 : 2) * settings.cfl / problem->extent.points, 0.5);
}

Work Case::work_at(double speed, double diffusivity) const {
  if (problem->physics && problem->physics->definition().has_diffusion())
    return work_with_diffusion(*this, speed, diffusivity);
  const double per_lambda = settings.lambda > 0 ? 1 / settings.lambda : speed / settings.cfl;
  const double steps = std::ceil(settings.t_end * per_lambda / settings.dx - 1e-6);
  return {max(steps, settings.lambda == 0 && settings.t_end > 0 ? reciprocal_or_zero(tolerance()) : 0)};
}

double Case::expected_steps() const { return steps_within_limit(*this, expected_work()); }

double Case::expected_updates() const {
  const Work work = expected_work();
  return steps_within_limit(*this, work) * (1 + work.diffusion_stages) * problem->extent.points;
}

double Case::effort() const {
  constexpr double set_up_and_measured = 10;  // In steps.
  constexpr double with_physics = 2;          // docs/speed.md has rates of about half the bare law's.
  constexpr double of_diffusion_stage = 0.7;  // It has a narrow stencil, and no limiter.
  const Layout& layout = kernel.layout;
  const Work work = expected_work();
  const double of_step = layout.ghosts * layout.options.stages * (problem->physics ? with_physics : 1) +
                         of_diffusion_stage * work.diffusion_stages;
  return (steps_within_limit(*this, work) + set_up_and_measured) * of_step * layout.extent.points *
         (layout.scalar ? 1 : 4);
}

}  // namespace shocksweep
