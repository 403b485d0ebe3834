// The metrics ("figures") of a finished case: error norms, total variation, mass defect and shock statistics.
// docs/figures.md defines them. Sums have a `merge`, so that threads can each take a part of the grid.
#pragma once

#include <cstddef>

#include "shocksweep/core/clock.hpp"
#include "shocksweep/core/shock.hpp"

namespace shocksweep {

struct ErrorNorms {
  double l1 = missing;
  double l2 = missing;
  double linf = missing;
};

struct Figures {
  Status status = Status::ok;
  std::int64_t steps = 0;
  double t_final = missing;
  double max_courant = missing;
  ErrorNorms errors[max_variables];
  double probe_value = missing;
  double probe_error = missing;
  double mean_overshoot = missing;
  double mean_perturbed = missing;
  double shock_location = missing;
  double shock_error_cells = missing;
  double shock_width = missing;
  double total_variation = missing;
  double mass_defect = missing;
  double fallback_faces = missing;
  double source_stiffness = missing;
  double diffusion_evaluations = missing;
  bool switch_fired = false;
  int failed_variable = -1;  ///< With `failed_point`: the value that `worst_value` picks.
  int failed_point = -1;

  /// If so, the case has all its figures.
  [[nodiscard]] SHOCKSWEEP_POINT bool reached_end() const {
    return status == Status::ok || status == Status::unstable;
  }
};

/// What the figures need to know of a case besides its fields and its clock.
struct FigureInputs {
  int points = 0;
  int variables = 1;
  int stages = 1;
  int field_count = 1;         ///< The variables, and the named values derived from them.
  std::uint64_t positive = 0;  ///< Bit k: field k must be positive.
  bool periodic = false;
  bool scalar = true;
  bool counts_switch = false;
  double x_min = 0;
  double first_x = 0;
  double initial_sum = 0;
  double probe = missing;
  double exact_at_probe = missing;
  ShockSearch shock;

  /// Of fields that are stored variable after variable.
  [[nodiscard]] SHOCKSWEEP_POINT Profile profile(const double* fields, int variable) const {
    return {fields + static_cast<std::size_t>(variable) * points, points, periodic};
  }
};

/// For L1 = dx sum |e|, L2 = sqrt(dx sum e^2) and Linf = max |e|.
struct ErrorSums {
  double absolute = 0;
  double square = 0;
  double largest = 0;

  SHOCKSWEEP_POINT void add(double error) {
    absolute += abs(error);
    square += error * error;
    largest = max(abs(error), largest);
  }

  [[nodiscard]] SHOCKSWEEP_POINT ErrorNorms norms(double dx) const {
    if (!(square < infinity)) return {};
    return {dx * absolute, sqrt(dx * square), largest};
  }
};

SHOCKSWEEP_POINT ErrorSums merge(const ErrorSums& a, const ErrorSums& b) {
  return {a.absolute + b.absolute, a.square + b.square, max(a.largest, b.largest)};
}

/// The sum of u_j, for the mass, and the total variation, the sum of |u_(j+1) - u_j|.
struct ShapeSums {
  double sum = 0;
  double variation = 0;

  /// Adds point j and the face on its right.
  SHOCKSWEEP_POINT void add(const Profile& u, int j) {
    sum += u.values[j];
    if (j < u.faces()) variation += abs(u.values[j + 1 < u.points ? j + 1 : 0] - u.values[j]);
  }
};

SHOCKSWEEP_POINT ShapeSums merge(const ShapeSums& a, const ShapeSums& b) {
  return {a.sum + b.sum, a.variation + b.variation};
}

/// Linear interpolation, `position` cells from the first point; constant beyond the end points.
SHOCKSWEEP_POINT double interpolate(const Profile& u, double position) {
  if (!u.periodic) position = clamp(position, 0.0, u.points - 1.0);
  const int j = static_cast<int>(position + 1) - 1;
  return u.at(j) + (position - j) * u.rise(j);
}

/// The figures that the clock alone gives.
SHOCKSWEEP_POINT Figures figures_of(const Clock& clock) {
  Figures figures;
  figures.status = clock.status;
  figures.steps = clock.steps;
  figures.t_final = clock.t;
  figures.max_courant = clock.max_courant;
  figures.fallback_faces = clock.fallbacks;
  figures.switch_fired = clock.most_switched > 0;
  return figures;
}

/// The value that best locates a failure, among every `stride`-th point from `offset` on: the
/// least of those that must be positive, or else the first that is not finite, or else the largest.
SHOCKSWEEP_POINT Steepest<double> worst_value(Status status, const FigureInputs& inputs, const double* fields,
                                              int offset, int stride) {
  Steepest<double> worst{-infinity, 0};
  for (int k = 0; k < inputs.field_count; ++k) {
    if (status == Status::nonphysical && (inputs.positive >> k & 1) == 0) continue;
    for (int j = offset; j < inputs.points; j += stride) {
      const double value = inputs.profile(fields, k).values[j];
      const double severity =
          status == Status::nonphysical ? max(-value, -infinity) : min(abs(value), infinity);
      worst = merge(worst, {severity, k * inputs.points + j});
    }
  }
  return worst;
}

SHOCKSWEEP_POINT void add_failure(Figures& figures, const FigureInputs& inputs,
                                  const Steepest<double>& worst) {
  if (figures.status == Status::step_limit) return;
  figures.failed_variable = worst.index / inputs.points;
  figures.failed_point = worst.index % inputs.points;
}

/// Adds all other figures but the error norms and those of the shock. `fields` are primitive, variable after
/// variable.
SHOCKSWEEP_POINT void add_shape_figures(Figures& figures, const Clock& clock, const FigureInputs& inputs,
                                        const double* fields, const ShapeSums& sums) {
  const double dx = clock.settings.dx;
  figures.total_variation = sums.variation;
  figures.mass_defect = dx * ((sums.sum - inputs.initial_sum) - clock.inflow);
  if (!inputs.counts_switch) figures.mean_perturbed = 0;
  if (clock.counted_steps > 0) {
    if (inputs.scalar) figures.mean_overshoot = clock.overshoot_sum / clock.counted_steps;
    if (inputs.counts_switch)
      figures.mean_perturbed = clock.switched_sum / (clock.counted_steps * inputs.stages);
  }
  if (abs(inputs.probe) < infinity) {
    figures.probe_value = interpolate(inputs.profile(fields, 0), (inputs.probe - inputs.first_x) / dx);
    figures.probe_error = abs(figures.probe_value - inputs.exact_at_probe);
  }
}

/// `wave_speeds` are a scalar's f'(u) at the points; only a search that must compress reads them.
SHOCKSWEEP_POINT ShockFinder shock_finder(const FigureInputs& inputs, const double* fields,
                                          const double* wave_speeds) {
  const ShockSearch& search = inputs.shock;
  return {search, inputs.profile(fields, search.variable),
          search.velocity_variable < 0 ? inputs.profile(wave_speeds, 0)
                                       : inputs.profile(fields, search.velocity_variable),
          inputs.profile(fields, 0)};
}

SHOCKSWEEP_POINT void add_shock_figures(Figures& figures, const FigureInputs& inputs, double dx,
                                        const ShockFinder& finder, const ShockCandidates& candidates) {
  const Front shock = finder.choose(candidates);
  if (shock.jump == 0) return;
  const int face = finder.s.index(shock.steepest_face);
  const double length = inputs.points * dx;
  double location = inputs.first_x + (face + 0.5 + vertex_offset(finder.s, face)) * dx;
  if (inputs.periodic && location >= inputs.x_min + length) location -= length;
  double error = location - inputs.shock.exact_location;
  if (inputs.periodic && abs(error) > length / 2) error -= error > 0 ? length : -length;
  figures.shock_location = location;
  figures.shock_error_cells = error / dx;
  figures.shock_width = shock_width(finder.s, shock);
}

}  // namespace shocksweep
