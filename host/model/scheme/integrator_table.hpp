// What the host knows of each integrator. Its stages are in core/integrators.hpp.
#pragma once

#include "base/util/text.hpp"
#include "model/stencil/coefficients.hpp"
#include "shocksweep/core/integrators.hpp"

namespace shocksweep {

struct IntegratorFacts {
  const char* name;
  int stages;
  int fields;
  double ssp_coefficient;  ///< Its step keeps the bounds of an Euler step that is this many times shorter.
};

const IntegratorFacts& facts_of(Integrator integrator);
/// By Integrator.
const Names& integrator_names();

/// R(E - 1): the whole step of a linear scheme whose Euler step is E, with R the integrator's stability
/// function.
Weights integrate(const Weights& euler_step, Integrator integrator);

}  // namespace shocksweep
