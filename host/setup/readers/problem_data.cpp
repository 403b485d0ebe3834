#include "setup/readers/problem_data.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "base/util/interruption.hpp"
#include "model/exact/discontinuities.hpp"
#include "model/exact/solutions.hpp"
#include "model/physics/physics.hpp"

namespace shocksweep {
namespace {

Sampler formula_sampler(const std::shared_ptr<const Formulas>& formulas, const DataPlan& plan) {
  return [formulas, parameters = plan.parameters, medium = plan.medium](double t, std::span<const double> x,
                                                                        double* out) {
    for (const auto& expression : *formulas) {
      if (expression) {
        medium->evaluate(*expression, parameters, x, out, t);
      } else {
        std::fill_n(out, x.size(), missing);
      }
      out += x.size();
    }
  };
}

void sample_initial(Problem& problem, const Sampler& initial, const Medium& medium) {
  const std::size_t points = problem.x.size();
  const EquationEntry& equation = problem.entry();
  Numbers& values = problem.initial;
  values.resize(equation.variable_count * points);
  initial(0, problem.x, values.data());
  for (int k = equation.variable_count - equation.coefficient_count; k < equation.variable_count; ++k) {
    const Numbers all = medium.sample_with_ghosts(problem.fields[k], problem, {false, false});
    std::copy_n(all.begin() + BalanceShape::ghosts, points, &values[k * points]);
  }
  const auto bad = std::ranges::find_if(values, [](double value) { return !std::isfinite(value); });
  if (bad == values.end()) return;
  const auto at = static_cast<std::size_t>(bad - values.begin());
  reject("\"initial.{}\" is not a finite number at x = {}", problem.variables[at / points],
         problem.x[at % points]);
}

void set_ends(Problem& problem, const std::array<Numbers, 2>& inlets) {
  const std::size_t points = problem.x.size();
  problem.has_inlet = !inlets[0].empty() || !inlets[1].empty();
  problem.ends.resize(2 * problem.initial.size() / points);
  for (std::size_t k = 0; 2 * k < problem.ends.size(); ++k) {
    for (const int side : {0, 1}) {
      const Numbers& inlet = inlets.at(side);
      problem.ends[2 * k + side] =
          k < inlet.size() ? inlet[k] : problem.initial[k * points + side * (points - 1)];
    }
  }
}

void solve_riemann(Problem& problem, const RiemannProblem& data) {
  const EquationEntry& equation = problem.entry();
  std::optional<RiemannFan> fan = equation.solve_riemann(problem.parameters, data.left, data.right);
  if (const ScalarFlux law = equation.scalar_flux(problem.constants); law.flux)
    fan = solve_scalar_riemann(law, data.left[0], data.right[0]);
  if (fan) problem.exact = riemann_solution(*fan, data.jump, problem);
}

bool hits_a_wall(const Problem& problem) {
  const Extent& extent = problem.extent;
  for (std::size_t i = 0; i < problem.ends.size(); ++i) {
    const bool at_wall = (i % 2 == 0 ? extent.left : extent.right) == Boundary::wall;
    if (at_wall && (extent.reflected >> i / 2 & 1) != 0 && problem.ends[i] != 0) return true;
  }
  return false;
}

void add_exact(Problem& problem, const DataPlan& plan, const Sampler& initial) {
  const auto initial_jumps = [&] {
    return plan.table ? tabulated_jumps(*plan.table, problem)
                      : locate_jumps(initial, 0, problem.initial, problem);
  };
  ExactSolution& exact = problem.exact;
  if (plan.terms == nullptr) {
    if (plan.riemann_problem) {
      solve_riemann(problem, *plan.riemann_problem);
    } else if (plan.exact_of_preset != nullptr) {
      exact = plan.exact_of_preset(problem, plan.parameters);
    } else if (problem.extent.periodic() && problem.linear()) {
      exact = periodic_transport_solution(initial, initial_jumps(), problem.parameters, problem.grid);
    }
  }
  if (!exact.sample && !plan.warning_without_exact.empty())
    problem.warn("preset", plan.warning_without_exact);
  problem.starts_with_jump =
      plan.has_two_states || (!exact.sample && (hits_a_wall(problem) || !initial_jumps().empty()));
  problem.exact_given = plan.exact_formulas != nullptr;
  if (!problem.exact_given) return;
  if (plan.exact_formulas->at(problem.entry().description.shock_variable)) exact = {};
  exact.sample_for_shock = std::exchange(exact.sample, formula_sampler(plan.exact_formulas, plan));
  exact.holds = {};
  exact.closed_form = {};
}

}  // namespace

void add_data(Problem& problem, const DataPlan& plan) {
  interruption_point();
  Sampler initial = plan.initial_formulas ? formula_sampler(plan.initial_formulas, plan) : plan.initial;
  sample_initial(problem, initial, *plan.medium);
  set_ends(problem, plan.inlets);
  problem.entry().adapt_to_data(problem.constants, problem.initial, problem.ends);
  if (plan.terms != nullptr)
    problem.physics =
        std::make_shared<Physics>(physics_on_grid(*plan.terms, *plan.medium, plan.parameters, problem));
  if (problem.physics) problem.diffusivities = initial_diffusivities(problem);
  add_exact(problem, plan, initial);
  if (plan.table ? !plan.table->x.empty() : !plan.has_two_states)
    problem.initial_function = std::move(initial);
}

}  // namespace shocksweep
