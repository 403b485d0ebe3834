// From the keys of a case to the formulas of its physics.
#include "setup/readers/problem_readers.hpp"

#include "base/util/fail.hpp"

namespace shocksweep {
namespace {

class PhysicsReader {
 public:
  PhysicsReader(ProblemKeys& keys, const Problem& problem, MediumReader& medium, NamedNumbers& parameters)
      : keys_(keys), problem_(problem), medium_(medium), parameters_(parameters) {
    made_.equation = problem.equation;
    made_.variables = problem.variables;
    made_.fields = medium.names();
    made_.source = formulas_under("source");
    made_.diffusion = formulas_under("diffusion");
    made_.end_values = {formulas_under(end_keys[0]), formulas_under(end_keys[1])};
    const EquationTraits& traits = problem.entry().traits;
    const auto for_gas = [&](const char* key) { return is_given(key, traits.is_ideal_gas, "euler"); };
    const auto for_water = [&](const char* key) {
      return is_given(key, traits.is_shallow_water, "shallow-water");
    };
    if (for_gas("viscosity")) {
      made_.viscosity = formula("viscosity");
      parameters[made_.prandtl = "_prandtl"] = keys.number("prandtl");
    }
    made_.has_friction = for_water("manning");
    if (for_water("bed") || for_water("bed.file") || made_.has_friction) made_.geometry = GeometryKind::bed;
    if (for_gas("area")) made_.geometry = GeometryKind::duct;
    check_coefficients(medium.coefficients());
  }

  const PhysicsTerms* read(const Catalog& catalog) {
    if (!made_.is_driven() && !made_.has_diffusion() && made_.geometry == GeometryKind::none &&
        problem_.entry().coefficient_count == 0)
      return nullptr;
    check_grid();
    const PhysicsTerms& terms = catalog.terms_defined_by(made_);
    read_parameters(terms);
    if (made_.geometry == GeometryKind::bed) medium_.require({"bed"});
    if (made_.has_friction) medium_.require({"manning"});
    if (made_.geometry == GeometryKind::duct) medium_.require({"area"});
    medium_.require(names_in(terms.inputs));
    return &terms;
  }

 private:
  void check_grid() const {
    if (problem_.extent.points < 4)
      reject("a grid with sources, diffusion or other physics needs at least 4 points");
    const bool is_duct = made_.geometry == GeometryKind::duct;
    if (is_duct && made_.has_diffusion())
      reject("\"area\" cannot be combined with \"{}\"", made_.diffusion.empty() ? "viscosity" : "diffusion");
    if (!problem_.grid.nodes || problem_.extent.periodic() ||
        !(is_duct || made_.is_open(0) || made_.is_open(1)))
      return;
    reject("\"{}\" needs the \"grid\" \"centres\", whose ends are faces",
           is_duct ? "area" : end_keys.at(made_.is_open(0) ? 0 : 1));
  }

  void read_parameters(const PhysicsTerms& terms) {
    Names known = terms.conserved;
    for (const Names& more : {problem_.fields, made_.fields, Names{"x", "t"}}) extend(known, more);
    const Names given = keys_.given_under("parameters.");
    for (const std::string& name : made_.source.empty() && !made_.has_diffusion() ? Names{} : given) {
      if (index_of(known, name) >= 0)
        reject(
            "\"parameters.{}\" has the name of a variable, which formulas would read in its place; choose "
            "another",
            name);
    }
    for (const auto& [name, reader] : terms.inputs) {
      if (name == "x" || name == "t" || index_of(made_.fields, name) >= 0 || parameters_.contains(name))
        continue;
      if (name == "matrix" || !keys_.has("parameters." + name)) {
        extend(known, given);
        std::erase(known, name);
        reject(
            "\"{}\" reads {}, which is no variable, coefficient or parameter that it can read; the nearest "
            "name is \"{}\"",
            reader, quote(name), nearest(name, known));
      }
      parameters_[name] = keys_.number("parameters." + name);
    }
  }

  /// Refuses a key that the equation does not take, and names an `equation` that does.
  [[nodiscard]] bool is_given(const char* key, bool is_taken, const char* equation) const {
    if (keys_.given(key) && !is_taken)
      reject(
          "\"{}\" is for the equation \"{}\", not for \"{}\"; write its terms as \"source\" or \"diffusion\"",
          key, equation, problem_.entry().description.name);
    return keys_.given(key);
  }

  std::string formula(const std::string& key) {
    std::string text = keys_.formula(key);
    if (const auto number = parse_number(text)) {
      text = "_" + key;
      std::ranges::replace(text, '.', '_');
      parameters_[text] = *number;
    }
    return text;
  }

  NamedTexts formulas_under(const std::string& group) {
    NamedTexts texts;
    for (const std::string& name : keys_.given_under(group + "."))
      texts.emplace_back(name, formula(fmt::format("{}.{}", group, name)));
    return texts;
  }

  void check_coefficients(const Names& coefficients) const {
    const EquationDescription& description = problem_.entry().description;
    for (const std::string& name : coefficients) {
      if (std::ranges::count(description.parameters, name, &Parameter::name) > 0) {
        reject(
            "the parameter \"{}\" of \"{}\" cannot be a coefficient; write the equation as a \"flux\" that "
            "reads it",
            name, description.name);
      }
      if (!problem_.entry().is_from_config &&
          (index_of(problem_.fields, name) >= 0 || index_of(description.conserved, name) >= 0))
        reject("the coefficient \"{}\" has the name of a variable; choose another", name);
    }
  }

  ProblemKeys& keys_;
  const Problem& problem_;
  MediumReader& medium_;
  NamedNumbers& parameters_;
  PhysicsDefinition made_;
};

}  // namespace

const PhysicsTerms* read_physics(ProblemKeys& keys, const Catalog& catalog, const Problem& problem,
                                 MediumReader& medium, NamedNumbers& parameters) {
  return PhysicsReader(keys, problem, medium, parameters).read(catalog);
}

}  // namespace shocksweep
