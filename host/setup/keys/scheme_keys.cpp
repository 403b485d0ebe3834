#include "setup/keys/scheme_keys.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "model/problem/problem.hpp"
#include "model/scheme/integrator_table.hpp"
#include "model/stencil/stencil.hpp"

namespace shocksweep {
namespace {

/// Resume files hold a name as its place in this list, so released names keep theirs.
Names scheme_names(const Catalog& catalog) {
  Names names{"hybrid",     "lax-wendroff", "lax-friedrichs", "ftcs",  "iterated", "richtmyer",
              "maccormack", "upwind",       "leapfrog",       "muscl", "stencil"};
  for (const std::string& name : names_in(named_stencils())) {
    if (!Stencil::find(name).two_dimensional()) add_new(names, {name});
  }
  names.emplace_back("hybrid-weno");
  Names reserved = names_in(named_stencils());
  extend(reserved, {"stencil", "hybrid-weno", "face_flux"});
  for (const SchemeEntry& scheme : catalog.schemes()) {
    const std::string& name = scheme.description.name;
    if (scheme.source.registry_index < 0 && index_of(reserved, name) >= 0)
      reject("there is already a scheme {}", quote(name));
    add_new(names, {name});
  }
  return names;
}

std::vector<Key> switch_and_stencil_keys() {
  using enum KeyType;
  constexpr Bounds any_index{-max_points, max_points};
  return {
      one_of("basic", "lax-wendroff", {"lax-wendroff", "upwind5", "central6"},
             "For `hybrid`: the scheme where the switch is off."),
      or_expression(one_of(
          "indicator", "jump", {"jump", "jameson"},
          "For the `threshold` switch: what is compared with it. An expression reads `s[-2]` to `s[3]`.")),
      one_of("switch", "threshold", {"threshold", "max-gradient", "trajectory", "everywhere"},
             "For `hybrid`: where the partner is on."),
      with_rivals(
          {"threshold", number, "0.1",
           "For the `threshold` switch: the least value of the indicator that turns it on.", not_negative},
          {"gradient"}),
      with_rivals({"gradient", number, "", "For the `threshold` switch: the same, as a slope.", not_negative},
                  {"threshold"}),
      {"sensor", text, "",
       "For the `threshold` and `max-gradient` switches, and for `face_flux`: the variable or `let` name "
       "that is `s`; the first by default."},
      {"start", integer, "", "For the `trajectory` switch: its first index; the middle point by default.",
       any_index},
      {"delta", integer, "0", "For the `trajectory` switch: cells moved to the right each step.", any_index},
      with_rivals({"face_flux", expression, "",
                   "In place of `scheme`: the flux between points 0 and 1, from `u[-2]` to `u[3]`, `f[-2]` "
                   "to `f[3]` and more."},
                  {"scheme"}),
      one_of("integrator", "", integrator_names(),
             "For the method of lines: `ssp-rk3` at high order, `ssp-rk2` for `central-upwind`, and `euler` "
             "for `upwind`, `rusanov` and `face_flux`, unless given."),
      one_of("riemann_solver", "", {"godunov", "rusanov", "hll", "hllc", "roe", "hlld"},
             "For `upwind` and `muscl`; the equation's own by default."),
      one_of("fallback", "false", {"false", "true"},
             "Take first-order fluxes where a step would lose positivity.", truth),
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
    keys.push_back({number.name, type, fmt::format("{}", number.default_value), help(number.meaning),
                    Bounds{number.least, number.greatest}});
    if (!number.alias.empty()) keys.back().rivals = {number.alias};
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
  const std::size_t colon = other.help.find(':');
  const std::string tail =
      other.help.substr(std::min(colon, other.help.size())) +
      (other.default_value == key.default_value ? ""
                                                : fmt::format(" Its default is {}.", other.default_value));
  if (colon != std::string::npos && key.help.ends_with(tail)) {
    key.help.insert(key.help.size() - tail.size(), " and" + other.help.substr(3, colon - 3));
  } else {
    key.help += " " + other.help.substr(0, colon) + tail;
  }
  key.bounds = {std::min(key.bounds.low, other.bounds.low), std::max(key.bounds.high, other.bounds.high)};
  add_new(key.choices, other.choices);
}

}  // namespace

std::vector<Key> scheme_keys(const Catalog& catalog, const std::vector<Key>& taken) {
  std::vector<Key> keys{
      with_rivals(one_of("scheme", "hybrid", scheme_names(catalog),
                         "The difference scheme. With some physics the default is `muscl`."),
                  {"face_flux"})};
  const std::vector<Key> last = switch_and_stencil_keys();
  std::vector<Key> fixed = taken;
  extend(fixed, last);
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
  Names& partners = std::ranges::find(keys, "partner", &Key::name)->choices;
  // Resume files hold a partner as its place in this list, where weno5 comes before weno5-z.
  for (const Names& group : {low_order_partners, Names{"weno5"}, high_order_partners})
    add_new(partners, group);
  Key& limiter = *std::ranges::find(keys, "limiter", &Key::name);
  limiter.takes_expression = true;
  limiter.help += " An expression reads `r`, the upwind slope over the downwind one.";
  extend(keys, last);
  return keys;
}

}  // namespace shocksweep
