// Integrates a source term at one point, however stiff it is. For balanced splitting the ODE is
//   u' = S(u, t) + du/dt,
// where du is the increment that the hyperbolic step makes over dt.
//
// A `Source` has S as `rate(u, t)`, its `jacobian(u, t)` row after row, and the `stiffness(u, t)` of that.
// `rows` is the bit mask of the variables that S changes, and `is_implicit` says whether S reads any of
// those.
#pragma once

#include "shocksweep/physics/rows.hpp"

namespace shocksweep {

/// An estimate of the Jacobian's spectral radius, sqrt(sum of |J_ik J_ki|), which no rescaling of the
/// variables changes.
template <unsigned Rows, int Size, class Real, int... K>
SHOCKSWEEP_POINT Real fastest_rate(const Components<Real, K...>& jacobian) {
  if constexpr ((Rows & (Rows - 1)) == 0) {
    Real rate(0);
    for_each_row<Rows>([&](int i) { rate = abs(jacobian[i * Size + i]); });
    return rate;
  } else {
    Real sum(0);
    for_each_row<Rows>([&](int i) {
      for_each_row<Rows>([&](int k) { sum = sum + abs(jacobian[i * Size + k] * jacobian[k * Size + i]); });
    });
    return sqrt(sum);
  }
}

template <class Real, class State>
struct SourceStep {
  State u;
  Real accepted;  ///< 1 in lanes where Newton's method converged and no mode grew fast; else 0.
};

/// One step h of the theta method for u' = S(u, t) + du/h, by two iterations of the simplified Newton method.
/// With z = h times the fastest rate,
///   theta = 1 - (z + 3)/(z^2 + 3 z + 6),
/// which is 1/2 for a short step. Linear decay is then by 1/(1 + z + z^2/2 + z^3/6), the (0, 3) Pade
/// approximant of exp(-z), which is positive and L-stable.
template <class Source, class Real, int... K>
SHOCKSWEEP_POINT auto theta_step(const Source& source, const Components<Real, K...>& u,
                                 const Components<Real, K...>& du, const Real& t, const Real& h) {
  using State = Components<Real, K...>;
  constexpr int size = sizeof...(K);
  constexpr unsigned rows = Source::rows;
  const auto jacobian = source.jacobian(u, t);
  const Real z = min(h * fastest_rate<rows, size>(jacobian), Real(1e15));
  const Real theta = Real(1) - (z + Real(3)) / fma(z + Real(3), z, Real(6));
  const Real t_theta = fma(theta, h, t);
  ImplicitMatrix<rows, size, Real> matrix(theta * h, jacobian);

  State at = fma(theta, du, u);
  for_each_row<rows>([&](int k) { at[k] = u[k]; });
  const State rate = source.rate(at, t_theta);
  const State newton_1 = matrix.solve(fma(h, rate, du));
  for_each_row<rows>([&](int k) { at[k] = u[k] + newton_1[k]; });
  State residual = source.rate(at, t_theta) - rate;
  for_each_row<rows>([&](int i) {
    for_each_row<rows>([&](int k) { residual[i] = fma(-jacobian[i * size + k], newton_1[k], residual[i]); });
  });
  const State newton_2 = matrix.solve((theta * h) * residual);

  const Real yes(1);
  const Real no(0);
  const Real noise = Real(is_single<Real> ? 1e-7 : 1e-14) * sum_of_magnitudes(u);
  Real converges = yes;
  Real change = no;
  for_each_row<rows>([&](int k) {
    const Real tolerance = fma(Real(0.1), abs(newton_1[k]), fma(Real(1e-6), abs(u[k]), noise));
    converges = select(abs(newton_2[k]) <= tolerance, converges, no);
    change = change + abs(newton_1[k]);
  });
  // Where the step is not stiff at either end, the result serves without convergence.
  if (any(converges == no)) {
    const Real z_end = h * fastest_rate<rows, size>(source.jacobian(at, t_theta));
    converges =
        select(max(z, z_end) <= Real(0.25) && sum_of_magnitudes(newton_2) < Real(infinity), yes, converges);
  }
  return SourceStep<Real, State>{(u + newton_1) + newton_2,
                                 select(matrix.least_pivot() > Real(0.8) || change == no, converges, no)};
}

/// The solution of u' = S(u, t) + du/dt after dt: by the midpoint rule if S reads none of its own rows, and
/// else by theta steps that double when accepted and shrink by 4 when rejected. NaN if they cannot reach the
/// end.
template <class Source, class Real, class State>
SHOCKSWEEP_POINT State integrate_source(const Source& source, State u, const State& du, const Real& t,
                                        const Real& dt) {
  if constexpr (!Source::is_implicit) {
    return fma(dt, source.rate(fma(Real(0.5), du, u), fma(Real(0.5), dt, t)), u + du);
  } else {
    const Real zero(0);
    Real remaining = select(dt > zero, Real(1), zero);
    Real fraction = select(sum_of_magnitudes(u + du) < Real(infinity), remaining, zero);
    constexpr int max_substeps = 20000;
    for (int substep = 0; substep < max_substeps && any(min(fraction, remaining) > zero); ++substep) {
      fraction = min(fraction, remaining);
      const auto step = theta_step(source, u, fraction * du, fma(Real(1) - remaining, dt, t), fraction * dt);
      const auto accepted = step.accepted * fraction > zero;
      u = select(accepted, step.u, u);
      remaining = select(accepted, remaining - fraction, remaining);
      fraction =
          select(accepted, fraction + fraction, select(fraction > Real(1e-24), Real(0.25) * fraction, zero));
    }
    return select(remaining > zero, Real(missing) * u, u);
  }
}

/// A first-order predictor for u' = S(u, t): forward Euler, or the above where that would be stiff.
template <class Source, class Real, class State>
SHOCKSWEEP_POINT State predict_source(const Source& source, const State& u, const Real& t, const Real& dt) {
  const State next = fma(dt, source.rate(u, t), u);
  const auto is_stiff = dt * source.stiffness(u, t) > Real(0.1);
  return Source::is_implicit && any(is_stiff)
             ? select(is_stiff, integrate_source(source, u, State{}, t, dt), next)
             : next;
}

}  // namespace shocksweep
