// Finds swept formulas that need a kernel each, where one with a parameter would serve them all.
#include "study/checks/setup_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "input/formula/tokens.hpp"

namespace shocksweep {
namespace {

bool is_compiled(std::string_view key) {
  static const Names groups{"flux",        "let",          "speeds",  "source",    "diffusion", "viscosity",
                            "left_values", "right_values", "limiter", "face_flux", "indicator"};
  if (key.starts_with(reference_prefix)) key.remove_prefix(reference_prefix.size());
  return index_of(groups, key.substr(0, key.find('.'))) >= 0;
}

Names without_numbers(const std::string& formula) {
  Names tokens = tokens_of(formula);
  std::ranges::replace_if(tokens, is_number_token, "0");
  return tokens;
}

}  // namespace

std::string advice_on_parameters(const Sweep& sweep) {
  constexpr std::size_t fewest_worth_a_word = 5;
  for (const Setting& setting : sweep.settings()) {
    if (!setting.swept() || !is_compiled(setting.name)) continue;
    std::map<Names, Names> by_shape;
    for (const std::string& text : setting.texts) by_shape[without_numbers(text)].push_back(text);
    for (const auto& [shape, twins] : by_shape) {
      if (twins.size() < fewest_worth_a_word || shape.size() < 2) continue;
      return fmt::format(
          "{} formulas of \"{}\", such as {} and {}, differ only in numbers, and each needs a kernel; name "
          "those numbers in \"parameters\" and sweep them there, and one kernel serves",
          twins.size(), setting.name, quote(twins[0]), quote(twins[1]));
    }
  }
  return "";
}

}  // namespace shocksweep
