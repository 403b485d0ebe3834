// The part of SchemeReader that reads a hybrid's fluxes, indicator and switch.
#include "base/util/fail.hpp"
#include "setup/keys/scheme_keys.hpp"
#include "setup/readers/scheme_reader.hpp"
#include "shocksweep/schemes/hybrid.hpp"

namespace shocksweep {

SchemeRecipe SchemeReader::read_hybrid(CaseValues& values, const HybridDefaults& defaults, Case& job) {
  const Family& family = family_of("hybrid");
  SchemeOptions& options = job.kernel.layout.options;
  SchemeRecipe recipe;
  job.settings.parameters[hybrid_theta] = values.number_or(
      family.parameters[hybrid_theta].own,
      defaults.theta.value_or(family.members[0]->description.parameters[hybrid_theta].default_value));
  read_partner(values, values.text_or(basic_, defaults.basic), recipe, job);
  const std::string_view form = values.text_or(family.choices[hybrid_form], "conservative");
  options.choices[hybrid_form] = form == "pointwise" ? 1 : 0;
  recipe.base = member_for(family, options);
  read_switch(values, *recipe.base, defaults.threshold.value_or(threshold_.default_value), job);
  const std::string_view indicator =
      options.rule == SwitchRule::threshold ? values.text_or(indicator_, defaults.indicator) : "jump";
  recipe.has_jameson_indicator = indicator == "jameson";
  if (indicator != "jump" && indicator != "jameson") recipe.expression = indicator;
  if (indicator != "jump" && values.has(gradient_))
    reject("\"gradient\" is for the indicator \"jump\"; give {} a \"threshold\"", quote(indicator));

  if (form != "conservative" && (form != "pointwise" || indicator != "jump" || recipe.basic != nullptr))
    reject(
        "\"form\" cannot be \"{}\" here; \"pointwise\" is for the basic scheme \"lax-wendroff\" with the "
        "indicator \"jump\"",
        form);
  return recipe;
}

void SchemeReader::read_partner(CaseValues& values, std::string_view basic, SchemeRecipe& recipe, Case& job) {
  const bool is_high = !family_of(basic).members.empty();  // Lax-Wendroff is part of the hybrid itself.
  const Names& partners = is_high ? high_order_partners : low_order_partners;
  const std::string_view partner = values.text_or(family_of("hybrid").choices[hybrid_partner], partners[0]);
  const int index = index_of(partners, partner);
  if (index < 0) {
    reject("\"partner\" cannot be \"{}\" when \"basic\" is \"{}\"; it is one of {}", partner, basic,
           join(partners));
  }
  if (is_high) {
    const Family& family = family_of(partners[index]);
    recipe.basic = family_of(basic).members[0];
    recipe.partner = family.members[0];
    const SchemeDescription& description = recipe.partner->description;
    for (std::size_t k = 0; k < family.parameters.size(); ++k) {
      job.settings.parameters[hybrid_theta + 1 + k] =
          read_number(values, description, description.parameters[k], family.parameters[k]);
    }
  } else if (index <= static_cast<int>(Partner::iterated)) {
    job.kernel.layout.options.choices[hybrid_partner] = static_cast<std::uint8_t>(index);
  } else {
    recipe.has_riemann_partner = true;
    // A partner that leaves no choice of solver is named after its own.
    recipe.solver = family_of(partners[index]).members[0]->has_part("{solver}") ? read_solver(values, job)
                                                                                : partners[index];
  }
}

void SchemeReader::read_switch(CaseValues& values, const SchemeEntry& scheme, double usual_threshold,
                               Case& job) const {
  SchemeOptions& options = job.kernel.layout.options;
  CaseSettings& settings = job.settings;
  job.counts_switch = true;
  options.rule = values.choice<SwitchRule>(switch_);
  settings.threshold = -infinity;
  if (options.rule == SwitchRule::everywhere) return;
  if (options.rule == SwitchRule::trajectory) {
    const int points = job.kernel.layout.extent.points;
    const int middle = points / 2;
    settings.start = static_cast<int>(values.number_or(start_, middle));
    settings.delta = static_cast<int>(values.number(delta_));
    if (settings.start < 0 || settings.start >= points) {
      reject("\"start\" {} is not an index of the grid, 0 to {}", settings.start, points - 1);
    }
    return;
  }
  if (options.rule == SwitchRule::threshold) {
    const double span = (scheme.pointwise ? 2 : 1) * settings.dx;
    settings.threshold = values.has(gradient_) ? values.number(gradient_) * span
                                               : values.number_or(threshold_, usual_threshold);
  }
  read_sensor(values, job);
}

}  // namespace shocksweep
