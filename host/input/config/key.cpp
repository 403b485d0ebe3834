#include "input/config/key.hpp"

#include <algorithm>

#include "base/util/fail.hpp"

namespace shocksweep {
namespace {

bool is_typo_for(const std::string& heading, const std::string& name) {
  const std::size_t edits = edit_distance(heading, name);
  return edits <= (heading.size() > 4 ? 2 : 1) || (edits == 2 && std::ranges::is_permutation(heading, name));
}

}  // namespace

std::string Bounds::describe() const {
  if (low == -infinity) return high < infinity ? fmt::format("up to {}", high) : "";
  if (high < infinity) return fmt::format("from {} to {}", low, high);
  return excludes_low ? fmt::format("above {}", low) : fmt::format("from {} up", low);
}

std::string Key::describe_values() const {
  const char* alternative = takes_expression ? ", or an expression" : "";
  using enum KeyType;
  if (type == number) return trim("a number " + bounds.describe()) + alternative;
  if (type == integer || type == count) return trim("a whole number " + bounds.describe());
  if (type == numbers) return trim("a list of numbers " + bounds.describe());
  if (type == choice || type == word) return "one of " + join(choices) + alternative;
  static const std::map<KeyType, const char*> fixed{{expression, "an expression"},
                                                    {formulas, "an expression of figures"},
                                                    {text, "text"},
                                                    {column, "a column's name, or its number from 1"},
                                                    {matrix, "a square matrix of numbers, as a list of rows"},
                                                    {object, "a name or an object"},
                                                    {truth, "true or false"},
                                                    {flag, "true or false"},
                                                    {names, "a list of names"},
                                                    {rows, "a list of objects, or the name of a CSV file"}};
  return fixed.at(type);
}

Key or_expression(Key key) {
  key.takes_expression = true;
  return key;
}

Names rivals_of(const Key& key, const std::string& name) {
  Names rivals = key.rivals;
  if (key.suits_reference && name.starts_with(reference_prefix)) {
    for (std::string& rival : rivals) rival.insert(0, reference_prefix);
  }
  return rivals;
}

bool is_everyday_heading(const std::string& heading) {
  static const Names words{"flux",      "let",     "speeds",    "slowest",      "fastest",     "positive",
                           "primitive", "source",  "diffusion", "coefficients", "left_values", "right_values",
                           "reference", "fourier", "budget",    "minimize",     "subject_to"};
  return index_of(words, heading) >= 0;
}

KeyTable::KeyTable(std::vector<Key> keys) : keys_(std::move(keys)) {
  keys_.push_back({"cases", KeyType::rows, "", "Explicit rows of overrides; the outermost axis."});
  keys_.push_back({"samples", KeyType::count, "", "How often the random axes are drawn.", {1, 1e10}});
  keys_.push_back({"seed", KeyType::count, "0", "Picks the random draws, and the course of a search.",
                   Bounds{0, 9007199254740992.0}});
  keys_.push_back({"group_by", KeyType::names, "", "Swept keys whose values split the summary into groups."});
  keys_.push_back({"pareto", KeyType::names, "", "Two or more figures whose Pareto front is wanted."});
  keys_.push_back({"show", KeyType::names, "", "The figures of the terminal table."});
  keys_.push_back({"summary_only", KeyType::flag, "false", "Keep the summary and drop the rows."});
  for (std::size_t i = 0; i < keys_.size(); ++i) places_.try_emplace(keys_[i].name, i);
}

const Key* KeyTable::find(std::string_view name) const {
  if (const auto found = places_.find(name); found != places_.end() && !name.ends_with('*'))
    return &keys_[found->second];
  const std::size_t leaf = name.rfind('.') + 1;
  const auto group = places_.find(std::string(name.substr(0, leaf)) + '*');
  const Key* wildcard =
      group != places_.end() && is_identifier(name.substr(leaf)) ? &keys_[group->second] : nullptr;
  if (wildcard != nullptr || !name.starts_with(reference_prefix)) return wildcard;
  const auto own = std::ranges::find(keys_, name.substr(reference_prefix.size()), &Key::name);
  return own != keys_.end() && own->suits_reference ? &*own : nullptr;
}

const Key& KeyTable::at(std::string_view name) const {
  if (const Key* key = find(name)) return *key;
  Names candidates;
  const std::string leaf(name.substr(name.rfind('.') + 1));
  for (const Key& key : keys_) {
    candidates.push_back(key.name.substr(0, key.name.find('.')));
    if (key.suits_reference && name.starts_with(reference_prefix))
      candidates.push_back(std::string(reference_prefix) + key.name);
    if (!key.name.ends_with('*')) {
      candidates.push_back(key.name);
    } else if (is_identifier(leaf) && leaf != name) {
      candidates.push_back(key.name.substr(0, key.name.size() - 1) + leaf);
    }
  }
  reject("unknown key {}; the nearest is \"{}\"", quote(name), nearest(name, candidates));
}

std::string KeyTable::key_meant_by(const std::string& heading, bool holds_numbers,
                                   const Names& in_use) const {
  if (is_everyday_heading(heading)) return "";
  const bool has_physics = std::ranges::any_of(keys_, [&](const Key& key) {
    const auto group_of = [](std::string_view name) { return name.substr(0, name.find('.')); };
    return key.is_physics && std::ranges::count(in_use, group_of(key.name), group_of) > 0;
  });
  const auto counts = [&](const Key& key) { return !key.is_physics || has_physics; };
  if (const Key* key = find(heading))
    return counts(*key) || heading.find('.') != std::string::npos ? heading : "";
  if (heading.size() > 100 || heading == "idx")
    return "";  // An index column, though it is one edit from "dx".
  Names names = in_use;
  const std::string leaf = heading.substr(heading.rfind('.') + 1);
  for (const Key& key : keys_) {
    // Their last parts, such as "file" and "terms", are everyday words.
    const bool has_common_leaf = key.name.starts_with(reference_prefix) || key.name.starts_with("fourier.");
    if (!counts(key) || (has_common_leaf && leaf == heading)) continue;
    const std::string stem = key.name.substr(0, key.name.size() - 1);
    if (key.sweepable() && !key.name.ends_with('*')) names.push_back(key.name);
    if (key.name.ends_with('*') && leaf != heading) names.push_back(stem + leaf);
    for (const std::string& usual : key.usual_names) names.push_back(stem + usual);
  }
  if (std::string near = nearest(heading, names); is_typo_for(heading, near)) return near;
  for (const std::string& name : names) {
    // Such as "gamma" for "parameters.gamma", and "cfl number".
    const std::string last = name.substr(name.rfind('.') + 1);
    const bool adds_words =
        heading.starts_with(name) && std::isalpha(static_cast<unsigned char>(heading[name.size()])) == 0;
    const bool drops_group =
        name.ends_with("." + heading) || (last != name && last.size() > 4 && is_typo_for(heading, last));
    if (holds_numbers && (adds_words || drops_group)) return name;
  }
  return leaf != heading && is_group(heading.substr(0, heading.find('.'))) ? nearest(heading, names) : "";
}

bool KeyTable::is_key_and_group(const std::string& name) const {
  return std::ranges::count(keys_, name, &Key::name) > 0 && is_group(name);
}

bool KeyTable::is_group(const std::string& name) const {
  return std::ranges::any_of(keys_,
                             [stem = name + "."](const Key& key) { return key.name.starts_with(stem); });
}

}  // namespace shocksweep
