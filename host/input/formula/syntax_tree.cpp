#include "input/formula/syntax_tree.hpp"

#include <algorithm>
#include <cstring>

#include "base/simd/array_loops.hpp"
#include "base/util/interruption.hpp"

namespace shocksweep {
namespace {

template <class Real>
void operate(Operation operation, const Real* a, const Real* b, const Real* c, std::size_t count, Real* out) {
#define SHOCKSWEEP_CASE(name, formula)                                              \
  case Operation::name:                                                             \
    _Pragma("omp simd") for (std::size_t j = 0; j < count; ++j) out[j] = (formula); \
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

/// The values of all nodes at a block of points. A row whose operands are as they last were is not computed
/// again: the problems of a sweep often differ in one parameter.
template <class Real>
class Rows {
 public:
  Real* of(int node) { return values_.data() + std::max(node, 0) * count_; }

  void update(const std::vector<Node>& nodes, std::span<const Input<Real>> inputs, std::size_t first,
              std::size_t count, Sines sines) {
    const auto alike = [](const Node& a, const Node& b) {
      return a.operation == b.operation && a.operands == b.operands;
    };
    const bool is_fresh = count != count_ || sines != sines_ || !std::ranges::equal(nodes, nodes_, alike);
    if (is_fresh) {
      values_.resize(std::max(values_.size(), nodes.size() * count));
      states_.resize(nodes.size());
      nodes_ = nodes;
      count_ = count;
      sines_ = sines;
    }
    for (int i = 0; i < std::ssize(nodes); ++i) {
      const Node& node = nodes[i];
      if (node.operation == Operation::number) {
        const auto value = static_cast<Real>(node.value);
        take(i, {&value}, is_fresh);
      } else if (node.operation == Operation::input) {
        const Input<Real>& input = inputs[node.input()];
        take(i, {input.values + (input.varies ? first : 0), input.varies}, is_fresh);
      } else {
        compute(i, node);
      }
    }
  }

 private:
  struct State {
    bool varies, has_changed;
  };

  void take(int i, const Input<Real>& input, bool is_fresh) {
    const std::size_t bytes = (input.varies ? count_ : 1) * sizeof(Real);
    states_[i] = {input.varies, is_fresh || states_[i].varies != input.varies ||
                                    std::memcmp(of(i), input.values, bytes) != 0};
    if (!states_[i].has_changed) return;
    std::memcpy(of(i), input.values, bytes);
    if (!input.varies) broadcast(i);
  }

  void compute(int i, const Node& node) {
    State& state = states_[i] = {};
    for (const int operand : node.operands) {
      if (operand >= 0)
        state = {state.varies || states_[operand].varies, state.has_changed || states_[operand].has_changed};
    }
    if (!state.has_changed) return;
    const auto [a, b, c] = node.operands;
    if constexpr (std::is_same_v<Real, double>) {
      const bool in_vectors = sines_ == Sines::in_vectors && state.varies;
      if (in_vectors && node.operation == Operation::sin) return sines_in_vectors({of(a), count_}, of(i));
      if (in_vectors && node.operation == Operation::cos) return cosines_in_vectors({of(a), count_}, of(i));
    }
    operate(node.operation, of(a), of(b), of(c), state.varies ? count_ : 1, of(i));
    if (!state.varies) broadcast(i);
  }

  void broadcast(int i) {
    Real* row = of(i);
    const Real value = *row;
    const std::size_t count = count_;
#pragma omp simd
    for (std::size_t j = 1; j < count; ++j) row[j] = value;
  }

  std::vector<Node> nodes_;
  std::vector<Real> values_;
  std::vector<State> states_;
  std::size_t count_ = 0;
  Sines sines_ = Sines::as_in_kernels;
};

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
void SyntaxTree::evaluate(std::span<const Input<Real>> inputs, std::size_t points, Real* out,
                          Sines sines) const {
  // Points go through in blocks that stay in the cache.
  const std::size_t block = points <= 1024 ? points : 128;
  thread_local Rows<Real> rows;
  for (std::size_t first = 0; first < points; first += block) {
    if (first > 0 && first % (16 * block) == 0) interruption_point();
    const std::size_t count = std::min(block, points - first);
    rows.update(nodes, inputs, first, count, sines);
    for (std::size_t k = 0; k < results.size(); ++k)
      std::copy_n(rows.of(results[k]), count, out + k * points + first);
  }
}

template void SyntaxTree::evaluate(std::span<const Input<double>>, std::size_t, double*, Sines) const;
template void SyntaxTree::evaluate(std::span<const Input<float>>, std::size_t, float*, Sines) const;

}  // namespace shocksweep
