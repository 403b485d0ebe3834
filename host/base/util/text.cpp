#include "base/util/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace shocksweep {
namespace {

constexpr std::size_t longest_quote = 60;

std::optional<double> parse_plain_number(std::string_view text) {
  double value = 0;
  const auto [stop, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || stop != text.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::string_view trimmed(std::string_view text) {
  const auto visible = [](char c) { return c > ' ' && c <= '~'; };
  if (text.empty() || (visible(text.front()) && visible(text.back()))) return text;
  static constexpr std::array<std::string_view, 7> blanks{" ",      "\t",     "\r",    "\n",
                                                          "\u00a0", "\u200b", "\ufeff"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string trim(std::string_view text) { return std::string(trimmed(text)); }

std::string fold(std::string_view text) { return lower(trimmed(text)); }

std::string join(const Names& names, std::string_view separator) {
  std::string result;
  for (std::size_t i = 0; i < names.size(); ++i) result.append(i == 0 ? "" : separator).append(names[i]);
  return result;
}

Names split(std::string_view text, char separator) {
  Names parts;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;
       text.remove_prefix(end + 1)) {
    parts.emplace_back(text.substr(0, end));
  }
  parts.emplace_back(text);
  return parts;
}

std::string quote(std::string_view text) {
  std::string shown(text.substr(0, longest_quote));
  std::ranges::replace_if(shown, [](unsigned char c) { return c < ' '; }, '?');
  return fmt::format("\"{}{}\"", shown, text.size() > longest_quote ? "..." : "");
}

bool is_identifier(std::string_view name) {
  const auto allowed = [](char c) { return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_'; };
  return !name.empty() && (name[0] < '0' || name[0] > '9') && std::ranges::all_of(name, allowed);
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string nearest(std::string_view name, const Names& candidates) {
  name = name.substr(0, longest_quote);
  const auto best = std::ranges::min_element(
      candidates, {}, [name](const std::string& candidate) { return edit_distance(name, candidate); });
  return best == candidates.end() ? "" : *best;
}

std::optional<double> parse_number(std::string_view text) {
  if (const auto plain = parse_plain_number(text)) return plain;
  std::string digits = fold(text);
  constexpr std::string_view typeset_minus = "\u2212";
  if (digits.starts_with(typeset_minus)) digits.replace(0, typeset_minus.size(), 1, '-');
  std::ranges::replace(digits, 'd', 'e');
  if (digits.starts_with('+') && !digits.starts_with("+-")) digits.erase(0, 1);
  return parse_plain_number(digits);
}

std::string with_commas(double count) {
  if (!(count < 1e15)) return fmt::format("{:.3g}", count);
  std::string digits = fmt::format("{:.0f}", count);
  for (auto at = std::ssize(digits) - 3; at > 0; at -= 3) digits.insert(at, 1, ',');
  return digits;
}

std::string byte_size(double bytes) {
  static constexpr std::array units{"bytes", "kB", "MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
  return fmt::format("{:.3g} {}", bytes, units.at(unit));
}

std::string rough_duration(double seconds) {
  struct Unit {
    const char* name;
    double seconds;
  };
  Unit unit{"s", 1};
  for (const Unit& longer :
       {Unit{"min", 60}, Unit{"hours", 3600}, Unit{"days", 86400}, Unit{"years", 3.156e7}}) {
    if (seconds >= 1.5 * longer.seconds) unit = longer;
  }
  const double count = parse_number(fmt::format("{:.2g}", seconds / unit.seconds)).value_or(seconds);
  return fmt::format("{:g} {}", count, unit.name);
}

}  // namespace shocksweep
