#include "expression/syntax_tree.hpp"

#include <algorithm>

namespace shocksweep {
namespace {

template <class Real>
void operate(Operation operation, const Real* a, const Real* b, const Real* c, std::size_t count, Real* out) {
#define SHOCKSWEEP_CASE(name, formula)                          \
  case Operation::name:                                         \
    for (std::size_t j = 0; j < count; ++j) out[j] = (formula); \
    return;
#define SHOCKSWEEP_CASE_OF_ONE(name) SHOCKSWEEP_CASE(name, name(a[j]))
#define SHOCKSWEEP_CASE_OF_TWO(name) SHOCKSWEEP_CASE(name, name(a[j], b[j]))
  switch (operation) {
    SHOCKSWEEP_CASE(copy, a[j])
    SHOCKSWEEP_CASE(negate, -a[j])
    SHOCKSWEEP_CASE(add, a[j] + b[j])
    SHOCKSWEEP_CASE(subtract, a[j] - b[j])
    SHOCKSWEEP_CASE(multiply, a[j] * b[j])
    SHOCKSWEEP_CASE(divide, a[j] / b[j])
    SHOCKSWEEP_CASE(less, a[j] < b[j] ? 1 : 0)
    SHOCKSWEEP_CASE(less_equal, a[j] <= b[j] ? 1 : 0)
    SHOCKSWEEP_CASE(equal, a[j] == b[j] ? 1 : 0)
    SHOCKSWEEP_CASE(where, a[j] == 0 ? c[j] : b[j])
    SHOCKSWEEP_CASE(fma, fma(a[j], b[j], c[j]))
    SHOCKSWEEP_CASE_OF_ONE(abs)
    SHOCKSWEEP_CASE_OF_ONE(sqrt)
    SHOCKSWEEP_CASE_OF_ONE(reciprocal_or_zero)
    SHOCKSWEEP_CASE_OF_TWO(min)
    SHOCKSWEEP_CASE_OF_TWO(max)
    SHOCKSWEEP_FUNCTIONS_OF_ONE(SHOCKSWEEP_CASE_OF_ONE)
    SHOCKSWEEP_FUNCTIONS_OF_TWO(SHOCKSWEEP_CASE_OF_TWO)
    case Operation::number:
    case Operation::input:
      return;
  }
#undef SHOCKSWEEP_CASE_OF_TWO
#undef SHOCKSWEEP_CASE_OF_ONE
#undef SHOCKSWEEP_CASE
}

}  // namespace

std::string_view function_name(Operation operation) {
#define SHOCKSWEEP_NAME(name) #name,
  static constexpr std::array names{"abs",
                                    "sqrt",
                                    "min",
                                    "max",
                                    "fma",
                                    "reciprocal_or_zero",
                                    SHOCKSWEEP_FUNCTIONS_OF_ONE(SHOCKSWEEP_NAME)
                                        SHOCKSWEEP_FUNCTIONS_OF_TWO(SHOCKSWEEP_NAME)};
#undef SHOCKSWEEP_NAME
  if (operation < Operation::abs) return "";
  return names.at(static_cast<int>(operation) - static_cast<int>(Operation::abs));
}

template <class Real>
void SyntaxTree::evaluate(std::span<const Input<Real>> inputs, std::size_t points, Real* out) const {
  // Points go through in blocks that stay in the cache.
  const std::size_t block = std::min<std::size_t>(points, 128);
  thread_local std::vector<Real> storage;
  thread_local std::vector<char> varies;
  storage.resize(std::max(storage.size(), nodes.size() * block));
  varies.resize(std::max(varies.size(), nodes.size()));
  const auto row = [&](int node) { return storage.data() + std::max(node, 0) * block; };
  for (std::size_t first = 0; first < points; first += block) {
    const std::size_t count = std::min(block, points - first);
    for (int i = 0; i < std::ssize(nodes); ++i) {
      if (first > 0 && varies[i] == 0) continue;
      const Node& node = nodes[i];
      const auto [a, b, c] = node.operands;
      bool at_each_point =
          (a >= 0 && varies[a] != 0) || (b >= 0 && varies[b] != 0) || (c >= 0 && varies[c] != 0);
      if (node.operation == Operation::number) {
        *row(i) = static_cast<Real>(node.value);
      } else if (node.operation == Operation::input) {
        const Input<Real>& input = inputs[node.input()];
        at_each_point = input.varies;
        std::copy_n(input.values + first, at_each_point ? count : 1, row(i));
      } else {
        operate(node.operation, row(a), row(b), row(c), at_each_point ? count : 1, row(i));
      }
      if (!at_each_point) std::fill_n(row(i) + 1, count - 1, *row(i));
      varies[i] = at_each_point ? 1 : 0;
    }
    for (std::size_t k = 0; k < results.size(); ++k)
      std::copy_n(row(results[k]), count, out + k * points + first);
  }
}

template void SyntaxTree::evaluate(std::span<const Input<double>>, std::size_t, double*) const;
template void SyntaxTree::evaluate(std::span<const Input<float>>, std::size_t, float*) const;

}  // namespace shocksweep
