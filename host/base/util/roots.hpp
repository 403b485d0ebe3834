#pragma once

#include <cmath>
#include <numbers>
#include <utility>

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

/// Where `f` is greatest between `from` and `to`, by golden section from the `best` point so far. Keeping the
/// best point seen also finds the top of a jump.
template <class Function>
double find_peak(const Function& f, double from, double best, double to) {
  double top = f(best);
  for (int round = 0; round < 60; ++round) {
    double& far_end = to - best > best - from ? to : from;
    double& near_end = &far_end == &to ? from : to;
    const double trial = best + (2 - std::numbers::phi) * (far_end - best);
    if (const double value = f(trial); value > top) {
      near_end = std::exchange(best, trial);
      top = value;
    } else {
      far_end = trial;
    }
  }
  return best;
}

/// By bisection: the last point from `inside` towards `outside` at which `holds` is true, to a relative
/// `tolerance`.
template <class Predicate>
double find_edge(const Predicate& holds, double inside, double outside, double tolerance) {
  for (int i = 0; i < 200 && std::abs(outside - inside) > tolerance * std::abs(outside); ++i) {
    const double middle = 0.5 * (inside + outside);
    (holds(middle) ? inside : outside) = middle;
  }
  return inside;
}

}  // namespace shocksweep
