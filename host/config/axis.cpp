#include "config/axis.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "util/hash.hpp"

namespace shocksweep {
namespace {

/// 0.3 for 0.30000000000000004: a short decimal, if one lies within rounding of `value`.
double tidy(double value, double scale) {
  if (!(scale > 1e-10 && scale < 1e10)) return value;
  double power = 1;
  while (power * scale < 1e11) power *= 10;
  const double rounded = std::nearbyint(value * power) / power;
  return std::abs(rounded - value) <= 2e-15 * scale ? rounded + 0.0 : value;
}

/// Strictly between 0 and 1.
double unit_draw(std::uint64_t stream, std::int64_t n) {
  return (static_cast<double>(split_mix(stream, n) >> 12) + 0.5) * 0x1p-52;
}

}  // namespace

double Axis::at(std::int64_t i) const {
  if (kind == Kind::list) return list[i];
  if (kind == Kind::uniform) return first + (second - first) * unit_draw(stream, i);
  if (kind == Kind::normal) {  // Box and Muller 1958.
    const double radius = std::sqrt(-2 * std::log(unit_draw(stream, 2 * i)));
    return first + second * radius * std::cos(2 * std::numbers::pi * unit_draw(stream, 2 * i + 1));
  }
  if (i == 0) return first;
  const double along = static_cast<double>(i) / static_cast<double>(count - 1);
  double value = i + 1 == count ? second : first + (second - first) * along;
  if (kind == Kind::log && i + 1 < count) value = first * std::pow(second / first, along);
  if (whole) return std::round(value);
  return tidy(value, kind == Kind::log ? std::abs(value) : std::max(std::abs(first), std::abs(second)));
}

}  // namespace shocksweep
