// The equation of a case: one that is named, or one that `flux` defines.
#include "setup/readers/problem_readers.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "model/flux/flux_equation.hpp"

namespace shocksweep {
namespace {

NamedTexts texts_under(ProblemKeys& keys, const std::string& prefix) {
  NamedTexts texts;
  for (const std::string& name : keys.ordered_under(prefix))
    texts.emplace_back(name, keys.text(prefix + name));
  return texts;
}

/// A row of `cases` overrides the rest of the config, so one sweep can set the two side by side.
bool flux_prevails(const ProblemKeys& keys) {
  const Names variables = keys.given_under("flux.");
  if (variables.empty() || !keys.given("equation")) return !variables.empty();
  const bool flux_by_row = std::ranges::any_of(
      variables, [&](const std::string& name) { return keys.given_by_row("flux." + name); });
  if (flux_by_row == keys.given_by_row("equation"))
    reject("\"flux\" takes the place of \"equation\"; keep one");
  return flux_by_row;
}

Names coefficients_read_by(const FluxDefinition& definition, Names coefficients) {
  Names read;
  const auto add = [&](const std::string& key, const std::string& text) {
    if (text.empty()) return;
    const Expression expression(key, text);
    extend(read, expression.variables());
  };
  for (const auto& [group, texts] :
       {std::pair("flux.", &definition.flux), std::pair("let.", &definition.lets)}) {
    for (const auto& [name, text] : *texts) {
      if (index_of(coefficients, name) >= 0)
        reject("the coefficient \"{1}\" has the name of \"{0}{1}\"; choose another", group, name);
      add(group + name, text);
    }
  }
  add("speeds.slowest", definition.slowest);
  add("speeds.fastest", definition.fastest);
  std::erase_if(coefficients, [&](const std::string& name) { return index_of(read, name) < 0; });
  return coefficients;
}

void check_parameters(const FluxEquation& equation, const ProblemKeys& keys) {
  const EquationDescription& description = equation.description;
  Names known = description.variables;
  extend(known, description.derived);
  for (const std::string& name : keys.given_under("parameters.")) {
    if (index_of(known, name) >= 0)
      reject(
          "\"parameters.{}\" has the name of a variable or a \"let\"; letter case does not tell names apart",
          name);
    known.push_back(name);
  }
  for (const auto& [name, reader] : equation.formulas().parameter_readers) {
    if (name == "matrix" || !keys.has("parameters." + name))
      reject(
          "\"{}\" reads {}, which is not in \"flux\", \"let\" or \"parameters\"; the nearest name is \"{}\"",
          reader, quote(name), nearest(name, known));
  }
}

}  // namespace

const EquationEntry& read_equation(ProblemKeys& keys, const Catalog& catalog, const Names& coefficients) {
  if (!flux_prevails(keys)) return *catalog.equations()[keys.choice("equation")];
  FluxDefinition definition{
      texts_under(keys, "flux."), texts_under(keys, "let."), "", "", keys.list("positive"),
      keys.list("wall_negates"),  keys.list("primitive")};
  if (definition.flux.size() > 1) {
    definition.slowest = keys.text("speeds.slowest");
    definition.fastest = keys.text("speeds.fastest");
  }
  if (!coefficients.empty()) definition.coefficients = coefficients_read_by(definition, coefficients);
  const FluxEquation& equation = catalog.equation_defined_by(definition);
  check_parameters(equation, keys);
  return equation;
}

}  // namespace shocksweep
