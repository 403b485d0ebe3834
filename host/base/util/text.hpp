// Small helpers for names and numbers in text.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace shocksweep {

using Names = std::vector<std::string>;

std::string lower(std::string_view text);
/// Without white space at the ends, no-break spaces included.
std::string_view trimmed(std::string_view text);
std::string trim(std::string_view text);
/// A name as it is compared: trimmed and in lower case.
std::string fold(std::string_view text);
std::string join(const Names& names, std::string_view separator = ", ");
Names split(std::string_view text, char separator);
/// In quotes and fit for a message: cut short, with control characters replaced.
std::string quote(std::string_view text);

/// Whether it has only lower-case letters, digits and underscores, and starts with no digit.
bool is_identifier(std::string_view name);

/// The index of the first item whose projection equals `value`; -1 if there is none.
template <class Item, class Value, class Projection = std::identity>
int position_in(const std::vector<Item>& items, const Value& value, Projection projection = {}) {
  const auto found = std::ranges::find(items, value, projection);
  return found == items.end() ? -1 : static_cast<int>(found - items.begin());
}
inline int index_of(const Names& names, std::string_view name) { return position_in(names, name); }
/// The Levenshtein distance: how many letters must be added, dropped or replaced.
std::size_t edit_distance(std::string_view a, std::string_view b);
/// The candidate that takes the fewest edits to reach.
std::string nearest(std::string_view name, const Names& candidates);

/// A finite number, Fortran's 1.0D-3 included.
std::optional<double> parse_number(std::string_view text);

/// 1234567 as "1,234,567".
std::string with_commas(double count);
/// 1.5e9 as "1.5 GB".
std::string byte_size(double bytes);
/// With no more digits than an estimate has, such as "40 min" or "3.5 days".
std::string rough_duration(double seconds);

}  // namespace shocksweep
