#include "study/checks/failure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analysis/growth.hpp"
#include "analysis/linear_model.hpp"
#include "model/physics/physics.hpp"
#include "shocksweep/schemes/hybrid.hpp"
#include "study/checks/setup_checks.hpp"

namespace shocksweep {
namespace {

struct Failure {
  const Case& job;
  LinearLimits& limits;

  [[nodiscard]] const Figures& figures() const { return job.outcome.figures; }

  [[nodiscard]] bool is_hybrid() const { return job.counts_switch && job.kernel.scheme->traits.is_hybrid; }

  /// The least p/(rho u^2) of a gas's initial data; infinite for other equations.
  [[nodiscard]] double least_pressure_over_inertia() const {
    const Problem& problem = *job.problem;
    if (!problem.entry().traits.is_ideal_gas) return infinity;
    double least = infinity;
    for (std::size_t j = 0; j < problem.x.size(); ++j) {
      const double rho = problem.initial_values(0)[j];
      const double u = problem.initial_values(1)[j];
      const double p = problem.initial_values(2)[j];
      if (rho > 0) least = std::min(least, p == 0 ? 0 : p / (rho * u * u));
    }
    return least;
  }

  [[nodiscard]] bool starts_negative() const {
    return figures().status == Status::nonphysical && figures().steps == 0 &&
           (job.problem->has_inlet || figures().failed_variable >= std::ssize(job.problem->variables) ||
            job.problem->initial_values(figures().failed_variable)[figures().failed_point] < 0);
  }

  [[nodiscard]] bool starts_near_vacuum() const {
    if (!job.problem->entry().has_density()) return false;
    const auto [low, high] = std::ranges::minmax(job.problem->initial_values(0));
    return low <= 1e-6 * high;
  }

  /// The hybrid's, or the iterated scheme's.
  [[nodiscard]] bool has_odd_theta() const {
    if (job.stencil) return false;
    const auto& parameters = job.kernel.scheme->description.parameters;
    const double theta = job.settings.parameters[hybrid_theta];
    return !parameters.empty() && parameters[hybrid_theta].name == "theta" && (theta < 0 || theta > 1);
  }

  [[nodiscard]] bool has_unstable_theta() const {
    if (!has_odd_theta()) return false;
    if (!parameters_act_everywhere(job)) return figures().switch_fired && limits.has_unstable_theta(job);
    // It is part of the linear scheme, and is to blame if it leaves no stable step.
    Case tamed = job;
    tamed.settings.parameters[hybrid_theta] = 0;
    return limits.grows_at_any_step(job) && !limits.grows_at_any_step(tamed);
  }

  /// Of a scheme that can oscillate. Two of those run as the hybrid, with its switch held on or off.
  [[nodiscard]] std::string scheme_name() const {
    if (!job.kernel.scheme->traits.is_hybrid || job.counts_switch) return job.kernel.scheme->description.name;
    return job.kernel.layout.options.rule == SwitchRule::everywhere ? "ftcs" : "lax-wendroff";
  }

  /// A blow-up raises the speeds too. So they count only up to twice those of the data, which the waves of a
  /// Riemann problem or an overshoot can reach; or without end where physics can speed them up.
  [[nodiscard]] bool outran_its_step() const {
    const bool may_speed_up =
        job.problem->is_driven() ||
        (job.problem->physics && job.problem->physics->definition().geometry != GeometryKind::none);
    return limits.ran_above_limit(job) && (may_speed_up || limits.starts_above_limit(job, 2));
  }

  /// Whether a source or a boundary can run away by itself, as one that reads neither the state nor t cannot.
  [[nodiscard]] bool has_active_forcing() const {
    if (!job.problem->is_driven()) return false;
    const PhysicsTerms& terms = *job.problem->physics->terms;
    return terms.source_is_implicit || varies_in_time(terms, terms.source) ||
           varies_in_time(terms, terms.ends[0].values) || varies_in_time(terms, terms.ends[1].values);
  }

  [[nodiscard]] bool can_oscillate() const { return !is_free_of_oscillations(job) && figures().steps > 0; }

  [[nodiscard]] Cause first_cause() const {
    using enum Cause;
    const Status status = figures().status;
    if (starts_negative()) return negative_data;
    // Unless a blow-up has shortened the steps.
    if (status == Status::step_limit && job.expected_steps() >= static_cast<double>(job.settings.max_steps))
      return max_steps;
    if (!beyond_float32(job).empty()) return float32_range;
    if (has_unstable_theta() && (limits.grows_at_any_step(job) || !limits.starts_above_limit(job)))
      return theta;
    if (limits.starts_above_limit(job)) return courant;
    if (status == Status::step_limit) return max_steps;
    if (outran_its_step()) return courant;
    if (least_pressure_over_inertia() == 0) return zero_pressure;
    if (least_pressure_over_inertia() < 1e-3) return high_mach;
    if (starts_near_vacuum() && !(job.problem->is_driven() && is_free_of_oscillations(job))) return vacuum;
    if (is_hybrid() && figures().switch_fired && has_odd_theta()) return theta;
    if (is_hybrid() && !figures().switch_fired && figures().steps > 0 && !job.problem->physics)
      return idle_switch;
    if (can_oscillate() && (status != Status::diverged || !has_active_forcing())) return oscillation;
    return job.problem->is_driven() ? forcing : nonlinear;
  }

  [[nodiscard]] std::string advice(Cause cause) const {
    if (cause == Cause::courant && limits.grows_at_any_step(job))
      return "the scheme is above its linear stability limit at any step; choose another scheme or "
             "integrator";
    if (job.stencil || !can_oscillate()) return general_advice(cause);
    const std::string scheme = fmt::format("the scheme \"{}\"", scheme_name());
    if (cause == Cause::forcing)
      return fmt::format("{}; or else {} oscillates, so try \"muscl\"", general_advice(cause), scheme);
    if (cause != Cause::oscillation) return general_advice(cause);
    if (job.problem->physics)
      return scheme + " oscillates at fronts and at jumps of the medium; try \"muscl\" or \"upwind\"";
    return fmt::format("{} oscillates beside strong waves; try \"upwind\" or \"muscl\"{}", scheme,
                       figures().status == Status::nonphysical ? ", or set \"fallback\"" : "");
  }
};

struct CauseText {
  const char* name;  ///< No longer than the first: stored snapshots have room for no more.
  const char* advice;
};

/// By Cause.
constexpr auto cause_texts = std::to_array<CauseText>({
    {"negative-data", "the initial data are negative there"},
    {"float32-range", "products of the data leave float32's range; rescale the units, or use float64"},
    {"courant", "the step is above the scheme's linear stability limit; lower \"cfl\" or \"lambda\""},
    {"zero-pressure",
     "the gas starts with zero pressure, which rounding alone makes negative; give it a small one, such "
     "as 1e-6 rho u^2"},
    {"high-mach",
     "at so high a Mach number the pressure is a tiny difference of total and kinetic energy; raise it, "
     "or set \"fallback\""},
    {"vacuum", "the data hold a vacuum or a dry bed, which needs \"upwind\" or \"muscl\", or \"fallback\""},
    {"theta", "\"theta\" lies outside [0, 1], the interval that is stable with every partner"},
    {"idle-switch",
     "the switch never fired, so this was the basic scheme alone; lower \"threshold\", or choose another "
     "\"sensor\""},
    {"oscillation", "the scheme oscillates beside strong waves; try \"upwind\" or \"muscl\""},
    {"forcing", "a source or the values at an end drive the solution there, or have no finite value"},
    {"max-steps", "raise \"max_steps\""},
    {"nonlinear",
     "the waves are too strong for this step, or the flux or its speeds are wrong or not finite there; "
     "lower \"cfl\", or try \"upwind\""},
});
static_assert(cause_texts.size() == static_cast<std::size_t>(Cause::nonlinear) + 1);

}  // namespace

const Names& status_names() {
  static const Names names{"ok", "diverged", "nonphysical", "step-limit", "unstable"};
  return names;
}

const Names& failure_cause_names() {
  static const Names names = names_in(cause_texts, &CauseText::name);
  return names;
}

Cause likely_cause(const Case& job, LinearLimits& limits) { return Failure{job, limits}.first_cause(); }

std::string general_advice(Cause cause) { return cause_texts.at(static_cast<std::size_t>(cause)).advice; }

std::string describe_failure(const Case& job, Cause cause, LinearLimits& limits) {
  const Figures& figures = job.outcome.figures;
  const std::string advice =
      (cause == Cause::max_steps ? "" : "likely cause: ") + Failure{job, limits}.advice(cause);
  if (figures.status == Status::step_limit && figures.steps == 0)
    return fmt::format("more than {} steps would be needed, so none was taken; {}", job.settings.max_steps,
                       advice);
  if (figures.status == Status::step_limit) {
    return fmt::format("{} steps reached only t = {:.6g} of {:.6g}; {}", figures.steps, figures.t_final,
                       job.settings.t_end, advice);
  }
  const char* event = figures.status == Status::nonphysical ? "is negative" : "blew up";
  if (figures.status == Status::unstable) event = "has grown beyond what its equation allows";
  return fmt::format("{} {} at x = {:.6g}, t = {:.6g}, step {}; {}",
                     job.problem->fields[figures.failed_variable], event,
                     job.problem->x[figures.failed_point], figures.t_final, figures.steps, advice);
}

}  // namespace shocksweep
