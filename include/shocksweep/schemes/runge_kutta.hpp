#pragma once

#include "shocksweep/core/step.hpp"

namespace shocksweep {

/// The method of lines: a pass is one stage of `options.integrator`, whose Euler step is `EulerStep`.
template <class EulerStep, int Fields>
struct RungeKutta : EulerStep {
  using typename EulerStep::Equation;
  using typename EulerStep::Real;
  using typename EulerStep::Result;
  using typename EulerStep::Value;

  static constexpr int fields = Fields;
  static constexpr bool has_stages = true;

  Stage<Real> stage;

  SHOCKSWEEP_POINT RungeKutta(const Equation& law, const Step<Real>& numbers, const SchemeOptions& choices,
                              int pass)
      : EulerStep(law, numbers, choices, pass), stage(stage_of<Real>(choices.integrator, pass)) {
    this->factor = stage.fraction * this->factor;
  }

  [[nodiscard]] SHOCKSWEEP_POINT Value to_store(const Result& update, const Value& old) const {
    return after_stage<Fields>(stage, this->last_pass, update.value.u, old);
  }

  [[nodiscard]] SHOCKSWEEP_POINT Real inflow(const Real& flux_in, const Real& flux_out) const {
    const Real weight = stage.weight * this->step.lambda;
    return weight * flux_in - weight * flux_out;
  }
};

}  // namespace shocksweep
