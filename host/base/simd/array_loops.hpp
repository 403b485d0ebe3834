// SIMD loops over arrays, for initial data and exact solutions. All targets give the same bits.
#pragma once

#include <span>

#include "shocksweep/core/closed_forms.hpp"

namespace shocksweep {

/// By core/sine.hpp, and beyond its range by the C library. `out` must not be the angles' memory.
void sines_in_vectors(std::span<const double> angles, double* out);
void cosines_in_vectors(std::span<const double> angles, double* out);

void sample_in_vectors(const ClosedForm& form, double t, std::span<const double> x, double* out);

}  // namespace shocksweep
