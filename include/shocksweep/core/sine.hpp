// The sine and the cosine from arithmetic alone. Unlike a library's, they have the same bits in plain loops,
// in vectors and on a GPU. Each is within one unit of the last place.
#pragma once

#include "shocksweep/core/real.hpp"

namespace shocksweep {

inline constexpr double largest_angle = 1e6;

/// For |a| below 2^51. `Number`, here and below, is double or a pack of doubles.
template <class Number>
SHOCKSWEEP_POINT Number nearest_whole(const Number& a) {
  const Number no_fraction(0x1.8p52);
  return (a + no_fraction) - no_fraction;
}

template <class Number>
SHOCKSWEEP_POINT Number fractional_part(const Number& a) {
  const Number whole = nearest_whole(a);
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

/// Taylor's series about the nearest multiple of pi/2, which is taken off in three parts (Cody and Waite
/// 1980).
template <class Number>
SHOCKSWEEP_POINT SineAndCosine<Number> sine_and_cosine(const Number& angle) {
  const Number quarters = nearest_whole(angle * Number(0x1.45f306dc9c883p-1));
  const Number second_part(-0x1.1a62633145c07p-54);
  const Number roughly = fma(quarters, Number(-0x1.921fb54442d18p0), angle);  // Exact.
  const Number rest = quarters * second_part;
  const Number r = roughly + rest;
  const Number lost = fma(quarters, Number(0x1.f1976b7ed8fbcp-110),
                          ((roughly - r) + rest) + fma(quarters, second_part, -rest));

  const Number square = r * r;
  const Number parabola = fma(Number(-0.5), square, Number(1));
  const Number lost_in_parabola = fma(Number(-0.5) * r, r, Number(1) - parabola);
  const Number sine = r + fma(-r * square, alternating_series<3, 8>(square), lost * parabola);
  const Number cosine =
      parabola + fma(square * square, alternating_series<4, 7>(square), fma(-r, lost, lost_in_parabola));

  const Number quadrant = fma(Number(-4), nearest_whole(Number(0.25) * quarters), quarters);  // -2 to 2.
  const Number turn_cosine = Number(1) - abs(quadrant);
  const Number turn_sine = quadrant * (Number(1) + turn_cosine);
  return {fma(turn_cosine, sine, turn_sine * cosine), fma(turn_cosine, cosine, -turn_sine * sine)};
}

}  // namespace shocksweep
