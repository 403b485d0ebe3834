// The values that a swept key takes. Ranges and draws are computed on demand, so an axis of any
// length takes no memory.
#pragma once

#include <cstdint>
#include <vector>

namespace shocksweep {

struct Axis {
  enum class Kind : std::uint8_t {
    none,
    list,
    range,
    search,
    // These are drawn together, once for each sample.
    uniform,
    normal,
    choice,
    sample_number,
  };

  Kind kind = Kind::none;
  std::vector<double> list;  ///< Of a list or a choice.
  double first = 0;          ///< A range's start, a uniform's or a search's low end, a normal's mean.
  double second = 0;         ///< Their end, high end and deviation.
  std::int64_t count = 1;
  bool logarithmic = false;
  bool whole = false;        ///< Round the values to integers.
  std::uint64_t stream = 0;  ///< Made of the seed and the key's name.

  [[nodiscard]] bool random() const { return kind >= Kind::uniform; }
  [[nodiscard]] bool searched() const { return kind == Kind::search; }
  /// Whether cases hardly ever share a value.
  [[nodiscard]] bool scattered() const { return searched() || (random() && kind != Kind::choice); }

  /// Value i. A search has none before it runs, so for the checks it gives its two ends and then random
  /// draws.
  [[nodiscard]] double at(std::int64_t i) const;
  /// Interpolates from `first` at 0 to `second` at 1 on the axis's scale, clamped to those ends.
  [[nodiscard]] double along(double fraction) const;
};

}  // namespace shocksweep
