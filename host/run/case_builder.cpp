#include "run/case_builder.hpp"

#include <algorithm>

#include "stencil/stencil_run.hpp"
#include "util/fail.hpp"

namespace shocksweep {
namespace {

enum class Partner : std::uint8_t { lax_friedrichs, ftcs, iterated };

int find_scheme(std::string_view name) {
  return static_cast<int>(std::ranges::find(schemes(), name, &SchemeEntry::name) - schemes().begin());
}

int find_hybrid(int radius, bool pointwise) {
  const auto fits = [&](const SchemeEntry& s) {
    return s.has_switch && s.radius == radius && s.pointwise == pointwise;
  };
  return static_cast<int>(std::ranges::find_if(schemes(), fits) - schemes().begin());
}

}  // namespace

Case CaseBuilder::build(std::int64_t index, CaseValues& values) {
  problems_.identify(values, identity_);
  if (!last_problem_ || identity_ != last_identity_) {
    last_problem_ = problems_.get(identity_, values);
    last_identity_ = identity_;
  }
  Case job;
  job.index = index;
  job.problem = last_problem_;
  job.kernel.equation = job.problem->equation;
  job.kernel.precision = values.choice<Precision>(precision_);
  job.kernel.layout.extent = job.problem->extent;
  job.kernel.layout.scalar = job.problem->entry().variable_count == 1;
  read_time(values, job);
  read_shock_window(values, job);
  read_scheme(values, job);
  return job;
}

void CaseBuilder::read_time(CaseValues& values, Case& job) const {
  const Problem& problem = *job.problem;
  CaseSettings& settings = job.settings;
  settings.dx = problem.grid.dx;
  settings.t_end = values.number_or(t_end_, problem.t_end);
  if (std::isnan(settings.t_end)) reject("\"t_end\" is missing: give the time to reach");
  settings.stats_from = values.number_or(stats_from_, problem.stats_from);
  settings.lambda = values.number_or(lambda_, 0);
  settings.cfl = values.number(cfl_);
  settings.skip_last_step = values.choice(last_step_) == 1;
  settings.max_steps = static_cast<std::int64_t>(values.number(max_steps_));

  const GridReduction<double> reduction = job.initial_reduction();
  settings.initial_high = reduction.high;
  if (problem.has_inlet) settings.inlet_speed = job.initial_speed();
  // Below these ceilings no sum over a grid overflows, so all back ends see a blow-up at the same step.
  const double ceiling = job.kernel.precision == Precision::float64 ? 1e300 : 1e30;
  const double size = job.kernel.layout.scalar ? std::max(reduction.high, -reduction.low) : reduction.high;
  job.growth_limit = values.number(growth_limit_);
  settings.size_limit = std::min(job.growth_limit * size, ceiling);

  job.probe = values.number_or(probe_, problem.probe);
  if (job.probe < problem.grid.x_min || job.probe > problem.grid.x_max) {
    if (values.has(probe_)) {
      reject("\"probe\" {} is outside the domain [{}, {}]", job.probe, problem.grid.x_min,
             problem.grid.x_max);
    }
    job.probe = missing;
  }
}

void CaseBuilder::read_shock_window(CaseValues& values, Case& job) const {
  const Grid& grid = job.problem->grid;
  const auto [from, to] = job.shock_window = {values.number_or(shock_x_min_, -infinity),
                                              values.number_or(shock_x_max_, infinity)};
  if (std::max(from, grid.x_min) >= std::min(to, grid.x_max)) {
    reject("\"shock_x_min\" and \"shock_x_max\" give [{}, {}], which holds no part of the domain [{}, {}]",
           from, to, grid.x_min, grid.x_max);
  }
}

void CaseBuilder::read_scheme(CaseValues& values, Case& job) const {
  const std::string_view name = sweep_.table().keys()[scheme_.key].choices[values.choice(scheme_)];
  Layout& layout = job.kernel.layout;
  if (name == "hybrid") {
    read_hybrid(values, job);
  } else if (name == "lax-wendroff") {
    job.kernel.scheme = find_hybrid(1, false);
  } else if (name == "lax-friedrichs" || name == "ftcs") {
    job.kernel.scheme = find_hybrid(1, false);
    layout.options.rule = SwitchRule::everywhere;
    layout.options.viscous_partner = name == "lax-friedrichs";
    job.settings.threshold = -infinity;
    job.settings.weight = 1;
  } else if (job.kernel.scheme = find_scheme(name); job.kernel.scheme == std::ssize(schemes())) {
    return read_stencil_run(values, read_stencil(values, std::string(name)), job);
  }
  if (name == "iterated") {
    job.settings.weight = values.number(theta_);
    layout.options.external = values.choice(variant_) == 0;
    layout.options.passes = values.choice<std::uint8_t>(iterations_);
  } else if (name == "muscl") {
    layout.options.limiter = values.choice<Limiter>(limiter_);
  } else if (name == "leapfrog") {
    job.settings.weight = read_stencil_parameter(values, "epsilon");
  }
  const SchemeEntry& scheme = schemes()[job.kernel.scheme];
  layout.leaps = scheme.leaps;
  layout.marks_walls = scheme.marks_walls;
  layout.ghosts = scheme.radius * layout.options.passes;
  if (layout.ghosts > layout.extent.points) {
    reject("\"iterations\" {} needs a grid of at least as many points", layout.ghosts);
  }
}

void CaseBuilder::read_hybrid(CaseValues& values, Case& job) const {
  SchemeOptions& options = job.kernel.layout.options;
  const auto partner = values.choice<Partner>(partner_);
  options.viscous_partner = partner == Partner::lax_friedrichs;
  options.pointwise = values.choice(form_) == 1;
  job.kernel.scheme = find_hybrid(partner == Partner::iterated ? 2 : 1, options.pointwise);
  job.settings.weight = values.number(theta_);
  job.counts_switch = true;
  read_switch(values, job);
}

void CaseBuilder::read_switch(CaseValues& values, Case& job) const {
  SchemeOptions& options = job.kernel.layout.options;
  CaseSettings& settings = job.settings;
  options.rule = values.choice<SwitchRule>(switch_);
  settings.threshold = -infinity;
  if (options.rule == SwitchRule::everywhere) return;
  if (options.rule == SwitchRule::trajectory) {
    const int points = job.problem->extent.points;
    const int middle = points / 2;
    settings.start = static_cast<int>(values.number_or(start_, middle));
    settings.delta = static_cast<int>(values.number(delta_));
    if (settings.start < 0 || settings.start >= points) {
      reject("\"start\" {} is not an index of the grid, 0 to {}", settings.start, points - 1);
    }
    return;
  }
  if (options.rule == SwitchRule::threshold) {
    const double span = (options.pointwise ? 2 : 1) * settings.dx;
    settings.threshold = values.has(gradient_) ? values.number(gradient_) * span : values.number(threshold_);
  }
  if (const std::string sensor = lower(values.text(sensor_)); !sensor.empty()) {
    const int variable = index_of(job.problem->variables, sensor);
    if (variable < 0)
      reject("\"sensor\" cannot be {}; the variables are {}", quote(sensor), join(job.problem->variables));
    options.sensor = static_cast<std::uint8_t>(variable);
  }
}

}  // namespace shocksweep
