// Small operations on lists.
#pragma once

#include <algorithm>
#include <functional>

#include "base/util/text.hpp"

namespace shocksweep {

template <class Item, class More = std::vector<Item>>
void extend(std::vector<Item>& list, const More& more) {
  list.insert(list.end(), more.begin(), more.end());
}

/// Adds those that are not there yet.
inline void add_new(Names& names, const Names& more) {
  for (const std::string& name : more) {
    if (index_of(names, name) < 0) names.push_back(name);
  }
}

/// `name` is a member of an item, or a function of one.
template <class Items, class Name>
Names names_in(const Items& items, const Name& name) {
  Names names;
  for (const auto& item : items) names.emplace_back(std::invoke(name, item));
  return names;
}

/// The keys of a map, or of a list of pairs.
template <class Pairs>
Names names_in(const Pairs& pairs) {
  return names_in(pairs, &Pairs::value_type::first);
}

/// The upper one, of an even number.
inline double median_of(std::vector<double> values) {
  std::ranges::nth_element(values, values.begin() + std::ssize(values) / 2);
  return values[values.size() / 2];
}

}  // namespace shocksweep
