#include "setup/readers/case_builder.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "input/formula/expression.hpp"

namespace shocksweep {

Case CaseBuilder::build(std::int64_t index, CaseValues& values) {
  problems_.identify(values, identity_);
  if (!last_problem_ || identity_ != last_identity_) {
    last_problem_ = problems_.get(identity_, values, maker_);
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
  schemes_.read(values, job);
  if (!values.has(cfl_) && !job.stencil) job.settings.cfl = job.kernel.scheme->description.default_cfl;
  return job;
}

double CaseBuilder::read_dt(CaseValues& values, double dx) const {
  if (sweep_.settings()[dt_.index].numeric()) return values.number(dt_);
  const Expression expression("dt", values.text(dt_));
  NamedNumbers inputs{{"dx", dx}};
  for (const std::string& name : expression.variables()) {
    if (name != "dx") inputs[name] = values.parameter(Slot(sweep_, "parameters." + name), "dt", name);
  }
  const double dt = expression.evaluate(inputs);
  if (!(dt > 0 && dt < infinity)) reject("\"dt\" must be above 0 and finite, but is {} for dx = {}", dt, dx);
  return dt;
}

void CaseBuilder::read_time(CaseValues& values, Case& job) const {
  const Problem& problem = *job.problem;
  CaseSettings& settings = job.settings;
  settings.dx = problem.grid.dx;
  settings.t_end = values.number_or(t_end_, problem.t_end);
  if (std::isnan(settings.t_end)) reject("\"t_end\" is missing: give the time to reach");
  settings.stats_from = values.number_or(stats_from_, problem.stats_from);
  settings.lambda =
      values.has(dt_) ? read_dt(values, settings.dx) / settings.dx : values.number_or(lambda_, 0);
  settings.cfl = values.number(cfl_);
  settings.skip_last_step = values.choice(last_step_) == 1;
  settings.max_steps = static_cast<std::int64_t>(values.number(max_steps_));

  const GridReduction<double> reduction = job.initial_reduction();
  settings.initial_high = reduction.high;
  if (problem.has_inlet) settings.inlet_speed = job.initial_speed();
  // Below these ceilings no sum over a grid overflows, so all back ends see a blow-up at the same step.
  const double ceiling = job.kernel.precision == Precision::float64 ? 1e300 : 1e30;
  double size = job.kernel.layout.scalar ? std::max(reduction.high, -reduction.low) : reduction.high;
  // Data that sources or boundaries drive may start from nothing.
  if (problem.is_driven()) size = size > 0 ? std::max(size, 1.0) : infinity;
  job.growth_limit = values.number(growth_limit_);
  job.sets_growth_limit = values.has(growth_limit_);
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

}  // namespace shocksweep
