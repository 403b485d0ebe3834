#include "run/scheme_keys.hpp"

#include <algorithm>

#include "problem/problem.hpp"
#include "stencil/stencil.hpp"
#include "util/fail.hpp"

namespace shocksweep {
namespace {

Names scheme_names(const Catalog& catalog) {
  Names names{"hybrid", "lax-wendroff", "lax-friedrichs", "ftcs"};
  const Names reserved = stencil_names();
  for (const SchemeEntry& scheme : catalog.schemes()) {
    const std::string& name = scheme.description.name;
    if (scheme.source.registry_index < 0 && (name == "stencil" || index_of(reserved, name) >= 0))
      reject("there is already a scheme {}", quote(name));
    if (index_of(names, name) < 0) names.push_back(name);
  }
  names.emplace_back("stencil");
  for (const std::string& name : reserved) {
    if (index_of(names, name) < 0 && !name.ends_with("-2d")) names.push_back(name);
  }
  return names;
}

std::vector<Key> switch_and_stencil_keys() {
  using enum KeyType;
  constexpr Bounds any_index{-max_points, max_points};
  return {
      {"switch",
       choice,
       "threshold",
       "For `hybrid`: where the partner is on.",
       {},
       {"threshold", "max-gradient", "trajectory", "everywhere"}},
      {"threshold",
       number,
       "0.1",
       "For the `threshold` switch: the least jump that turns it on.",
       not_negative,
       {},
       "gradient"},
      {"gradient",
       number,
       "",
       "For the `threshold` switch: the same, as a slope.",
       not_negative,
       {},
       "threshold"},
      {"sensor", text, "",
       "For the `threshold` and `max-gradient` switches: the variable or `let` name read; the first by "
       "default."},
      {"start", integer, "", "For the `trajectory` switch: its first index; the middle point by default.",
       any_index},
      {"delta", integer, "0", "For the `trajectory` switch: cells moved to the right each step.", any_index},
      {"stencil", object, "", "For the scheme `stencil`: its coefficients, or the name of an entry."},
      {"first_step.*", expression, "",
       "For three-level stencils: a variable after one step, from `x`, `t`, `dt`, `dx` and `noise`."},
  };
}

std::vector<Key> keys_declared_by(const SchemeDescription& scheme) {
  std::vector<Key> keys;
  const auto help = [&](const std::string& meaning) {
    return fmt::format("For `{}`{}{}.", scheme.name, meaning.empty() ? "" : ": ", meaning);
  };
  const auto add = [&](const SchemeParameter& number, KeyType type) {
    keys.push_back({number.name,
                    type,
                    fmt::format("{}", number.default_value),
                    help(number.meaning),
                    {number.least, number.greatest},
                    {},
                    number.alias});
  };
  for (const SchemeParameter& parameter : scheme.parameters) add(parameter, KeyType::number);
  for (const SchemeChoice& choice : scheme.choices)
    keys.push_back({choice.name, KeyType::choice, choice.values[0], help(choice.meaning), {}, choice.values});
  if (!scheme.passes.name.empty()) add(scheme.passes, KeyType::integer);
  return keys;
}

/// Schemes may share a key. It then takes what any of them takes, and each checks its own values.
void widen_key(Key& key, const Key& other) {
  if (key.help.find(other.help) != std::string::npos) return;
  key.help += " " + other.help;
  if (other.default_value != key.default_value)
    key.help += fmt::format(" Its default is {}.", other.default_value);
  key.bounds = {std::min(key.bounds.low, other.bounds.low), std::max(key.bounds.high, other.bounds.high)};
  for (const std::string& value : other.choices) {
    if (index_of(key.choices, value) < 0) key.choices.push_back(value);
  }
}

}  // namespace

std::vector<Key> scheme_keys(const Catalog& catalog, const std::vector<Key>& taken) {
  std::vector<Key> keys{
      {"scheme", KeyType::choice, "hybrid", "The difference scheme.", {}, scheme_names(catalog)}};
  const std::vector<Key> last = switch_and_stencil_keys();
  std::vector<Key> fixed = taken;
  fixed.insert(fixed.end(), last.begin(), last.end());
  fixed.push_back(keys[0]);
  const KeyTable others(fixed);
  for (const SchemeEntry& scheme : catalog.schemes()) {
    for (const Key& key : keys_declared_by(scheme.description)) {
      const auto known = std::ranges::find(keys, key.name, &Key::name);
      if (others.find(key.name) != nullptr || others.is_group(key.name) ||
          (known != keys.end() && known->type != key.type))
        reject("the scheme {} declares the key {}, which has another meaning", quote(scheme.description.name),
               quote(key.name));
      if (known == keys.end()) {
        keys.push_back(key);
      } else {
        widen_key(*known, key);
      }
    }
  }
  keys.insert(keys.end(), last.begin(), last.end());
  return keys;
}

}  // namespace shocksweep
