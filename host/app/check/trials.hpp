// The small sweeps of `shocksweep check`. Together they cover each origin of a kernel and each GPU layout.
#pragma once

#include <span>

#include "shocksweep/shocksweep.hpp"

namespace shocksweep {

struct Trial {
  std::string name;
  std::string config;
  /// Back ends share their formulas, so agreement proves none. This figure of the first case is known
  /// otherwise.
  std::string figure;
  double expected;
  double tolerance;

  [[nodiscard]] Results run_on(const Options& options) const;
  /// Throws RunError, with the first difference, unless the fields have the same bits and the figures agree.
  static void require_same(const Results& results, const Results& reference);
};

std::span<const Trial> trials();

/// Cell updates a second, in a sweep that is made larger until it takes a moment.
double measure_rate(const Options& options);

}  // namespace shocksweep
