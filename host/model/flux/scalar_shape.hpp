// Finds the sonic points and inflections of a scalar flux, which Godunov's flux and the time step need.
#pragma once

#include <span>

#include "shocksweep/equations/description.hpp"

namespace shocksweep {

/// Writes a function's value at each u.
using CurveSampler = std::function<void(std::span<const double> u, double* out)>;

struct ScalarShape {
  Numbers sonic_points;  ///< The extrema of f between the bounds.
  Numbers inflections;   ///< Those of f', also a little beyond, where a centred scheme may stray.
};

/// At most `most_points` of each. Throws InputError, naming `variable`, if there are more between the
/// bounds, or if the flux is not continuous there with a finite slope.
ScalarShape find_scalar_shape(const CurveSampler& flux, const CurveSampler& slope, double low, double high,
                              std::size_t most_points, const std::string& variable);

}  // namespace shocksweep
