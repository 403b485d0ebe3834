// Small dense linear algebra on the rows of a state that a bit mask selects. All loops unroll at compile
// time, so that no array is indexed at run time and a GPU keeps them in registers.
#pragma once

#include "shocksweep/core/state.hpp"

namespace shocksweep {

/// Calls `action(k)` for each set bit k of the mask, in rising order.
template <unsigned Mask, int K = 0, class Action>
SHOCKSWEEP_POINT void for_each_row(const Action& action) {
  if constexpr ((Mask >> K & 1) != 0) action(K);
  if constexpr (Mask >> K > 1) for_each_row<Mask, K + 1>(action);
}

/// The same for k from 0 to Count - 1.
template <int Count, class Action>
SHOCKSWEEP_POINT void for_each_index(const Action& action) {
  for_each_row<(1U << Count) - 1>(action);
}

/// A positivity guard: `changed`, unless its density, depth or pressure is under a quarter of that of
/// `fallback`. Both are conserved states.
template <class Law, class State, class Real = typename Law::Real>
SHOCKSWEEP_POINT State keep_positive(const Law& law, const State& changed, const State& fallback) {
  if constexpr (Law::variable_count > 1) {
    const Real threshold = Real(0.25) * law.least_positive(law.primitive(fallback));
    return select(law.least_positive(law.primitive(changed)) > threshold, changed, fallback);
  }
  return changed;
}

/// `a`, with each entry that is not finite replaced by that of `otherwise`.
template <class Real, int... K>
SHOCKSWEEP_POINT auto finite_or(const Components<Real, K...>& a, const Components<Real, K...>& otherwise) {
  return Components<Real, K...>{{select(abs(a[K]) < Real(infinity), a[K], otherwise[K])...}};
}

/// The LU factors of I - h J on the selected rows. There is no pivoting, so a small pivot reveals a mode that
/// grows fast over the step h.
template <unsigned Rows, int Size, class Real>
class ImplicitMatrix {
 public:
  using State = StateOf<Real, Size>;

  SHOCKSWEEP_POINT ImplicitMatrix(const Real& h, const StateOf<Real, Size * Size>& jacobian)
      : entries_(-h * jacobian), least_pivot_(1) {
    for_each_row<Rows>([&](int k) { at(k, k) = at(k, k) + Real(1); });
    for_each_row<Rows>([&](int k) {
      least_pivot_ = min(least_pivot_, at(k, k));
      at(k, k) = Real(1) / at(k, k);
      for_each_row<Rows>([&](int i) {
        if (i <= k) return;
        at(i, k) = at(i, k) * at(k, k);
        for_each_row<Rows>([&](int m) {
          if (m > k) at(i, m) = fma(-at(i, k), at(k, m), at(i, m));
        });
      });
    });
  }

  [[nodiscard]] SHOCKSWEEP_POINT Real least_pivot() const { return least_pivot_; }

  /// (I - h J)^-1 b. Other rows are left as they are.
  SHOCKSWEEP_POINT State solve(State b) {
    for_each_row<Rows>([&](int i) {
      for_each_row<Rows>([&](int k) {
        if (k < i) b[i] = fma(-at(i, k), b[k], b[i]);
      });
    });
    for_each_index<Size>([&](int from_last) {
      const int i = Size - 1 - from_last;
      if ((Rows >> i & 1) == 0) return;
      for_each_row<Rows>([&](int k) {
        if (k > i) b[i] = fma(-at(i, k), b[k], b[i]);
      });
      b[i] = b[i] * at(i, i);
    });
    return b;
  }

 private:
  SHOCKSWEEP_POINT Real& at(int row, int column) { return entries_[row * Size + column]; }

  StateOf<Real, Size * Size> entries_;  ///< L below the diagonal, U above, and 1/pivot on it.
  Real least_pivot_;
};

}  // namespace shocksweep
