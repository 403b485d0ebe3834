// The figures of a finished case, from its fields. docs/figures.md defines them.
#pragma once

#include <cstddef>

#include "shocksweep/core/clock.hpp"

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
};

/// What the figures need to know of a case besides its fields and its clock.
struct Gauge {
  int points = 0;
  int variables = 1;
  int shock_variable = 0;
  bool periodic = false;
  bool scalar = true;
  bool counts_switch = false;
  double x_min = 0;
  double first_x = 0;
  double initial_sum = 0;
  double probe = missing;
  double exact_at_probe = missing;
  double exact_shock = missing;
};

/// One variable on the grid.
struct Profile {
  const double* values;
  int points;
  bool periodic;

  SHOCKSWEEP_POINT Profile(const Gauge& gauge, const double* fields, int variable)
      : values(fields + static_cast<std::size_t>(variable) * gauge.points),
        points(gauge.points),
        periodic(gauge.periodic) {}

  [[nodiscard]] SHOCKSWEEP_POINT int faces() const { return periodic ? points : points - 1; }
  [[nodiscard]] SHOCKSWEEP_POINT bool has_face(int j) const { return periodic || (j >= 0 && j < faces()); }
  /// For -points <= j < 2 points.
  [[nodiscard]] SHOCKSWEEP_POINT double at(int j) const {
    if (j < 0) return values[j + points];
    return values[j < points ? j : j - points];
  }
  [[nodiscard]] SHOCKSWEEP_POINT double rise(int face) const { return at(face + 1) - at(face); }
};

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

struct ShapeSums {
  double sum = 0;
  double variation = 0;
  Steepest<double> steepest{0, 0};

  /// Adds point j and the face on its right; call with rising j.
  SHOCKSWEEP_POINT void add(const Profile& first, const Profile& shock, int j) {
    sum += first.values[j];
    if (j >= first.faces()) return;
    const int right = j + 1 < first.points ? j + 1 : 0;
    variation += abs(first.values[right] - first.values[j]);
    const double jump = abs(shock.values[right] - shock.values[j]);
    if (jump > steepest.jump) steepest = {jump, j};
  }
};

SHOCKSWEEP_POINT ShapeSums merge(const ShapeSums& a, const ShapeSums& b) {
  return {a.sum + b.sum, a.variation + b.variation, merge(a.steepest, b.steepest)};
}

/// The vertex of the parabola through the jumps at `face` and beside it, in cells from `face`.
SHOCKSWEEP_POINT double vertex_offset(const Profile& s, int face) {
  if (!s.has_face(face - 1) || !s.has_face(face + 1)) return 0;
  const double before = abs(s.rise(face - 1));
  const double after = abs(s.rise(face + 1));
  const double curvature = before - 2 * abs(s.rise(face)) + after;
  return curvature < 0 ? 0.5 * (before - after) / curvature : 0;
}

/// The fewest adjacent intervals that hold 99% of the monotone run through `face`.
SHOCKSWEEP_POINT int shock_width(const Profile& s, int face) {
  const double sign = s.rise(face) > 0 ? 1 : -1;
  int first = face;
  int last = face + 1;
  while (s.has_face(first - 1) && sign * s.rise(first - 1) > 0) --first;
  while (s.has_face(last) && sign * s.rise(last) > 0) ++last;
  const double wanted = 0.99 * abs(s.at(last) - s.at(first));
  int fewest = last - first;
  for (int left = first, right = first + 1; right <= last; ++right) {
    for (; left < right && abs(s.at(right) - s.at(left)) >= wanted; ++left) {
      if (right - left < fewest) fewest = right - left;
    }
  }
  return fewest;
}

/// Linear interpolation, `position` cells from the first point; constant beyond the end points.
SHOCKSWEEP_POINT double interpolate(const Profile& u, double position) {
  if (!u.periodic) position = clamp(position, 0.0, u.points - 1.0);
  const int j = static_cast<int>(position + 1) - 1;
  return u.at(j) + (position - j) * u.rise(j);
}

/// The figures that the clock alone gives; all that a failed case has.
SHOCKSWEEP_POINT Figures figures_of(const Clock& clock) {
  Figures figures;
  figures.status = clock.status;
  figures.steps = clock.steps;
  figures.t_final = clock.t;
  figures.max_courant = clock.max_courant;
  return figures;
}

/// Adds all other figures but the error norms. `fields` are primitive, variable after variable.
SHOCKSWEEP_POINT void add_shape_figures(Figures& figures, const Clock& clock, const Gauge& gauge,
                                        const double* fields, const ShapeSums& sums) {
  const double dx = clock.settings.dx;
  figures.total_variation = sums.variation;
  figures.mass_defect = dx * ((sums.sum - gauge.initial_sum) - clock.inflow);
  if (!gauge.counts_switch) figures.mean_perturbed = 0;
  if (clock.counted_steps > 0) {
    if (gauge.scalar) figures.mean_overshoot = clock.overshoot_sum / clock.counted_steps;
    if (gauge.counts_switch) figures.mean_perturbed = clock.switched_sum / clock.counted_steps;
  }
  if (abs(gauge.probe) < infinity) {
    figures.probe_value = interpolate(Profile(gauge, fields, 0), (gauge.probe - gauge.first_x) / dx);
    figures.probe_error = abs(figures.probe_value - gauge.exact_at_probe);
  }
  if (sums.steepest.jump > 0) {
    const Profile shock(gauge, fields, gauge.shock_variable);
    const int face = sums.steepest.index;
    const double length = gauge.points * dx;
    double location = gauge.first_x + (face + 0.5 + vertex_offset(shock, face)) * dx;
    if (gauge.periodic && location >= gauge.x_min + length) location -= length;
    double error = location - gauge.exact_shock;
    if (gauge.periodic && abs(error) > length / 2) error -= error > 0 ? length : -length;
    figures.shock_location = location;
    figures.shock_error_cells = error / dx;
    figures.shock_width = shock_width(shock, face);
  }
}

}  // namespace shocksweep
