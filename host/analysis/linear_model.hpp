// The linearisation of a case's scheme about a constant state, away from its switch.
#pragma once

#include "model/case/case.hpp"
#include "model/stencil/stencil.hpp"

namespace shocksweep {

/// All that tells one such linear scheme from another.
struct LinearModel {
  const SchemeEntry* scheme = nullptr;
  int passes = 0, partner = 0;
  Integrator integrator = Integrator::euler;
  std::array<double, max_step_parameters> parameters = {};  ///< 0 if they act only where the switch is on.

  auto operator<=>(const LinearModel&) const = default;
};

LinearModel model_of(const Case& job);

/// Its whole step at the Courant number c. Absent if it has no such form, as with a limiter.
/// Throws InputError.
std::optional<Coefficients> linear_step(const Case& job, double c);

/// That step as a function of c, which refers to `job`. Empty if there is none for speeds of this `sign`.
std::function<Coefficients(double)> linear_scheme(const Case& job, double sign);

/// The step of a hybrid with its switch on at all points.
Coefficients blended_step(const Case& job, double c);

/// Of a scheme that declares a limit in place of a stencil; `missing` for others, and where the integrator
/// keeps no bound.
double declared_limit(const Case& job);

/// False for a hybrid whose switch is on only at some points.
bool parameters_act_everywhere(const Case& job);

/// The name or the text of the stencil of a hybrid's partner.
const std::string& partner_name(const Case& job);
/// A partner that iterates takes two iterations of `basic`.
Weights partner_step(const std::string& partner, const Weights& basic, double c);

}  // namespace shocksweep
