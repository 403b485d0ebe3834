#include "model/scheme/integrator_table.hpp"

#include <array>

#include "model/problem/lists.hpp"
#include "shocksweep/core/state.hpp"

namespace shocksweep {
namespace {

constexpr int most_stages = 10;
constexpr std::array<IntegratorFacts, 5> integrators{{{"euler", 1, 1, 1},
                                                      {"ssp-rk2", 2, 2, 1},
                                                      {"ssp-rk3", 3, 2, 1},
                                                      {"ssp-rk104", most_stages, 2, 6},
                                                      {"rk4", 4, 3, 0}}};

using StagePolynomial = StateOf<double, most_stages + 1>;

/// The stability function R(z): one step of du/dt = z u with dt = 1, taken by the kernels' own formulas on
/// polynomials in z.
StagePolynomial stability_polynomial(Integrator integrator) {
  const IntegratorFacts& facts = facts_of(integrator);
  Stored<StagePolynomial> stored{{{1}}, {{1}}, {{1}}};
  for (int k = 0; k < facts.stages; ++k) {
    const Stage<double> stage = stage_of<double>(integrator, k);
    StagePolynomial stepped = stored.u;
    for (int power = 1; power <= most_stages; ++power) stepped[power] += stage.fraction * stored.u[power - 1];
    const bool is_last = k + 1 == facts.stages;
    stored = facts.fields == 3 ? after_stage<3>(stage, is_last, stepped, stored)
                               : after_stage<2>(stage, is_last, stepped, stored);
  }
  return stored.u;
}

}  // namespace

const IntegratorFacts& facts_of(Integrator integrator) {
  return integrators.at(static_cast<std::size_t>(integrator));
}

const Names& integrator_names() {
  static const Names names = names_in(integrators, &IntegratorFacts::name);
  return names;
}

Weights integrate(const Weights& euler_step, Integrator integrator) {
  if (integrator == Integrator::euler) return euler_step;
  const Weights identity{{0, 1}};
  const Weights change = add_weights(euler_step, -1, identity);
  const StagePolynomial polynomial = stability_polynomial(integrator);
  Weights step;
  for (int power = facts_of(integrator).stages; power >= 0; --power)
    step = add_weights(compose(step, change), polynomial[power], identity);
  return step;
}

}  // namespace shocksweep
