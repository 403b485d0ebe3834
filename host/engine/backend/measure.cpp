#include "engine/backend/measure.hpp"

#include <array>

#include "model/physics/physics.hpp"

namespace shocksweep {

void ExactState::assign(const Case& job, double t) {
  const Problem& problem = *job.problem;
  const ExactSolution& exact = job.exact();
  values.resize(exact.sample ? problem.variables.size() * problem.x.size() : 0);
  if (exact.sample) exact.sample(t, problem.x, values.data());
  discontinuities = exact_discontinuities(problem, exact, t, values);
}

FigureInputs inputs_without_exact(const Case& job) {
  const Problem& problem = *job.problem;
  FigureInputs inputs;
  inputs.points = problem.extent.points;
  inputs.variables = static_cast<int>(problem.variables.size());
  inputs.stages = job.kernel.layout.options.stages;
  inputs.field_count = static_cast<int>(problem.fields.size());
  inputs.positive = problem.entry().positive();
  inputs.periodic = problem.extent.periodic();
  inputs.scalar = job.kernel.layout.scalar;
  inputs.counts_switch = job.counts_switch;
  inputs.x_min = problem.grid.x_min;
  inputs.first_x = problem.x.front();
  inputs.initial_sum =
      job.kernel.precision == Precision::float64 ? problem.start<double>().sum : problem.start<float>().sum;
  inputs.probe = job.probe;
  inputs.shock = empty_shock_search(job);
  return inputs;
}

FigureInputs figure_inputs(const Case& job, const Clock& clock, const ExactState& exact) {
  FigureInputs inputs = inputs_without_exact(job);
  if (job.exact().sample && !std::isnan(job.probe)) {
    std::array<double, max_variables> state{};
    job.exact().sample(clock.t, {&job.probe, 1}, state.data());
    inputs.exact_at_probe = state[0];
  }
  inputs.shock = plan_shock_search(job, clock, exact.discontinuities);
  return inputs;
}

const ExactState& ExactSamples::at(const Case& job, double t) {
  if (job.problem == problem_ && job.reference == reference_ && t == t_) return state_;
  state_.assign(job, t);
  problem_ = job.problem;
  reference_ = job.reference;
  t_ = t;
  return state_;
}

Numbers exact_values(const Case& job) {
  if (job.has_fine_run) return job.outcome.reference_values;
  return job.ignores_exact ? Numbers() : ExactSamples().at(job, job.outcome.figures.t_final).values;
}

void keep_fields(Case& job, const double* outputs) {
  job.outcome.fields.assign(outputs, outputs + job.problem->fields.size() * job.problem->x.size());
}

void keep_snapshot(Case& job, const Request& request, std::size_t index, const Clock& clock,
                   const double* outputs) {
  const double time = request.snapshot_times[index];
  const bool failed = clock.status != Status::ok;
  if (std::isnan(job.outcome.missed_snapshot.time) && (failed || time - clock.t > 1e-6 * time))
    job.outcome.missed_snapshot = {time, failed ? missing : clock.t};
  if (failed) return;
  const std::size_t points = job.problem->x.size();
  const std::size_t count = job.problem->fields.size();
  Numbers& kept = job.outcome.snapshots;
  const std::size_t size = count * request.snapshot_points(points);
  kept.reserve(size * request.snapshot_times.size());
  kept.resize(size * (index + 1), missing);
  double* out = &kept[size * index];
  for (const double* field = outputs; field < outputs + count * points; field += points) {
    for (std::size_t j = 0; j < points; j += request.snapshot_stride)
      *out++ = request.rounds_snapshots ? static_cast<float>(field[j]) : field[j];
  }
}

void Measurer::make_outputs(const Problem& problem) {
  problem.entry().make_outputs(problem.constants, fields);
  if (problem.physics) add_geometry_outputs(problem, fields);
}

void Measurer::record_snapshot(Case& job, const Request& request, std::size_t index, const Clock& clock) {
  make_outputs(*job.problem);
  keep_snapshot(job, request, index, clock, fields.data());
}

void Measurer::measure(Case& job, const Request& request, const Clock& clock) {
  Figures& figures = job.outcome.figures = figures_of(clock);
  make_outputs(*job.problem);
  if (clock.status != Status::ok) {
    const FigureInputs inputs = figure_inputs(job, clock, {});
    return add_failure(figures, inputs, worst_value(clock.status, inputs, fields.data(), 0, 1));
  }
  if (request.fields) keep_fields(job, fields.data());

  const ExactState& exact = exact_.at(job, clock.t);
  const FigureInputs inputs = figure_inputs(job, clock, exact);
  for (int k = 0; k < inputs.variables && !exact.values.empty(); ++k) {
    const Profile computed = inputs.profile(fields.data(), k);
    const Profile wanted = inputs.profile(exact.values.data(), k);
    ErrorSums sums;
    for (int j = 0; j < inputs.points; ++j) sums.add(computed.values[j] - wanted.values[j]);
    figures.errors[k] = sums.norms(clock.settings.dx);
  }
  const Profile first = inputs.profile(fields.data(), 0);
  ShapeSums sums;
  // With the last point apart, the compiler drops the loop's tests for the end of the grid.
  for (int j = 0; j + 1 < inputs.points; ++j) sums.add(first, j);
  sums.add(first, inputs.points - 1);
  add_shape_figures(figures, clock, inputs, fields.data(), sums);

  if (inputs.shock.must_compress) {
    job.problem->entry().wave_speeds(job.problem->constants, {fields.data(), job.problem->x.size()},
                                     wave_speeds_);
  }
  const ShockFinder finder = shock_finder(inputs, fields.data(), wave_speeds_.data());
  add_shock_figures(figures, inputs, clock.settings.dx, finder, finder.scan(0, 1));
  const GrowthBound& bound = bounds_.of(job, clock);
  // No value is further from the first than the total variation, which spares most scalars a pass.
  const Range& range = bound.ranges[0];
  const double excess = max(fields[0] - range.high, range.low - fields[0]) + figures.total_variation;
  if (!(job.kernel.layout.scalar && excess <= allowed_widths * range.size()))
    add_verdict(figures, inputs, overgrown_value(bound, inputs, fields.data(), 0, 1, std::identity()));
}

}  // namespace shocksweep
