#pragma once

#include <algorithm>
#include <bit>

#include "support/solve.hpp"

namespace shocksweep::test {

inline bool have_same_bits(const std::vector<double>& a, const std::vector<double>& b) {
  constexpr auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
  return std::ranges::equal(a, b, {}, bits, bits);
}

/// Every column, and every array of the run with no snapshots, to the bit.
inline void expect_unobserved(const Table& with_snapshots, const Table& without) {
  for (const Column& column : without.results.columns)
    EXPECT_TRUE(have_same_bits(with_snapshots.results[column.name], column.values)) << column.name;
  for (std::size_t row = 0; row < without.results.arrays.size(); ++row) {
    for (const CaseArray& array : without.results.arrays[row]) {
      const std::string name = array.group.empty() ? array.name : array.group + "." + array.name;
      EXPECT_TRUE(have_same_bits(with_snapshots.array(name, row), array.values))
          << name << " with " << without.describe(row);
    }
  }
}

}  // namespace shocksweep::test
