#include "run/failure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "physics/physics.hpp"
#include "run/setup_checks.hpp"
#include "shocksweep/schemes/hybrid.hpp"

namespace shocksweep {
namespace {

struct Failure {
  const Case& job;
  bool above_limit;

  [[nodiscard]] const Figures& figures() const { return job.outcome.figures; }

  [[nodiscard]] bool is_hybrid() const { return job.counts_switch && job.kernel.scheme->is_hybrid(); }

  [[nodiscard]] bool is_driven() const {
    return job.problem->physics && job.problem->physics->definition().is_driven();
  }

  /// The least p/(rho u^2) of a gas's initial data; infinite for other equations.
  [[nodiscard]] double least_pressure_over_inertia() const {
    const Problem& problem = *job.problem;
    if (problem.entry().description.name != "euler") return infinity;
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
    if ((job.problem->entry().positive() & 1) == 0 || job.problem->linear()) return false;
    const auto [low, high] = std::ranges::minmax(job.problem->initial_values(0));
    return low <= 1e-6 * high;
  }
};

struct Cause {
  const char* name;
  bool (*fits)(const Failure&);
  const char* advice;
};

/// The first that fits is taken.
constexpr std::array causes{
    Cause{"negative-data", [](const Failure& f) { return f.starts_negative(); },
          "the initial data are negative there"},
    Cause{"float32-range", [](const Failure& f) { return !beyond_float32(f.job).empty(); },
          "products of the data leave float32's range; rescale the units, or use float64"},
    Cause{"courant", [](const Failure& f) { return f.above_limit; },
          "the step is above the scheme's linear stability limit; lower \"cfl\" or \"lambda\""},
    Cause{"zero-pressure", [](const Failure& f) { return f.least_pressure_over_inertia() == 0; },
          "the gas starts with zero pressure, which rounding alone makes negative; give it a small one, such "
          "as 1e-6 rho u^2"},
    Cause{"high-mach", [](const Failure& f) { return f.least_pressure_over_inertia() < 1e-3; },
          "at so high a Mach number the pressure is a tiny difference of total and kinetic energy; raise it, "
          "or set \"fallback\""},
    Cause{"vacuum",
          [](const Failure& f) {
            return f.starts_near_vacuum() && !(f.is_driven() && is_free_of_oscillations(f.job));
          },
          "the data hold a vacuum or a dry bed, which needs \"upwind\" or \"muscl\", or \"fallback\""},
    Cause{"theta",
          [](const Failure& f) {
            const double theta = f.job.settings.parameters[hybrid_theta];
            return f.figures().switch_fired && f.is_hybrid() && (theta < 0 || theta > 1);
          },
          "\"theta\" lies outside [0, 1], the interval that is stable with every partner"},
    Cause{
        "idle-switch",
        [](const Failure& f) {
          return f.is_hybrid() && !f.figures().switch_fired && f.figures().steps > 0 && !f.is_driven();
        },
        "the switch never fired, so this was the basic scheme alone; lower \"threshold\", or choose another "
        "\"sensor\""},
    Cause{"oscillation",
          [](const Failure& f) {
            return f.figures().status == Status::nonphysical && !is_free_of_oscillations(f.job);
          },
          "the scheme oscillates beside strong waves; try \"upwind\" or \"muscl\", or set \"fallback\""},
    Cause{"forcing", [](const Failure& f) { return f.is_driven(); },
          "a source or the values at an end drive the solution there, or have no finite value"},
};

}  // namespace

const Names& status_names() {
  static const Names names{"ok", "diverged", "nonphysical", "step-limit"};
  return names;
}

const Names& failure_cause_names() {
  static const Names names = [] {
    Names all;
    for (const Cause& cause : causes) all.emplace_back(cause.name);
    return all;
  }();
  return names;
}

int likely_cause(const Case& job, bool above_limit) {
  if (job.outcome.figures.status == Status::step_limit) return -1;
  const auto* found =
      std::ranges::find_if(causes, [&](const Cause& cause) { return cause.fits({job, above_limit}); });
  return found == causes.end() ? -1 : static_cast<int>(found - causes.begin());
}

std::string describe_failure(const Case& job, int cause) {
  const Figures& figures = job.outcome.figures;
  if (figures.status == Status::step_limit) {
    return fmt::format("{} steps reached only t = {:.6g} of {:.6g}; raise \"max_steps\"", figures.steps,
                       figures.t_final, job.settings.t_end);
  }
  return fmt::format("{} {} at x = {:.6g}, t = {:.6g}, step {}{}{}",
                     job.problem->fields[figures.failed_variable],
                     figures.status == Status::nonphysical ? "is negative" : "blew up",
                     job.problem->x[figures.failed_point], figures.t_final, figures.steps,
                     cause < 0 ? "" : "; likely cause: ", cause < 0 ? "" : causes.at(cause).advice);
}

}  // namespace shocksweep
