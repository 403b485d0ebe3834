#include "backend/measure.hpp"

#include <array>

namespace shocksweep {

Gauge gauge_of(const Case& job, double t) {
  const Problem& problem = *job.problem;
  Gauge gauge;
  gauge.points = problem.extent.points;
  gauge.variables = static_cast<int>(problem.variables.size());
  gauge.shock_variable = problem.entry().description.shock_variable;
  gauge.periodic = problem.extent.periodic();
  gauge.scalar = job.kernel.layout.scalar;
  gauge.counts_switch = job.counts_switch;
  gauge.x_min = problem.grid.x_min;
  gauge.first_x = problem.x.front();
  gauge.initial_sum =
      job.kernel.precision == Precision::float64 ? problem.start<double>().sum : problem.start<float>().sum;
  gauge.probe = job.probe;
  if (problem.exact.sample && !std::isnan(job.probe)) {
    std::array<double, max_variables> state{};
    problem.exact.sample(t, {&job.probe, 1}, state.data());
    gauge.exact_at_probe = state[0];
  }
  if (problem.exact.shock_location) gauge.exact_shock = problem.exact.shock_location(t);
  return gauge;
}

const Numbers& ExactSamples::at(const std::shared_ptr<const Problem>& problem, double t) {
  if (problem == problem_ && t == t_) return values_;
  problem_ = problem;
  t_ = t;
  values_.resize(problem->exact.sample ? problem->variables.size() * problem->x.size() : 0);
  if (problem->exact.sample) problem->exact.sample(t, problem->x, values_.data());
  return values_;
}

void keep_fields(Case& job, const Request& request, int leg, const double* fields) {
  const bool snapshot = leg + 1 < request.legs();
  if (!snapshot && !request.fields) return;
  Numbers& kept = snapshot ? job.outcome.snapshots : job.outcome.fields;
  kept.insert(kept.end(), fields, fields + job.problem->variables.size() * job.problem->x.size());
}

bool Measurer::end_leg(Case& job, const Request& request, int leg, const Clock& clock, Numbers& fields) {
  Figures& figures = job.outcome.figures = figures_of(clock);
  if (clock.status != Status::ok) return true;
  job.problem->entry().make_primitive(job.problem->constants, fields);
  keep_fields(job, request, leg, fields.data());
  if (leg + 1 < request.legs()) return false;

  const Gauge gauge = gauge_of(job, clock.t);
  const Numbers& exact = exact_.at(job.problem, clock.t);
  for (int k = 0; k < gauge.variables && !exact.empty(); ++k) {
    const Profile computed(gauge, fields.data(), k);
    const Profile wanted(gauge, exact.data(), k);
    ErrorSums sums;
    for (int j = 0; j < gauge.points; ++j) sums.add(computed.values[j] - wanted.values[j]);
    figures.errors[k] = sums.norms(clock.settings.dx);
  }
  const Profile first(gauge, fields.data(), 0);
  const Profile shock(gauge, fields.data(), gauge.shock_variable);
  ShapeSums sums;
  // With the last point apart, the compiler drops the loop's tests for the end of the grid.
  for (int j = 0; j + 1 < gauge.points; ++j) sums.add(first, shock, j);
  sums.add(first, shock, gauge.points - 1);
  add_shape_figures(figures, clock, gauge, fields.data(), sums);
  return true;
}

}  // namespace shocksweep
