// The values that a swept key takes. Ranges and draws are computed on demand, so an axis of any
// length takes no memory.
#pragma once

#include <cstdint>
#include <vector>

namespace shocksweep {

struct Axis {
  enum class Kind : std::uint8_t { none, list, linear, log, uniform, normal };

  Kind kind = Kind::none;
  std::vector<double> list;
  double first = 0;   ///< A range's start, a uniform's low end, a normal's mean.
  double second = 0;  ///< Their end, high end and deviation.
  std::int64_t count = 1;
  bool whole = false;        ///< Round a range's values to integers.
  std::uint64_t stream = 0;  ///< Made of the seed and the key's name.

  [[nodiscard]] bool random() const { return kind == Kind::uniform || kind == Kind::normal; }
  [[nodiscard]] double at(std::int64_t i) const;
};

}  // namespace shocksweep
