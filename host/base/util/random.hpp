// Counter-based random numbers: a draw depends on its stream and its index alone. Results hold them, so they
// may never change.
#pragma once

#include <cmath>
#include <numbers>

#include "base/util/hash.hpp"

namespace shocksweep {

/// Strictly between 0 and 1.
inline double unit_draw(std::uint64_t stream, std::int64_t n) {
  return (static_cast<double>(split_mix(stream, n) >> 12) + 0.5) * 0x1p-52;
}

/// deviation sqrt(-2 log U1) cos(2 pi U2), from the unit draws 2n and 2n + 1 (Box and Muller 1958).
inline double normal_draw(std::uint64_t stream, std::int64_t n, double deviation) {
  const double radius = std::sqrt(-2 * std::log(unit_draw(stream, 2 * n)));
  return deviation * radius * std::cos(2 * std::numbers::pi * unit_draw(stream, 2 * n + 1));
}

/// From 0 to `count` - 1.
inline std::size_t index_draw(std::uint64_t stream, std::int64_t n, std::size_t count) {
  return split_mix(stream, n) % count;
}

}  // namespace shocksweep
