#include "input/formula/cpp_text.hpp"

#include <fmt/core.h>

namespace shocksweep {
namespace {

std::string condition_text(const Node& test) {
  const char* sign =
      test.operation == Operation::less ? "<" : (test.operation == Operation::equal ? "==" : "<=");
  return fmt::format("n{} {} n{}", test.operands[0], sign, test.operands[1]);
}

/// Node i is the local `ni`.
std::string node_text(const SyntaxTree& tree, const Node& node) {
  const auto [a, b, c] = node.operands;
  const auto infix = [&, left = a, right = b](char sign) {
    return fmt::format("n{} {} n{}", left, sign, right);
  };
  if (is_comparison(node.operation)) return fmt::format("select({}, Real(1), Real(0))", condition_text(node));
  switch (node.operation) {
    case Operation::number:
      if (std::isfinite(node.value)) return fmt::format("Real({:a})", node.value);
      return std::isnan(node.value) ? "Real(missing)"
                                    : (node.value > 0 ? "Real(infinity)" : "Real(-infinity)");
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
      if (is_comparison(tree.nodes[a].operation))
        return fmt::format("select({}, n{}, n{})", condition_text(tree.nodes[a]), b, c);
      return fmt::format("select(n{} == Real(0), n{}, n{})", a, c, b);
    default:
      return fmt::format("{}(n{}{}{})", function_name(node.operation), a,
                         b < 0 ? "" : fmt::format(", n{}", b), c < 0 ? "" : fmt::format(", n{}", c));
  }
}

/// A scheme calls a flux in tens of places, and a compiler's time grows faster than a function's length. The
/// call of a long one costs little beside its work, and changes no bit.
bool is_too_long_to_inline(const SyntaxTree& tree) {
  constexpr int most_operations = 200;
  constexpr int of_library_call = 10;  // It is a loop over the lanes.
  int operations = 0;
  for (const Node& node : tree.nodes) {
    if (node.operation > Operation::input)
      operations += node.operation > Operation::reciprocal_or_zero ? of_library_call : 1;
  }
  return operations > most_operations * std::ssize(tree.results);
}

}  // namespace

std::string function_text(std::string_view signature, const SyntaxTree& tree, bool returns_number,
                          const std::function<std::string(int)>& input_text) {
  std::string text = fmt::format(
      "  {} {} {} const {{\n", is_too_long_to_inline(tree) ? "SHOCKSWEEP_LONG_FORMULA" : "SHOCKSWEEP_POINT",
      returns_number ? "Real" : fmt::format("StateOf<Real, {}>", tree.results.size()), signature);
  for (std::size_t i = 0; i < tree.nodes.size(); ++i) {
    const Node& node = tree.nodes[i];
    text +=
        fmt::format("    const Real n{} = {};\n", i,
                    node.operation == Operation::input ? input_text(node.input()) : node_text(tree, node));
  }
  Names results;
  for (const int result : tree.results) results.push_back(fmt::format("n{}", result));
  return text + "    return " + (returns_number ? results[0] : "{{" + join(results) + "}}") + ";\n  }\n";
}

}  // namespace shocksweep
