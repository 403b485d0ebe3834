#pragma once

#include <cmath>

namespace shocksweep {

/// A zero of `f` between `a` and `b`, where it has opposite signs, to the last bit or so.
/// False position with the Illinois rule; every fourth step bisects, which bounds the work.
template <class Function>
double find_root(const Function& f, double a, double b) {
  double at_a = f(a);
  double at_b = f(b);
  if (at_a == 0) return a;
  for (int i = 1; i < 400 && at_b != 0 && std::abs(b - a) > 4e-16 * std::abs(b); ++i) {
    double next = b - at_b * (b - a) / (at_b - at_a);
    if (i % 4 == 0 || !((next - a) * (next - b) < 0)) next = 0.5 * (a + b);
    const double at_next = f(next);
    if ((at_next < 0) == (at_b < 0)) {
      at_a *= 0.5;
    } else {
      a = b;
      at_a = at_b;
    }
    b = next;
    at_b = at_next;
  }
  return b;
}

/// The last point from `inside` towards `outside` at which `holds` is true, to a relative `tolerance`.
template <class Predicate>
double find_edge(const Predicate& holds, double inside, double outside, double tolerance) {
  for (int i = 0; i < 200 && std::abs(outside - inside) > tolerance * std::abs(outside); ++i) {
    const double middle = 0.5 * (inside + outside);
    (holds(middle) ? inside : outside) = middle;
  }
  return inside;
}

}  // namespace shocksweep
