#include "input/config/axis.hpp"

#include <algorithm>
#include <cmath>

#include "base/util/random.hpp"

namespace shocksweep {
namespace {

/// 0.3 for 0.30000000000000004: a short decimal, if one lies within rounding of `value`.
double snap_to_decimal(double value, double scale) {
  if (!(scale > 1e-10 && scale < 1e10)) return value;
  double power = 1;
  while (power * scale < 1e11) power *= 10;
  const double rounded = std::nearbyint(value * power) / power;
  return std::abs(rounded - value) <= 2e-15 * scale ? rounded + 0.0 : value;
}

}  // namespace

double Axis::along(double fraction) const {
  if (fraction <= 0) return first;
  if (fraction >= 1) return second;
  const double value =
      logarithmic ? first * std::pow(second / first, fraction) : first + (second - first) * fraction;
  return whole ? std::round(value) : value;
}

double Axis::at(std::int64_t i) const {
  if (kind == Kind::list) return list[i];
  if (kind == Kind::choice) return list[index_draw(stream, i, list.size())];
  if (kind == Kind::sample_number) return static_cast<double>(i);
  if (kind == Kind::normal) return first + normal_draw(stream, i, second);
  if (kind == Kind::search && i < 2) return along(static_cast<double>(i));
  if (kind != Kind::range) return along(unit_draw(stream, i));
  if (i == 0) return first;
  const double value = along(static_cast<double>(i) / static_cast<double>(count - 1));
  if (whole) return value;
  return snap_to_decimal(value, logarithmic ? std::abs(value) : std::max(std::abs(first), std::abs(second)));
}

}  // namespace shocksweep
