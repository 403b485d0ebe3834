#include "analysis/linear_model.hpp"

#include "base/util/fail.hpp"
#include "model/scheme/formula.hpp"
#include "model/scheme/integrator_table.hpp"
#include "shocksweep/schemes/hybrid.hpp"

namespace shocksweep {
namespace {

Coefficients declared_step(const Case& job, double c) {
  const SchemeDescription& scheme = job.kernel.scheme->description;
  NamedNumbers values{{"c", c}, {scheme.passes.name, job.kernel.layout.options.passes}};
  for (std::size_t k = 0; k < scheme.parameters.size(); ++k)
    values[scheme.parameters[k].name] = job.settings.parameters[k];
  const Stencil& stencil = Stencil::find(scheme.stencil);
  for (const std::string& name : stencil.names()) {
    if (!values.contains(name))
      reject("the stencil of the scheme \"{}\" reads {}, which is none of its parameters", scheme.name,
             quote(name));
  }
  return stencil.at(values);
}

Coefficients whole_step(const Case& job, const Weights& euler_step) {
  return Coefficients::from(integrate(euler_step, job.kernel.layout.options.integrator));
}

}  // namespace

bool parameters_act_everywhere(const Case& job) {
  return !job.kernel.scheme->traits.is_hybrid ||
         (job.settings.threshold <= 0 && !job.kernel.layout.options.switches_by_index());
}

LinearModel model_of(const Case& job) {
  const SchemeOptions& options = job.kernel.layout.options;
  LinearModel model{job.kernel.scheme, options.passes, options.choices[hybrid_partner], options.integrator};
  if (parameters_act_everywhere(job)) std::ranges::copy(job.settings.parameters, model.parameters.begin());
  return model;
}

const std::string& partner_name(const Case& job) {
  const SchemeEntry& scheme = *job.kernel.scheme;
  if (!scheme.partner_stencil.empty()) return scheme.partner_stencil;
  return scheme.description.choices[hybrid_partner].values[job.kernel.layout.options.choices[hybrid_partner]];
}

Weights partner_step(const std::string& partner, const Weights& basic, double c) {
  const Stencil& stencil = Stencil::find(partner);
  return stencil.iterates() ? iterate(basic, 1, 2) : stencil.at({{"c", c}}).weights();
}

Coefficients blended_step(const Case& job, double c) {
  const Weights basic = declared_step(job, c).weights();
  const Weights correction = add_weights(partner_step(partner_name(job), basic, c), -1, basic);
  return whole_step(job, add_weights(basic, job.settings.parameters[hybrid_theta], correction));
}

std::optional<Coefficients> linear_step(const Case& job, double c) {
  const SchemeEntry& scheme = *job.kernel.scheme;
  if (scheme.is_face_flux) {
    const auto euler_step = scheme.formula->linearised(c, job.settings.parameters);
    if (!euler_step || !scheme.formula->reads_flux()) return std::nullopt;
    return whole_step(job, *euler_step);
  }
  if (scheme.description.stencil.empty()) return std::nullopt;
  if (scheme.traits.is_hybrid && parameters_act_everywhere(job)) return blended_step(job, c);
  const Coefficients step = declared_step(job, c);
  return job.kernel.layout.options.stages == 1 ? step : whole_step(job, step.weights());
}

std::function<Coefficients(double)> linear_scheme(const Case& job, double sign) {
  const std::optional<Coefficients> typical = linear_step(job, sign < 0 ? -0.5 : 0.5);
  if (!typical) return {};
  return [&job, at_a_pole = *typical](double c) { return linear_step(job, c).value_or(at_a_pole); };
}

double declared_limit(const Case& job) {
  const double ssp_coefficient = facts_of(job.kernel.layout.options.integrator).ssp_coefficient;
  return ssp_coefficient > 0 ? ssp_coefficient * job.kernel.scheme->description.max_courant : missing;
}

}  // namespace shocksweep
