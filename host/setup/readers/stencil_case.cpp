// From the keys of a case to a StencilRun.
#include "setup/readers/scheme_reader.hpp"

#include "base/util/fail.hpp"
#include "setup/keys/stencil_keys.hpp"

namespace shocksweep {
namespace {

double parameter_or(CaseValues& values, const std::string& name, double fallback) {
  const double value = read_stencil_parameter(values, name);
  return std::isnan(value) ? fallback : value;
}

void check_fit(const Stencil& stencil, const Case& job) {
  const Problem& problem = *job.problem;

  if (stencil.two_dimensional()) reject("\"scheme\": a two-dimensional stencil can be analysed, but not run");
  if (!problem.linear()) {
    reject("\"equation\" must be \"advection\" or \"linear-system\" for a linear stencil, not \"{}\"",
           problem.entry().description.name);
  }
  if (!problem.extent.periodic()) reject("\"boundary\" must be \"periodic\" for a linear stencil");
  if (job.kernel.precision != Precision::float64)
    reject("\"precision\" must be \"float64\" for a linear stencil");
  if (std::ssize(problem.variables) != stencil.variables()) {
    reject("\"stencil\" has {} variables, but the equation has {}", stencil.variables(),
           problem.variables.size());
  }
}

/// The step is fixed, since the speeds are. For a diffusion scheme, `cfl` stands for r.
double choose_lambda(CaseValues& values, const Stencil& stencil, const Case& job) {
  const CaseSettings& settings = job.settings;
  if (settings.lambda > 0) return settings.lambda;
  if (stencil.limit_on() == "c") return settings.cfl / job.problem->start<double>().reduction.speed;
  return parameter_or(values, "r", settings.cfl) * settings.dx / parameter_or(values, "diffusivity", 1);
}

double value_of(CaseValues& values, const std::string& name, const Stencil& stencil, const Case& job) {
  const Problem& problem = *job.problem;
  const double dx = job.settings.dx;
  const double dt = job.fixed_dt();
  if (name == "dx") return dx;
  if (name == "dt") return dt;
  if (name == "c")
    return job.settings.lambda *
           (stencil.variables() == 1 ? problem.parameters[0] : problem.start<double>().reduction.speed);
  if (name == "r" && stencil.limit_on() == "r")
    return parameter_or(values, "diffusivity", 1) * dt / (dx * dx);
  if (const double given = read_stencil_parameter(values, name); !std::isnan(given)) return given;
  if (name == "r") return require_stencil_parameter(values, "diffusivity") * dt / (dx * dx);
  if (scales_with_step(name)) return require_stencil_parameter(values, name.substr(0, name.size() - 3)) * dt;
  return require_stencil_parameter(values, name);
}

void read_first_step(CaseValues& values, const Case& job, StencilRun& run) {
  const Names bound{"x", "t", "dt", "dx", "noise"};
  for (const std::string& variable : job.problem->variables) {
    const std::string key = "first_step." + variable;
    const std::string text = values.text(Slot(values.sweep(), key));
    if (text.empty()) continue;
    for (const std::string& name : run.first_step.emplace_back(key, text).variables()) {
      if (index_of(bound, name) < 0) run.first_step_values[name] = require_stencil_parameter(values, name);
    }
  }
  if (run.first_step.size() != job.problem->variables.size() &&
      (!run.first_step.empty() || job.ignores_exact)) {
    reject(
        "\"first_step\" is missing: a three-level stencil needs it for each variable, or an \"exact\" "
        "solution");
  }
}

}  // namespace

void read_stencil_run(CaseValues& values, const Stencil& stencil, Case& job) {
  check_fit(stencil, job);
  job.settings.lambda = choose_lambda(values, stencil, job);
  if (!(job.settings.lambda > 0 && job.settings.lambda < infinity)) {
    reject("\"lambda\" is needed: \"cfl\" cannot set the step with this speed or diffusivity");
  }
  job.ignores_exact = !stencil.transports() && !job.problem->exact_given;
  auto run = std::make_shared<StencilRun>(StencilRun{&stencil, {}, {}, {}});
  for (const std::string& name : stencil.names()) run->values[name] = value_of(values, name, stencil, job);
  if (stencil.three_levels()) read_first_step(values, job, *run);
  std::ignore = stencil.at(run->values);
  job.stencil = std::move(run);
}

}  // namespace shocksweep
