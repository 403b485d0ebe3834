// Numbers as a page holds them.
#pragma once

#include <algorithm>

#include "config/json.hpp"
#include "shocksweep/equations/description.hpp"

namespace shocksweep {

/// Little-endian floats in base 64.
std::string pack(const Numbers& values);

/// Six digits are more than a plot shows.
double to_six_digits(double value);

/// Evenly spread members of a list, its ends among them.
template <class List>
List thinned(const List& list, std::size_t most) {
  if (list.size() <= most) return list;
  List kept;
  std::size_t i = 0;
  std::generate_n(std::back_inserter(kept), most, [&] { return list[i++ * (list.size() - 1) / (most - 1)]; });
  return kept;
}

}  // namespace shocksweep
