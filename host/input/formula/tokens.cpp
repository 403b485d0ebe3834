#include "input/formula/tokens.hpp"

#include <array>
#include <tuple>

namespace shocksweep {
namespace {

bool is_in_word(char c) { return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || c == '_' || c == '.'; }

/// The word, or else the one character, that `text` starts with.
std::string_view leading_token(std::string_view text) {
  const auto end_of_word = [&](std::size_t at) {
    while (at < text.size() && is_in_word(text[at])) ++at;
    return at;
  };
  std::size_t end = end_of_word(0);
  if (end == 0) {
    for (end = 1; end < text.size() && (text[end] & 0xc0) == 0x80;) ++end;  // The rest of a UTF-8 character.
  } else if (is_number_token(text) && (text[end - 1] == 'e' || text[end - 1] == 'd') && end < text.size() &&
             (text[end] == '-' || text[end] == '+')) {
    end = end_of_word(end + 1);
  }
  return text.substr(0, end);
}

}  // namespace

Names tokens_of(std::string_view text) {
  // clang-format off
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 18> spellings{{
      {"**", "^"}, {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"&&", "&&"}, {"||", "||"},
      {"\u2212", "-"}, {"\u2264", "<="}, {"\u2265", ">="}, {"\u00d7", "*"}, {"\u03c0", "pi"},
      {"\u00a0", ""}, {"\u200b", ""}, {" ", ""}, {"\t", ""}, {"\n", ""}, {"\r", ""}}};
  // clang-format on
  const std::string folded = fold(text);
  Names tokens;
  for (std::string_view rest = folded; !rest.empty();) {
    std::string_view read = leading_token(rest);
    std::string_view token = read;
    for (const auto& [written, meant] : spellings) {
      if (rest[0] == written[0] && rest.starts_with(written))
        std::tie(read, token) = std::pair(written, meant);
    }
    rest.remove_prefix(read.size());
    if (!token.empty()) tokens.emplace_back(token);
  }
  return tokens;
}

}  // namespace shocksweep
