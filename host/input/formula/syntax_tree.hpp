// An expression as a list of operations, each on the results of earlier ones, and its evaluation.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "shocksweep/core/elementary.hpp"

namespace shocksweep {

/// From `abs` on, each has the name that formulas call it by.
enum class Operation : std::uint8_t {
  number,
  input,
  copy,
  negate,
  add,
  subtract,
  multiply,
  divide,
  less,  ///< Comparisons give 1 or 0.
  less_equal,
  equal,
  where,  ///< The second operand if the first is not 0, else the third.
  abs,
  sqrt,
  min,
  max,
  fma,
  reciprocal_or_zero,
#define SHOCKSWEEP_LIST(name) name,
  SHOCKSWEEP_FUNCTIONS_OF_ONE(SHOCKSWEEP_LIST) SHOCKSWEEP_FUNCTIONS_OF_TWO(SHOCKSWEEP_LIST)
#undef SHOCKSWEEP_LIST
};

inline bool is_comparison(Operation operation) {
  return operation >= Operation::less && operation <= Operation::equal;
}

/// Empty for an operator.
std::string_view function_name(Operation operation);

struct Node {
  Operation operation = Operation::number;
  std::array<int, 3> operands{-1, -1, -1};  ///< Earlier nodes; -1 where there is none.
  double value = 0;                         ///< Of a number; for an input, its index.

  [[nodiscard]] int input() const { return static_cast<int>(value); }
};

/// One value for each point, or one for all.
template <class Real>
struct Input {
  const Real* values;
  bool varies = false;
};

/// How sin and cos are evaluated on arrays: by the C library, to match a kernel's bits, or by the faster SIMD
/// routine, for data that no kernel computes again.
enum class Sines : std::uint8_t { as_in_kernels, in_vectors };

struct SyntaxTree {
  std::vector<Node> nodes;
  std::vector<int> results;

  /// Writes [result][point], rounding as a kernel does. `out` may be the memory of inputs that vary.
  template <class Real>
  void evaluate(std::span<const Input<Real>> inputs, std::size_t points, Real* out,
                Sines sines = Sines::as_in_kernels) const;
};

}  // namespace shocksweep
