#include "analysis/stability_case.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "input/config/json.hpp"
#include "model/exact/linear_waves.hpp"
#include "model/scheme/formula.hpp"
#include "setup/readers/scheme_reader.hpp"

namespace shocksweep {
namespace {

Slot slot(const CaseValues& values, const char* name) { return {values.sweep(), name}; }

std::string read_choice(CaseValues& values, const char* name) {
  return values.sweep().table().at(name).choices[values.choice(slot(values, name))];
}

/// Empty if `run` has no scheme of that name, or runs it only as a stencil or as the hybrid.
const SchemeDescription& description_of(const std::string& name) {
  static const SchemeDescription none;
  for (const SchemeEntry& scheme : built_in_entries().schemes) {
    if (scheme.description.name == name) return scheme.description;
  }
  return none;
}

void read_speeds(CaseValues& values, StabilityCase& job) {
  const std::string text =
      values.text(slot(values, values.has(slot(values, "matrix")) ? "matrix" : "parameters.matrix"));
  if (text.empty()) return;
  if (job.stencil->limit_on() != "c") reject("\"matrix\" has no meaning for a diffusion scheme");
  job.speeds.clear();
  for (const LinearWave& wave : linear_waves(matrix_entries(text))) job.speeds.push_back(wave.speed);
  const double fastest = std::max(-job.speeds.front(), job.speeds.back());
  if (fastest == 0) reject("\"matrix\" has no wave that moves");
  for (double& speed : job.speeds) speed = std::abs(speed) < 1e-12 * fastest ? 0 : speed / fastest;
}

void read_parameters(CaseValues& values, const Stencil& stencil, StabilityCase& job) {
  for (const std::string& name : stencil.names()) {
    if (name == job.stencil->limit_on()) continue;
    const bool taken = job.internal_boundary && name == "theta";
    if (taken && !values.has(slot(values, "parameters.theta"))) {
      reject("\"theta\" weighs the perturbation here, so the stencil's own must be \"parameters.theta\"");
    }
    job.parameters[name] =
        taken ? values.number(slot(values, "parameters.theta")) : require_stencil_parameter(values, name);
  }
}

void read_rows(CaseValues& values, const std::string& text, StabilityCase& job) {
  const Json rows = text.starts_with('{') ? parse_config_text(text, "\"rows\"") : Json();
  if (rows.empty())
    reject("\"rows\" must be an object such as {{\"0\": {{\"-1\": \"c\", \"0\": \"1 - c\"}}}}");
  for (const auto& [name, weights] : rows.items()) {
    const double row = parse_number(name).value_or(missing);
    if (!(std::abs(row) <= 16 && row == std::round(row)) || job.rows.contains(static_cast<int>(row))) {
      reject("\"rows\": {} must be a row's index, from -16 to 16, given once", quote(name));
    }
    try {
      const Stencil& stencil =
          Stencil::find(to_text({{"current", weights}, {"limit_on", job.stencil->limit_on()}}));
      if (stencil.variables() > 1 || stencil.two_dimensional())
        reject("its weights must be numbers, in one dimension");
      job.rows[static_cast<int>(row)] = &stencil;
      read_parameters(values, stencil, job);
    } catch (const InputError& error) {
      reject("\"rows.{}\": {}", name, error.what());
    }
  }
}

void read_boundary(CaseValues& values, StabilityCase& job) {
  if (std::isnan(job.courant)) reject("\"courant\" is missing: \"internal-boundary\" needs it");
  if (!job.stencil->at(job.values_at(job.courant)).is_plain()) {
    reject(
        "\"scheme\" must be explicit, scalar and of two levels for \"internal-boundary\"; give a system as "
        "\"matrix\"");
  }
  job.delta = static_cast<int>(values.number(slot(values, "delta")));
  job.theta = values.number_or(slot(values, "theta"), missing);
  if (const std::string rows = values.text(slot(values, "rows")); !rows.empty())
    return read_rows(values, rows, job);
  if (job.stencil->limit_on() != "c")
    reject("\"rows\" is missing: the named partners are for advection schemes");
  job.partner = read_choice(values, "partner");
  if (const SchemeDescription& scheme = description_of(job.partner);
      named_stencils().contains(scheme.stencil))
    job.partner = scheme.stencil;
  if (!named_stencils().contains(job.partner))
    reject("\"partner\" cannot be \"{}\" for \"internal-boundary\", which needs a linear one", job.partner);
  job.pointwise = read_choice(values, "form") == "pointwise";
}

/// A scheme that `run` has, but no stencil names.
void read_scheme_of_run(CaseValues& values, StabilityCase& job) {
  static const Catalog catalog;
  const auto made = std::make_shared<Case>();
  job.scheme = made;
  Case& scheme = *made;
  scheme.kernel.equation = catalog.equations()[index_of(catalog.equation_names(), "advection")].get();
  scheme.kernel.layout.extent.points = max_points;
  scheme.settings.dx = 1;
  SchemeReader(values.sweep(), catalog).read(values, scheme);
  const SchemeEntry& entry = *scheme.kernel.scheme;
  if (entry.is_face_flux && !entry.formula->reads_flux())
    reject("\"face_flux\" is analysed for advection, so it must read f or call flux()");
  if (values.has(slot(values, "matrix")) || values.has(slot(values, "parameters.matrix")))
    reject("\"matrix\" is for stencils; this scheme is analysed for a scalar");
  if (job.internal_boundary && (job.is_nonlinear() || scheme.kernel.layout.options.stages > 1))
    reject("\"internal-boundary\" needs a linear scheme of one stage");
  if (job.is_nonlinear()) {
    job.amplitude = values.number(slot(values, "amplitude"));
    job.mean = values.number(slot(values, "mean"));
  }

  auto scheme_at = linear_scheme(scheme, job.courant);
  if (!scheme_at) {
    if (job.internal_boundary) reject("\"internal-boundary\" needs a scheme that has a linearisation");
    return;
  }
  job.linearisation = std::make_shared<Stencil>(std::move(scheme_at));
  job.stencil = job.linearisation.get();
}

}  // namespace

NamedNumbers StabilityCase::values_at(double c) const {
  NamedNumbers values = parameters;
  values[stencil->limit_on()] = c;
  return values;
}

StabilityCase read_stability_case(CaseValues& values) {
  StabilityCase job;
  job.internal_boundary = read_choice(values, "analysis") == "internal-boundary";
  job.courant = values.number(slot(values, "courant"));
  const std::string scheme = values.has(slot(values, "face_flux")) ? "" : read_choice(values, "scheme");
  const bool has_integrator =
      values.has(slot(values, "integrator")) && !description_of(scheme).integrator.empty();
  if (has_integrator || (scheme != "stencil" && !named_stencils().contains(scheme))) {
    read_scheme_of_run(values, job);
  } else {
    job.stencil = &read_stencil(values, scheme);
    if (std::isnan(job.courant) && job.stencil->limit_on() == "r")
      job.courant = read_stencil_parameter(values, "r");
    read_speeds(values, job);
    read_parameters(values, *job.stencil, job);
  }
  if (job.internal_boundary) {
    read_boundary(values, job);
  } else if (!std::isnan(job.courant)) {
    job.wave_number = values.number(slot(values, "wave_number"));
    const std::vector<double> count = values.sweep().options().numbers_of("wave_numbers");
    job.wave_numbers = count.empty() ? 0 : static_cast<int>(count[0]);
  }
  return job;
}

}  // namespace shocksweep
