#include <fmt/core.h>

#include "flux/formulas.hpp"

namespace shocksweep {
namespace {

std::string condition_text(const Node& test) {
  const char* sign =
      test.operation == Operation::less ? "<" : (test.operation == Operation::equal ? "==" : "<=");
  return fmt::format("n{} {} n{}", test.operands[0], sign, test.operands[1]);
}

bool is_comparison(const Node& node) {
  return node.operation >= Operation::less && node.operation <= Operation::equal;
}

/// Node i is the local `ni`; the state is `a`, its change `d`, and constant k is `ck`.
std::string node_text(const SyntaxTree& tree, const Node& node, int count) {
  const auto [a, b, c] = node.operands;
  const auto infix = [&, left = a, right = b](char sign) {
    return fmt::format("n{} {} n{}", left, sign, right);
  };
  if (is_comparison(node)) return fmt::format("select({}, Real(1), Real(0))", condition_text(node));
  switch (node.operation) {
    case Operation::number:
      return fmt::format("Real({:a})", node.value);
    case Operation::input:
      if (node.input() >= 2 * count) return fmt::format("c{}", node.input() - 2 * count);
      return count == 1 ? "a" : fmt::format("{}[{}]", node.input() < count ? 'a' : 'd', node.input() % count);
    case Operation::negate:
      return fmt::format("-n{}", a);
    case Operation::add:
      return infix('+');
    case Operation::subtract:
      return infix('-');
    case Operation::multiply:
      return infix('*');
    case Operation::divide:
      return infix('/');
    case Operation::where:
      if (is_comparison(tree.nodes[a]))
        return fmt::format("select({}, n{}, n{})", condition_text(tree.nodes[a]), b, c);
      return fmt::format("select(n{} == Real(0), n{}, n{})", a, c, b);
    default:
      return fmt::format("{}(n{}{}{})", function_name(node.operation), a,
                         b < 0 ? "" : fmt::format(", n{}", b), c < 0 ? "" : fmt::format(", n{}", c));
  }
}

std::string function_text(std::string_view signature, const SyntaxTree& tree, int count,
                          bool returns_number = false) {
  std::string text =
      fmt::format("  SHOCKSWEEP_POINT {} {} const {{\n",
                  returns_number ? "Real" : fmt::format("StateOf<Real, {}>", tree.results.size()), signature);
  for (std::size_t i = 0; i < tree.nodes.size(); ++i)
    text += fmt::format("    const Real n{} = {};\n", i, node_text(tree, tree.nodes[i], count));
  Names results;
  for (const int result : tree.results) results.push_back(fmt::format("n{}", result));
  return text + "    return " + (returns_number ? results[0] : "{{" + join(results) + "}}") + ";\n  }\n";
}

std::string scalar_members(const FluxFormulas& formulas) {
  std::string text = "  PointList<Real> sonic, bends;\n";
  text += "  SHOCKSWEEP_POINT PointList<Real> sonic_points() const { return sonic; }\n";
  text += "  SHOCKSWEEP_POINT PointList<Real> inflections() const { return bends; }\n";
  text += function_text("flux(const Real& a)", formulas.flux, 1, true);
  text += function_text("wave_speed(const Real& a)", formulas.wave_speed, 1, true);
  return formulas.outputs.results.size() == 1
             ? text
             : text + function_text("outputs(const Real& a)", formulas.outputs, 1);
}

std::string system_members(const FluxFormulas& formulas) {
  const int count = formulas.variable_count;
  std::string text = fmt::format(
      "  static constexpr int variable_count = {};\n  using State = StateOf<Real, variable_count>;\n", count);
  const auto add = [&](const char* name, const SyntaxTree& tree, int states = 1,
                       bool returns_number = false) {
    text += function_text(fmt::format("{}(const State& a{})", name, states == 2 ? ", const State& d" : ""),
                          tree, count, returns_number);
  };
  add("primitive", formulas.primitive);
  add("conserved", formulas.conserved);
  add("flux", formulas.flux);
  add("primitive_flux", formulas.primitive_flux);
  add("jacobian_times", formulas.jacobian_times, 2);
  add("primitive_jacobian_times", formulas.primitive_jacobian_times, 2);
  add("outer_speeds", formulas.outer_speeds);
  add("speed", formulas.speed, 2, true);
  add("least_positive", formulas.least_positive, 1, true);
  add("outputs", formulas.outputs);
  return text;
}

}  // namespace

std::string formulas_source(const FluxFormulas& formulas) {
  const bool scalar = formulas.variable_count == 1;
  const auto constants = static_cast<int>(formulas.constants.results.size());
  std::string members;
  Names initialisers;
  for (int k = 0; k < constants; ++k) {
    members += fmt::format("  Real c{};\n", k);
    initialisers.push_back(fmt::format("c{0}(constants[{0}])", k));
  }
  if (scalar)
    initialisers.push_back(
        fmt::format("sonic(constants + {}), bends(constants + {})", constants, constants + point_list_size));
  return fmt::format(R"(namespace shocksweep::from_config {{
template <class Real>
struct Formulas {{
  static constexpr int constant_count = {};
{}{}  SHOCKSWEEP_POINT explicit Formulas(const Real* constants){}{} {{}}
}};
}}
)",
                     formulas.constant_count(), members,
                     scalar ? scalar_members(formulas) : system_members(formulas),
                     initialisers.empty() ? "" : " : ", join(initialisers));
}

}  // namespace shocksweep
