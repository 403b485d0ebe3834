#include "model/catalog/catalog.hpp"

#include "base/util/fail.hpp"
#include "model/flux/flux_equation.hpp"
#include "model/physics/terms.hpp"
#include "model/problem/lists.hpp"
#include "model/scheme/integrator_table.hpp"

namespace shocksweep {
namespace {

/// A config is read in lower case, and could not spell any other name.
void require_names(const std::string& owner, const Names& names, bool are_keys) {
  for (const std::string& name : names) {
    if (are_keys ? !is_identifier(name) : name.empty() || name != fold(name))
      reject("{} declares the name {}; it must be in lower case{}", quote(owner), quote(name),
             are_keys ? ", with only letters, digits and _" : "");
  }
}

void check_description(const EquationEntry& equation) {
  const EquationDescription& description = equation.description;
  const std::string& name = description.name;
  require_names(name, {name}, false);
  require_names(name, description.variables, true);
  require_names(name, description.derived, true);
  Numbers defaults;
  for (const Parameter& parameter : description.parameters) {
    require_names(name, {parameter.name}, true);
    defaults.push_back(parameter.default_value);
  }
  const auto variables = std::ssize(description.variables);
  if (variables == 0 && equation.traits.is_linear) return;  // Its matrix decides how many it has.
  if (variables != equation.variable_count ||
      variables + std::ssize(description.derived) != equation.output_count) {
    reject("the equation {} names {} variables and {} derived values, but has {} and {}", quote(name),
           variables, description.derived.size(), equation.variable_count,
           equation.output_count - equation.variable_count);
  }
  if (description.primitive_formulas.size() > description.variables.size())
    reject("the equation {} has more primitive_formulas than variables", quote(name));
  if (description.shock_variable < 0 || description.shock_variable >= variables ||
      description.velocity >= equation.output_count || description.reflected >> variables != 0 ||
      equation.output_count > 64)
    reject("the equation {} has more than 64 outputs, or describes a variable that it does not have",
           quote(name));
  if (const auto given = std::ssize(equation.constants(defaults)); given != equation.constant_count)
    reject("the equation {} has a constant_count of {}, but gives {} constants", quote(name),
           equation.constant_count, given);
}

void check_description(const SchemeEntry& scheme) {
  const SchemeDescription& description = scheme.description;
  const std::string& name = description.name;
  require_names(name, {name}, false);
  if (std::max(description.parameters.size(), description.choices.size()) > max_scheme_keys)
    reject("the scheme {} may declare at most {} parameters and as many choices", quote(name),
           max_scheme_keys);
  for (const SchemeParameter& parameter : description.parameters) require_names(name, {parameter.name}, true);
  for (const SchemeChoice& choice : description.choices) {
    require_names(name, {choice.name}, true);
    require_names(name, choice.values.empty() ? Names{""} : choice.values, false);
  }
  if (std::isnan(description.max_courant) == description.stencil.empty())
    reject("the scheme {} must declare its stability limit, as either max_courant or stencil", quote(name));
  const SchemeParameter& passes = description.passes;
  if (!passes.name.empty() &&
      (scheme.fields != 2 || !(passes.least >= 1 && passes.greatest * scheme.radius <= 16)))
    reject("the scheme {} takes several passes, which needs two fields and from 1 to 16/radius of them",
           quote(name));
  if (!description.integrator.empty() &&
      (scheme.fields != 1 || index_of(integrator_names(), description.integrator) < 0))
    reject("the scheme {} names an integrator, which needs one field and one of {}", quote(name),
           join(integrator_names()));
  if (description.shortcuts.skips_constant_ends && scheme.fields != 1)
    reject("the scheme {} has two fields, and so cannot skip constant ends", quote(name));
}

}  // namespace

Catalog::Catalog(const EntryLists& added) : entries_(built_in_entries()) {
  for (const auto& equation : added.equations) {
    Names taken = equation_names();
    taken.emplace_back("flux");  // The name of those that a config defines.
    if (index_of(taken, equation->description.name) >= 0)
      reject("there is already an equation {}", quote(equation->description.name));
    entries_.equations.push_back(equation);
  }
  for (const SchemeEntry& scheme : added.schemes) {
    const auto clashes = [&](const SchemeEntry& other) {
      return other.description.name == scheme.description.name &&
             (other.source.registry_index >= 0 || other.description.serves == nullptr);
    };
    if (std::ranges::any_of(schemes(), clashes))
      reject("there is already a scheme {}", quote(scheme.description.name));
    entries_.schemes.push_back(scheme);
  }
  for (const auto& equation : equations()) check_description(*equation);
  for (const SchemeEntry& scheme : schemes()) check_description(scheme);
}

const FluxEquation& Catalog::equation_defined_by(const FluxDefinition& definition) const {
  const std::scoped_lock lock(mutex_);
  auto& equation = defined_[definition];
  if (!equation) equation = std::make_shared<FluxEquation>(definition);
  return *equation;
}

const PhysicsTerms& Catalog::terms_defined_by(const PhysicsDefinition& definition) const {
  const std::scoped_lock lock(mutex_);
  auto& terms = terms_[definition];
  if (!terms) terms = std::make_shared<PhysicsTerms>(derive_terms(definition));
  return *terms;
}

const SchemeEntry& Catalog::scheme_made_from(const SchemeRecipe& recipe) const {
  const std::scoped_lock lock(mutex_);
  const auto found = made_.find(recipe);
  return found != made_.end() ? found->second : made_[recipe] = make_scheme(recipe);
}

Names Catalog::equation_names() const {
  return names_in(equations(), [](const auto& entry) { return entry->description.name; });
}

}  // namespace shocksweep
