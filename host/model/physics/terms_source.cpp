#include <fmt/core.h>

#include "input/formula/cpp_text.hpp"
#include "model/physics/terms.hpp"
#include "model/problem/entries.hpp"

namespace shocksweep {

std::string terms_source(const PhysicsTerms& terms) {
  const auto input_text = [&](int input) -> std::string {
    if (input < terms.first_input()) return fmt::format("a[{}]", input);
    if (input < terms.first_field()) return "t";
    return input < terms.first_constant() ? fmt::format("f[{}]", input - terms.first_field())
                                          : fmt::format("c[{}]", input - terms.first_constant());
  };
  std::string members;
  const auto add = [&](const std::string& signature, const SyntaxTree& tree) {
    members += function_text(signature, tree, false, input_text);
  };
  const std::string arguments = "(const State& a, const Fields& f, const Real& t)";
  add("source" + arguments, terms.source);
  add("source_jacobian" + arguments, terms.source_jacobian);
  add("source_switches" + arguments, terms.source_switches);
  add("conductivities" + arguments, terms.conductivities);
  add("potentials(const State& a)", terms.potentials);
  add("mobilities(const State& a)", terms.mobilities);
  for (const int side : {0, 1}) {
    const EndTerms& end = terms.ends.at(side);
    const std::string name = side == 0 ? "left" : "right";
    add(name + "_values(const Fields& f, const Real& t)", end.values);
    members += fmt::format(
        "  static constexpr unsigned {0}_named = {1}, {0}_reading_x = {2};\n"
        "  static constexpr bool {0}_is_conserved = {3};\n",
        name, end.named, end.reading_x, end.is_conserved);
  }
  const EquationEntry& equation = *terms.definition.equation;
  members += fmt::format(
      "  static constexpr bool source_has_switches = {}, conductivities_read_state = {}, has_mass = {};\n",
      terms.source_has_switches, terms.conductivities_read_state, equation.has_density());
  unsigned diffusion_rows = 0;
  std::string row_of_term;
  for (std::size_t i = 0; i < terms.diffusion_rows.size(); ++i) {
    diffusion_rows |= 1U << terms.diffusion_rows[i];
    row_of_term += fmt::format("i == {} ? {} : ", i, terms.diffusion_rows[i]);
  }
  return fmt::format(R"(namespace shocksweep::from_config {{
template <class Real>
struct Terms {{
  using State = StateOf<Real, {}>;
  using Fields = StateOf<Real, {}>;
  static constexpr int moving = {}, diffusion_terms = {};
  static constexpr unsigned source_rows = {}, diffusion_rows = {};
  static constexpr bool source_is_implicit = {}, diffusion_is_linear = {}, conductivities_read_x = {};
  SHOCKSWEEP_POINT static constexpr int diffusion_row(int i) {{ return {}0; }}
  const Real* c;
  SHOCKSWEEP_POINT explicit Terms(const Real* constants) : c(constants) {{}}
{}}};
}}
)",
                     equation.variable_count, terms.fields.results.size(), terms.conserved.size(),
                     terms.potentials.results.size(), terms.source_rows, diffusion_rows,
                     terms.source_is_implicit, terms.diffusion_is_linear, terms.conductivities_read_x,
                     row_of_term, members);
}

}  // namespace shocksweep
