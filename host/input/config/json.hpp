// Reading and writing JSON documents. Rows of results take a faster path, in output/.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace shocksweep {

using Json = nlohmann::ordered_json;

inline constexpr std::size_t max_config_bytes = 16 << 20;
inline constexpr std::size_t max_nesting = 32;

/// Reads JSON as people type it: with comments, trailing commas, `.5` or `1.0D-3`. Keys are trimmed
/// and put in lower case. Throws InputError with `source` and the line.
Json parse_config_text(const std::string& text, const std::string& source);

/// Reads the items of an array into `values`, in order.
template <class... Values>
void read_array(const Json& array, Values&... values) {
  std::size_t i = 0;
  (array.at(i++).get_to(values), ...);
}

/// Strict JSON; invalid UTF-8 is replaced, and numbers that are not finite become null.
std::string to_text(const Json& value, int indent = -1);

}  // namespace shocksweep
