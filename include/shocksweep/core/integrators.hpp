// Explicit Runge-Kutta methods in the form of Shu and Osher 1988, where each stage is a forward Euler step
// e = u + fraction dt L(u) and a convex combination with a second register v:
//   u <- e + alpha (v - e),   v <- v + beta (e - v).
#pragma once

#include <cstdint>

#include "shocksweep/core/real.hpp"

namespace shocksweep {

enum class Integrator : std::uint8_t { euler, ssp_rk2, ssp_rk3, ssp_rk104, rk4 };

template <class Real>
struct Stage {
  Real fraction;  ///< Of dt, that its Euler step takes.
  Real weight;    ///< Butcher's b: the share of its fluxes in the whole step.
  Real alpha, beta;
};

/// Stage k, from 0. `ssp_rk104` is the low-storage SSPRK(10,4) of Ketcheson 2008, with its second register
/// scaled to be a convex combination of states.
template <class Real>
SHOCKSWEEP_POINT Stage<Real> stage_of(Integrator integrator, int k) {
  Stage<double> stage{1, 1, 0, 0};
  if (integrator == Integrator::ssp_rk2) stage = {1, 0.5, k == 1 ? 0.5 : 0, 0};
  if (integrator == Integrator::ssp_rk3)
    stage = {1, k == 2 ? 2.0 / 3 : 1.0 / 6, k == 0 ? 0 : (k == 1 ? 0.75 : 1.0 / 3), 0};
  if (integrator == Integrator::ssp_rk104)
    stage = {1.0 / 6, 0.1, k == 4 ? 0.6 : (k == 9 ? 0.4 : 0), k == 4 ? 0.9 : 0};
  if (integrator == Integrator::rk4) stage = {k < 2 ? 0.5 : 1, k == 0 || k == 3 ? 1.0 / 6 : 1.0 / 3, 0, 0};
  return {Real(stage.fraction), Real(stage.weight), Real(stage.alpha), Real(stage.beta)};
}

/// The registers ("fields") of a point. Between the steps of an integrator, all are equal.
template <class State>
struct Stored {
  State u;
  State second{};  ///< An earlier level or an iterate; only for schemes with `fields` of 2 or more.
  State third{};
};

/// The registers after a stage, from its Euler step and the registers before it. Classical `rk4` has three:
/// the stage value, u^n, and the weighted sum so far. Written in increments, each formula preserves a
/// constant exactly.
template <int Fields, class Real, class State>
SHOCKSWEEP_POINT Stored<State> after_stage(const Stage<Real>& stage, bool is_last, const State& euler_step,
                                           const Stored<State>& old) {
  if constexpr (Fields == 3) {
    const State change = euler_step - old.u;
    const State sum = fma(stage.weight / stage.fraction, change, old.third);
    if (is_last) return {sum, sum, sum};
    return {old.second + change, old.second, sum};
  } else {
    const State gap = old.second - euler_step;
    const State next = fma(stage.alpha, gap, euler_step);
    if (is_last) return {next, next};
    return {next, fma(-stage.beta, gap, old.second)};
  }
}

}  // namespace shocksweep
