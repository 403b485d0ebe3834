#include "input/formula/interval.hpp"

#include <algorithm>
#include <numbers>

namespace shocksweep {
namespace {

constexpr Interval whole_line{-infinity, infinity};

/// The smallest interval that holds the values, ignoring NaNs.
Interval hull(std::initializer_list<double> values) {
  Interval made{missing, missing};
  for (const double value : values) made = {std::fmin(made.low, value), std::fmax(made.high, value)};
  return made;
}

bool straddles_zero(const Interval& a) { return a.low < 0 && a.high > 0; }

Interval magnitude_of(const Interval& a) {
  return hull({std::abs(a.low), std::abs(a.high), straddles_zero(a) ? 0 : missing});
}

template <class Function>
Interval at_corners(const Function& f, const Interval& a, const Interval& b) {
  return hull({f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high)});
}

Interval quotient_of(const Interval& a, const Interval& b) {
  return straddles_zero(b) ? whole_line : at_corners(std::divides(), a, b);
}

Interval truth(bool always, bool ever) { return {always ? 1.0 : 0.0, ever ? 1.0 : 0.0}; }

/// Whether it holds a number `phase + k period`.
bool holds_phase(const Interval& a, double phase, double period) {
  return std::floor((a.high - phase) / period) >= std::ceil((a.low - phase) / period);
}

/// For a function that is monotone on the part of `a` within its domain.
Interval at_ends(Operation operation, Interval a) {
  using enum Operation;
  if (operation == log || operation == log2 || operation == log10) a.low = std::max(a.low, 0.0);
  if (operation == acosh) a.low = std::max(a.low, 1.0);
  if (operation == asin || operation == acos || operation == atanh)
    a = {std::max(a.low, -1.0), std::min(a.high, 1.0)};
  switch (operation) {
#define SHOCKSWEEP_AT_ENDS(name) \
  case name:                     \
    return hull({shocksweep::name(a.low), shocksweep::name(a.high)});
    SHOCKSWEEP_FUNCTIONS_OF_ONE(SHOCKSWEEP_AT_ENDS)
#undef SHOCKSWEEP_AT_ENDS
    default:
      return a;
  }
}

Interval of_sinusoid(Operation operation, const Interval& a) {
  constexpr double pi = std::numbers::pi;
  const double crest = operation == Operation::sin ? pi / 2 : 0;
  const Interval ends = at_ends(operation, a);
  return {holds_phase(a, crest + pi, 2 * pi) ? -1 : ends.low, holds_phase(a, crest, 2 * pi) ? 1 : ends.high};
}

Interval of_power(const Interval& base, const Interval& exponent) {
  const auto power = [](double a, double b) { return std::pow(a, b); };
  const Interval corners = at_corners(power, base, exponent);
  return straddles_zero(base) ? hull({corners.low, corners.high, power(0, exponent.low)}) : corners;
}

}  // namespace

Interval enclose(const Node& node, std::span<const Interval> earlier) {
  const auto operand = [&](int k) {
    return node.operands.at(k) < 0 ? Interval{} : earlier[node.operands.at(k)];
  };
  const Interval a = operand(0);
  const Interval b = operand(1);
  const Interval c = operand(2);
  const auto product = [&] {
    return node.operands[0] == node.operands[1]
               ? at_corners(std::multiplies(), magnitude_of(a), magnitude_of(a))
               : at_corners(std::multiplies(), a, b);
  };
  switch (node.operation) {
    case Operation::negate:
      return {-a.high, -a.low};
    case Operation::add:
      return {a.low + b.low, a.high + b.high};
    case Operation::subtract:
      return {a.low - b.high, a.high - b.low};
    case Operation::multiply:
      return product();
    case Operation::fma:
      return {product().low + c.low, product().high + c.high};
    case Operation::divide:
      return quotient_of(a, b);
    case Operation::reciprocal_or_zero:
      return quotient_of({1, 1}, a);
    case Operation::less:
      return truth(a.high < b.low, a.low < b.high);
    case Operation::less_equal:
      return truth(a.high <= b.low, a.low <= b.high);
    case Operation::equal:
      return truth(a.low == b.high && a.high == b.low, a.low <= b.high && b.low <= a.high);
    case Operation::where:
      if (a.low == 0 && a.high == 0) return c;
      return a.low > 0 || a.high < 0 ? b : hull({b.low, b.high, c.low, c.high});
    case Operation::abs:
      return magnitude_of(a);
    case Operation::sqrt:
      return hull({std::sqrt(std::max(a.low, 0.0)), std::sqrt(a.high)});
    case Operation::min:
      return {std::fmin(a.low, b.low), std::fmin(a.high, b.high)};
    case Operation::max:
      return {std::fmax(a.low, b.low), std::fmax(a.high, b.high)};
    case Operation::sin:
    case Operation::cos:
      return of_sinusoid(node.operation, a);
    case Operation::tan:
      return holds_phase(a, std::numbers::pi / 2, std::numbers::pi) ? whole_line : at_ends(node.operation, a);
    case Operation::cosh:
      return at_ends(node.operation, magnitude_of(a));
    case Operation::pow:
      return of_power(a, b);
    case Operation::atan2:
      return at_corners([](double y, double x) { return std::atan2(y, x); }, a, b);
    default:
      return at_ends(node.operation, a);
  }
}

bool is_stepwise(Operation operation) {
  return is_comparison(operation) || operation == Operation::floor || operation == Operation::ceil ||
         operation == Operation::rint;
}

}  // namespace shocksweep
