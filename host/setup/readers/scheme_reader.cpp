#include "setup/readers/scheme_reader.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "model/physics/physics.hpp"
#include "model/scheme/formula.hpp"
#include "model/scheme/integrator_table.hpp"
#include "setup/keys/stencil_keys.hpp"
#include "shocksweep/schemes/hybrid.hpp"

namespace shocksweep {

const SchemeReader::Family& SchemeReader::family_of(std::string_view name) {
  const auto [entry, added] = families_.try_emplace(name);
  Family& family = entry->second;
  if (!added) return family;
  for (const SchemeEntry& scheme : catalog_.schemes()) {
    if (scheme.description.name == name) family.members.push_back(&scheme);
  }
  if (family.members.empty()) return family;
  const SchemeDescription& description = family.members[0]->description;
  const auto slots_of = [&](const SchemeParameter& number) {
    return NumberSlots{{sweep_, number.name}, number.alias.empty() ? Slot() : Slot(sweep_, number.alias)};
  };
  for (const SchemeParameter& parameter : description.parameters)
    family.parameters.push_back(slots_of(parameter));
  for (const SchemeChoice& choice : description.choices) family.choices.emplace_back(sweep_, choice.name);
  if (!description.passes.name.empty()) family.passes = slots_of(description.passes);
  return family;
}

const SchemeEntry* SchemeReader::member_for(const Family& family, const SchemeOptions& options) {
  const auto found = std::ranges::find_if(family.members, [&](const SchemeEntry* member) {
    return member->description.serves == nullptr || member->description.serves(options);
  });
  if (found == family.members.end())
    reject("the scheme \"{}\" does not take these choices together", family.members[0]->description.name);
  return *found;
}

void SchemeReader::read(CaseValues& values, Case& job) {
  // The schemes that are the hybrid with its switch held on for this partner, or else held off.
  static const std::map<std::string_view, std::optional<Partner>> held_switches{
      {"lax-wendroff", std::nullopt}, {"lax-friedrichs", Partner::lax_friedrichs}, {"ftcs", Partner::ftcs}};
  static const std::map<std::string_view, HybridDefaults> hybrids{
      {"hybrid", {"lax-wendroff", "jump"}}, {"hybrid-weno", {"upwind5", "jameson", 1, 0.002}}};

  Layout& layout = job.kernel.layout;
  const Physics* physics = job.problem ? job.problem->physics.get() : nullptr;
  std::string_view name = values.has(face_flux_)
                              ? std::string_view("face_flux")
                              : sweep_.table().keys()[scheme_.key].choices[values.choice(scheme_)];
  if (physics != nullptr && defaults_to_muscl(values, *physics)) name = "muscl";

  SchemeRecipe recipe;
  if (values.has(face_flux_)) {
    recipe.expression = values.text(face_flux_);
  } else if (const auto held = held_switches.find(name); held != held_switches.end()) {
    if (held->second) {
      layout.options.rule = SwitchRule::everywhere;
      layout.options.choices[hybrid_partner] = static_cast<std::uint8_t>(*held->second);
      job.settings.threshold = -infinity;
      job.settings.parameters[hybrid_theta] = 1;
    }
    recipe.base = member_for(family_of("hybrid"), layout.options);
  } else if (const auto hybrid = hybrids.find(name); hybrid != hybrids.end()) {
    recipe = read_hybrid(values, hybrid->second, job);
  } else if (const Family& family = family_of(name); !family.members.empty()) {
    recipe = read_declared_keys(values, family, job);
    if (recipe.base->has_switch) read_switch(values, *recipe.base, threshold_.default_value, job);
  } else if (physics != nullptr) {
    reject(
        "the scheme \"{}\" is a linear stencil, which cannot treat sources, diffusion or other physics; take "
        "\"lax-wendroff\" or \"muscl\"",
        name);
  } else {
    return read_stencil_run(values, read_stencil(values, std::string(name)), job);
  }
  read_integrator(values, recipe, job);
  read_fallback(values, recipe, job);
  if (physics != nullptr) {
    recipe.physics = physics->terms;
    recipe.has_jumps = !physics->jumps.empty();
  }
  const bool is_plain = recipe.base != nullptr && recipe == SchemeRecipe{recipe.base};
  const SchemeEntry& scheme =
      *(job.kernel.scheme = is_plain ? recipe.base : &catalog_.scheme_made_from(recipe));
  if (scheme.formula) read_formula_parameters(values, job);
  if (physics != nullptr) prepare_physics(name, job);
  layout.options.pointwise = scheme.pointwise;
  layout.leaps = scheme.leaps;
  layout.marks_walls = scheme.marks_walls;
  layout.ghosts = scheme.radius * layout.options.passes;
  // On a shorter periodic grid, a face that an index switch marks would have a third image among the ghost
  // cells.
  const int least_points = std::max(layout.ghosts, scheme.falls_back ? 4 : 0);
  if (least_points > layout.extent.points) {
    if (layout.options.passes == 1)
      reject("the scheme \"{}\" needs a grid of at least {} points", name, least_points);
    reject("\"{}\" {} needs a grid of at least {} points", scheme.description.passes.name,
           layout.options.passes, layout.ghosts);
  }
}

bool SchemeReader::defaults_to_muscl(const CaseValues& values, const Physics& physics) const {
  if (values.has(face_flux_) || values.has(scheme_)) return false;
  const auto is_set = [&](const Slot& key) { return values.has(key); };
  return !physics.bed.empty() || (physics.needs_upwinding && std::ranges::none_of(keys_of_hybrid_, is_set));
}

double SchemeReader::read_number(CaseValues& values, const SchemeDescription& scheme,
                                 const SchemeParameter& number, const NumberSlots& slots) {
  const bool by_alias = values.has(slots.alias) && !values.has(slots.own);
  const double value = values.number_or(by_alias ? slots.alias : slots.own, number.default_value);
  if (const Bounds bounds{number.least, number.greatest}; !bounds.holds(value)) {
    reject("\"{}\" must be a number {} for the scheme \"{}\", not {}", by_alias ? number.alias : number.name,
           bounds.describe(), scheme.name, value);
  }
  return value;
}

SchemeRecipe SchemeReader::read_declared_keys(CaseValues& values, const Family& family, Case& job) const {
  const SchemeDescription& scheme = family.members[0]->description;
  SchemeOptions& options = job.kernel.layout.options;
  SchemeRecipe recipe;
  for (std::size_t k = 0; k < family.parameters.size(); ++k)
    job.settings.parameters[k] = read_number(values, scheme, scheme.parameters[k], family.parameters[k]);
  if (!scheme.passes.name.empty())
    options.passes = static_cast<std::uint8_t>(read_number(values, scheme, scheme.passes, family.passes));

  for (std::size_t k = 0; k < family.choices.size(); ++k) {
    const SchemeChoice& choice = scheme.choices[k];
    const std::string_view given = values.text_or(family.choices[k], choice.values[0]);
    if (const int index = index_of(choice.values, given); index >= 0) {
      options.choices[k] = static_cast<std::uint8_t>(index);
    } else if (choice.name == "limiter" && family.members[0]->has_part("{limiter}")) {
      recipe.expression = given;
    } else {
      reject("\"{}\" cannot be {} for the scheme \"{}\"; it is one of {}", choice.name, quote(given),
             scheme.name, join(choice.values));
    }
  }
  if (family.members[0]->has_part("{solver}")) recipe.solver = read_solver(values, job);
  recipe.base = member_for(family, options);
  return recipe;
}

std::string SchemeReader::read_solver(CaseValues& values, const Case& job) const {
  const EquationEntry& equation = *job.kernel.equation;
  const std::string& own = equation.description.upwind_flux;
  const std::string_view given = values.text_or(riemann_solver_, own);
  if (given == own) return "";
  Names known{"rusanov", "hll"};
  if (equation.has_roe_solver) known.emplace_back("roe");
  if (index_of(known, given) >= 0) return std::string(given);
  if (!own.empty() && index_of(known, own) < 0) known.push_back(own);
  reject("\"riemann_solver\" cannot be \"{}\" for the equation \"{}\"; it has {}", given,
         equation.description.name, join(known));
}

void SchemeReader::read_integrator(CaseValues& values, SchemeRecipe& recipe, Case& job) const {
  const SchemeEntry* source = recipe.basic != nullptr ? recipe.basic : recipe.base;
  const std::string_view usual =
      source == nullptr ? std::string_view("euler") : source->description.integrator;
  if (usual.empty()) return;
  SchemeOptions& options = job.kernel.layout.options;
  options.integrator =
      static_cast<Integrator>(index_of(integrator_names(), values.text_or(integrator_, usual)));
  options.stages = static_cast<std::uint8_t>(facts_of(options.integrator).stages);
  recipe.fields = facts_of(options.integrator).fields;
}

void SchemeReader::read_fallback(CaseValues& values, SchemeRecipe& recipe, Case& job) const {
  job.asks_for_fallback = values.choice(fallback_) == 1;
  if (!job.asks_for_fallback || job.kernel.layout.scalar) return;
  if (recipe.base != nullptr && !recipe.base->ends_in_a_flux) {
    reject("\"fallback\" needs one flux at each face of a step, which {} does not have",
           recipe.base->pointwise ? "the form \"pointwise\""
                                  : "the scheme " + quote(recipe.base->description.name));
  }
  if (const IntegratorFacts& integrator = facts_of(job.kernel.layout.options.integrator);
      integrator.ssp_coefficient == 0)
    reject("\"fallback\" cannot keep the integrator \"{}\" positive; take \"ssp-rk104\", of the same order",
           integrator.name);
  recipe.falls_back = true;
  const Problem& problem = *job.problem;
  constexpr double vacuum_share = 1e-4;
  if ((problem.entry().positive() & 1) != 0)
    job.settings.vacuum = vacuum_share * std::max({std::ranges::max(problem.initial_values(0)),
                                                   problem.ends[0], problem.ends[1]});
}

void SchemeReader::prepare_physics(std::string_view name, Case& job) {
  if (job.kernel.layout.options.rule == SwitchRule::max_gradient)
    reject(
        "the \"switch\" \"max-gradient\" cannot treat sources, diffusion or other physics; take "
        "\"threshold\"");
  const Problem& problem = *job.problem;
  if (problem.physics->bed.empty()) return;
  if (std::ranges::min(problem.initial_values(0)) == 0 && !job.kernel.scheme->traits.is_godunov_type) {
    reject(
        "the scheme \"{}\" cannot treat a dry \"bed\"; take \"muscl\", \"central-upwind\", \"upwind\" or "
        "\"rusanov\"",
        name);
  }
  job.settings.vacuum = dry_depth(problem, job.kernel.precision == Precision::float32);
}

void SchemeReader::read_formula_parameters(CaseValues& values, Case& job) {
  const SchemeFormula& formula = *job.kernel.scheme->formula;
  const Names& names = formula.parameters();
  std::vector<Slot>& slots = formula_parameters_[&formula];
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (k == slots.size()) slots.push_back(slot("parameters." + names[k]));
    job.settings.parameters[job.kernel.scheme->description.parameters.size() + k] =
        names[k] == "dx" ? job.settings.dx : values.parameter(slots[k], formula.key(), names[k]);
  }
  if (job.kernel.scheme->is_face_flux && formula.reads_sensor()) read_sensor(values, job);
}

void SchemeReader::read_sensor(CaseValues& values, Case& job) const {
  const std::string sensor = lower(values.text(sensor_));
  if (sensor.empty()) return;
  const int variable = index_of(job.problem->fields, sensor);
  if (variable < 0 || variable >= job.kernel.equation->output_count) {
    Names known = job.problem->fields;
    known.resize(std::min<std::size_t>(known.size(), job.kernel.equation->output_count));
    reject("\"sensor\" cannot be {}; the variables are {}", quote(sensor), join(known));
  }
  job.kernel.layout.options.sensor = static_cast<std::uint8_t>(variable);
}

}  // namespace shocksweep
