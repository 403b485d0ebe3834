// What is reported of a point: its primitive variables, then whatever else its equation derives.
#pragma once

#include "shocksweep/core/step.hpp"

namespace shocksweep {

template <class Equation>
concept DerivesOutputs = requires(Equation equation, typename Equation::State u) { equation.outputs(u); };

template <class Equation>
SHOCKSWEEP_POINT auto outputs_of(const Equation& equation, const typename Equation::State& u) {
  if constexpr (DerivesOutputs<Equation>) {
    return equation.outputs(u);
  } else {
    return equation.primitive(u);
  }
}

/// The output whose jumps the shock sensor of a hybrid scheme reads. The first is also the first conserved
/// variable.
template <class Equation, class State>
SHOCKSWEEP_POINT auto sensor_value(const Equation& equation, const SchemeOptions& options, const State& u) {
  if constexpr (DerivesOutputs<Equation>) {
    if (__builtin_expect(options.sensor >= Equation::variable_count, 0))
      return component(equation.outputs(u), options.sensor);
  }
  if (Equation::variable_count == 1 || options.sensor == 0) return u[0];
  return component(equation.primitive(u), options.sensor);
}

/// The jump that a switch reads at a point, or at the face on its right, from three sensor values.
template <class Real>
SHOCKSWEEP_POINT Real sensor_jump(const SchemeOptions& options, const Real& before, const Real& here,
                                  const Real& after) {
  return abs(after - (options.pointwise ? before : here));
}

}  // namespace shocksweep
