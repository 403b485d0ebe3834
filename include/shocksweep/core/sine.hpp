// The sine and the cosine from arithmetic alone. Unlike a library's, they have the same bits in plain loops,
// in vectors and on a GPU. Each is within one unit of the last place.
#pragma once

#include "shocksweep/core/real.hpp"

namespace shocksweep {

/// The largest |angle| for which the argument reduction keeps that accuracy.
inline constexpr double largest_angle = 1e6;

/// Rounds to the nearest integer, for |a| below 2^51. `Number`, here and below, is double or a pack of
/// doubles.
template <class Number>
SHOCKSWEEP_POINT Number round_to_integer(const Number& a) {
  const Number shifter(0x1.8p52);
  return (a + shifter) - shifter;
}

template <class Number>
SHOCKSWEEP_POINT Number fractional_part(const Number& a) {
  const Number whole = round_to_integer(a);
  return a - select(whole > a, whole - Number(1), whole);
}

/// The sum of (-square)^k/(First + 2 k)! for k below `Terms`.
template <int First, int Terms, class Number>
SHOCKSWEEP_POINT Number alternating_series(const Number& square) {
  constexpr double coefficient = [] {
    double factorial = 1;
    for (int k = 2; k <= First; ++k) factorial *= k;
    return 1 / factorial;
  }();
  if constexpr (Terms == 1) {
    return Number(coefficient);
  } else {
    return fma(-square, alternating_series<First + 2, Terms - 1>(square), Number(coefficient));
  }
}

template <class Number>
struct SineAndCosine {
  Number sine, cosine;
};

/// The angle is reduced to r = angle - k pi/2, with pi/2 split into three doubles (Cody and Waite 1980).
/// Taylor series give sin r and cos r, with the rounding error of r carried along, and a rotation by k pi/2
/// follows.
template <class Number>
SHOCKSWEEP_POINT SineAndCosine<Number> sine_and_cosine(const Number& angle) {
  const Number k = round_to_integer(angle * Number(0x1.45f306dc9c883p-1));
  const Number minus_half_pi_low(-0x1.1a62633145c07p-54);
  const Number r_high = fma(k, Number(-0x1.921fb54442d18p0), angle);  // Exact.
  const Number r_low = k * minus_half_pi_low;
  const Number r = r_high + r_low;
  const Number r_error =
      fma(k, Number(0x1.f1976b7ed8fbcp-110), ((r_high - r) + r_low) + fma(k, minus_half_pi_low, -r_low));

  const Number square = r * r;
  const Number leading = fma(Number(-0.5), square, Number(1));
  const Number leading_error = fma(Number(-0.5) * r, r, Number(1) - leading);
  const Number sine = r + fma(-r * square, alternating_series<3, 8>(square), r_error * leading);
  const Number cosine =
      leading + fma(square * square, alternating_series<4, 7>(square), fma(-r, r_error, leading_error));

  const Number quadrant = fma(Number(-4), round_to_integer(Number(0.25) * k), k);  // -2 to 2.
  const Number cos_k = Number(1) - abs(quadrant);
  const Number sin_k = quadrant * (Number(1) + cos_k);
  return {fma(cos_k, sine, sin_k * cosine), fma(cos_k, cosine, -sin_k * sine)};
}

}  // namespace shocksweep
