#include "study/checks/setup_checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/scheme/formula.hpp"
#include "shocksweep/schemes/hybrid.hpp"

namespace shocksweep {
namespace {

/// Of the finite values.
Range range_of(std::span<const double> values, Range range = {}) {
  for (const double value : values) {
    if (std::isfinite(value)) range.add(value);
  }
  return range;
}

double magnitude(const Range& range) { return std::max(range.high, -range.low); }

/// With what flows in.
Range initial_range(const Problem& problem, int variable) {
  Range range = range_of(problem.initial_values(variable));
  for (const int side : {0, 1}) range.add(problem.ends[2 * variable + side]);
  return range;
}

/// From the range of the `reach` points on each side of face j.
double distance_from_points(double value, const Profile& profile, int j, int reach) {
  Range range;
  for (int i = j + 1 - reach; i <= j + reach; ++i) range.add(profile.at(i));
  return std::max({value - range.high, range.low - value, 0.0});
}

Numbers sample_all(const Sampler& function, double t, const Numbers& x, const Problem& problem) {
  Numbers values(problem.variables.size() * x.size());
  function(t, x, values.data());
  return values;
}

}  // namespace

std::string unseen_data(const Problem& problem) {
  if (!problem.initial_function) return "";
  constexpr int samples_in_cell = 8;
  const Grid& grid = problem.grid;
  Numbers x = coordinates({grid.x_min, grid.x_max, grid.dx / samples_in_cell}, samples_in_cell * grid.cells);
  if (problem.extent.left == Boundary::fixed) x.push_back(grid.x_min - grid.dx / samples_in_cell);
  if (problem.extent.right == Boundary::fixed) x.push_back(grid.x_max + grid.dx / samples_in_cell);
  const Numbers all = sample_all(problem.initial_function, 0, x, problem);
  for (int k = 0; k < std::ssize(problem.variables); ++k) {
    const auto fine = std::span(all).subspan(k * x.size(), x.size());
    const Range range = range_of(fine, range_of(problem.initial_values(k)));
    const Profile seen = problem.profile_of(problem.initial, k);
    const double tolerance = std::max(0.25 * range.size(), 1e-9 * magnitude(range));
    Steepest<double> missed{0, 0};
    for (int i = 0; i < std::ssize(x); ++i) {
      const int j = point_left_of(x[i], grid);
      if (!std::isfinite(fine[i]) || distance_from_points(fine[i], seen, j, 1) <= tolerance) continue;
      // Data that are meant as noise take like values at points nearby.
      missed = merge(missed, {distance_from_points(fine[i], seen, j, 8), i});
    }
    if (missed.jump <= tolerance) continue;
    const double at = x[missed.index];
    const bool outside = at < grid.x_min || at > grid.x_max;
    return fmt::format("the grid never sees that the initial {} is {:.4g} at x = {:.6g}; {}",
                       problem.variables[k], fine[missed.index], at,
                       outside ? "a fixed end keeps its end point's value, so write an inflow as "
                                 "\"left_values\" or \"right_values\", or as \"riemann\" "
                                 "data with the jump on that end"
                               : "use more cells, or widen that feature");
  }
  return "";
}

std::string rounded_away(const Case& job) {
  if (job.kernel.precision != Precision::float32) return "";
  const Problem& problem = *job.problem;
  for (int k = 0; k < std::ssize(problem.variables); ++k) {
    const Range range = initial_range(problem, k);
    if (range.size() <= 1e-13 * magnitude(range) || range.size() > 1e-6 * magnitude(range)) continue;
    return fmt::format(
        "the initial {} varies by {:.3g} around {:.3g}, which float32 rounds away; use float64",
        problem.variables[k], range.size(), magnitude(range));
  }
  return "";
}

std::string mismatched_exact(const Case& job) {
  const Problem& problem = *job.problem;
  if (!problem.exact_given || job.stencil) return "";
  const Numbers first = sample_all(problem.exact.sample, 0, problem.x, problem);
  const Numbers last = sample_all(problem.exact.sample, job.settings.t_end, problem.x, problem);
  const std::size_t points = problem.x.size();
  for (int k = 0; k < std::ssize(problem.variables); ++k) {
    const auto exact = std::span(first).subspan(k * points, points);
    // One that ignores t gives the final state alone.
    if (std::ranges::equal(exact, std::span(last).subspan(k * points, points))) continue;
    const Range range = range_of(exact, initial_range(problem, k));
    const double tolerance = std::max(0.02 * range.size(), 1e-9 * magnitude(range));
    std::size_t differing = 0;
    for (std::size_t j = 0; j < points; ++j)
      differing += std::abs(exact[j] - problem.initial_values(k)[j]) > tolerance ? 1 : 0;
    // A point that sits on a jump may fall on either side.
    if (differing <= 2) continue;
    return fmt::format(
        "\"exact.{}\" at t = 0 differs from the initial data at {} of {} points, so errors are measured "
        "against another problem's solution",
        problem.variables[k], differing, points);
  }
  return "";
}

std::string outlived_exact(const Case& job, double t) {
  const ExactSolution& exact = job.problem->exact;
  if (job.has_fine_run || !exact.holds || exact.holds(t)) return "";
  return fmt::format(
      "the exact solution no longer applies at t = {:.6g}, as a wave or moving fluid has met a wall or a "
      "fixed end; errors are null",
      t);
}

std::string unreachable_threshold(const Case& job, bool has_run) {
  const Problem& problem = *job.problem;
  const SchemeOptions& options = job.kernel.layout.options;
  if (!job.counts_switch || options.rule != SwitchRule::threshold || job.kernel.scheme->indicator ||
      problem.physics || options.sensor >= problem.variables.size())
    return "";
  Range range = initial_range(problem, options.sensor);
  if (job.settings.threshold <= range.size()) return "";
  bool varies = false;
  for (int k = 0; k < std::ssize(problem.variables); ++k)
    varies = varies || initial_range(problem, k).size() > 0;
  if (!varies && !problem.starts_with_jump) return "";
  if (!has_run && !job.kernel.layout.scalar) {
    if (problem.exact_given || !problem.exact.applies_at(job.settings.t_end)) return "";
    const Numbers last = sample_all(problem.exact.sample, job.settings.t_end, problem.x, problem);
    range = range_of(std::span(last).subspan(options.sensor * problem.x.size(), problem.x.size()), range);
    if (job.settings.threshold <= range.size()) return "";
  }
  return fmt::format("the threshold {:.6g} exceeds the whole range of {}, {:.6g}", job.settings.threshold,
                     problem.variables[options.sensor], range.size());
}

bool is_free_of_oscillations(const Case& job) {
  if (job.stencil) return false;
  const SchemeOptions& options = job.kernel.layout.options;
  const SchemeDescription& scheme = job.kernel.scheme->description;
  const bool is_lax_friedrichs =
      options.rule == SwitchRule::everywhere && job.kernel.scheme->traits.is_hybrid &&
      job.kernel.scheme->partner_stencil.empty() && partner_of(options) == Partner::lax_friedrichs &&
      job.settings.parameters[hybrid_theta] == 1;
  return scheme.is_free_of_oscillations || is_lax_friedrichs;
}

std::string entropy_risk(const Case& job) {
  const Problem& problem = *job.problem;
  if (!job.kernel.layout.scalar || job.stencil) return "";
  const GridReduction<double> reduction = job.initial_reduction();
  if (std::ranges::none_of(problem.entry().scalar_flux(problem.constants).inflections,
                           [&](double u) { return reduction.low < u && u < reduction.high; }))
    return "";
  return risk_if_not_convex(job);
}

std::string risk_if_not_convex(const Case& job) {
  const auto is_compressive = job.kernel.scheme->description.is_compressive;
  const bool compresses = is_compressive != nullptr && is_compressive(job.kernel.layout.options);
  if (!compresses && is_free_of_oscillations(job)) return "";
  return fmt::format(
      "the flux is not convex over these data, and {} can converge to a solution that is not the entropy "
      "solution; compare with \"upwind\", or \"muscl\" with the limiter \"minmod\"",
      compresses && !job.kernel.scheme->formula
          ? "a compressive limiter (\"mc\" or \"superbee\")"
          : (job.kernel.scheme->source.registry_index >= 0 ? "a centred scheme" : "this scheme"));
}

std::string inconsistent_flux(const Case& job) {
  if (job.stencil || !job.kernel.scheme->is_face_flux) return "";
  const SchemeFormula& formula = *job.kernel.scheme->formula;
  if (!formula.reads_flux() || formula.is_consistent(0.5, job.settings.parameters)) return "";
  return "\"face_flux\" does not give f where the state is constant, so it solves another equation, or "
         "divides 0 by 0";
}

std::string idle_fallback(const Case& job) {
  if (!job.asks_for_fallback ||
      (!job.kernel.layout.scalar && job.problem->entry().positive() != 0 && !job.problem->linear()))
    return "";
  return "nothing in this equation must stay positive, so \"fallback\" has no effect";
}

std::string beyond_float32(const Case& job) {
  if (job.kernel.precision != Precision::float32) return "";
  const GridReduction<double>& reduction = job.problem->start<double>().reduction;
  const double size = job.kernel.layout.scalar ? std::max(reduction.high, -reduction.low) : reduction.high;
  if (size == 0 || !(reduction.speed > 0)) return "";
  // Fluxes, their Jacobians and limiters form these products.
  const auto [least, greatest] =
      std::minmax({size * reduction.speed, size * reduction.speed * reduction.speed, size * size});
  if (least > 1e-37 && greatest < 1e38) return "";
  return fmt::format(
      "values of size {:.3g} and speeds of {:.3g} make products that leave float32's range, 1e-38 to 3e38; "
      "rescale the units, or use float64",
      size, reduction.speed);
}

std::string late_statistics(const Case& job) {
  const CaseSettings& settings = job.settings;
  if (settings.stats_from <= settings.t_end || settings.stats_from == job.problem->stats_from) return "";
  return fmt::format("\"stats_from\" {:.6g} is after \"t_end\" {:.6g}, so the means over steps are null",
                     settings.stats_from, settings.t_end);
}

}  // namespace shocksweep
