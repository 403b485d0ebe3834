#include "setup/readers/problem_keys.hpp"

#include <algorithm>

#include "base/util/fail.hpp"

namespace shocksweep {

ProblemKeys::ProblemKeys(CaseValues& values) : values_(values) {
  static const Preset none;
  const int index = values.choice(Slot(values.sweep(), "problem"));
  preset_ = index < 0 ? &none : &presets()[index];
}

bool ProblemKeys::given(const std::string& name) const {
  const int slot = values_.sweep().slot(name);
  return slot >= 0 && !std::isnan(values_.all()[slot]);
}

Names ProblemKeys::given_under(const std::string& prefix) const {
  Names names;
  for (const Setting& setting : values_.sweep().settings()) {
    if (setting.name.starts_with(prefix) && given(setting.name))
      names.push_back(setting.name.substr(prefix.size()));
  }
  return names;
}

Names ProblemKeys::ordered_under(const std::string& prefix) const {
  Names names = given_under(prefix);
  std::ranges::stable_sort(names, {}, [&](const std::string& name) {
    return values_.sweep().find(prefix + name)->place_for(values_.row());
  });
  return names;
}

bool ProblemKeys::given_by_row(const std::string& name) const {
  const int slot = values_.sweep().slot(name);
  return slot >= 0 && values_.sweep().settings()[slot].is_set_by(values_.row());
}

double ProblemKeys::preset_number(const std::string& name, double fallback) const {
  const auto found = preset_->keys.find(name);
  return found == preset_->keys.end() ? fallback : parse_number(found->second).value_or(fallback);
}

double ProblemKeys::number(const std::string& name) {
  const Slot slot(values_.sweep(), name);
  values_.offer(name);
  return values_.number_or(slot, preset_number(name, slot.default_value));
}

std::string ProblemKeys::text(const std::string& name) {
  values_.offer(name);
  if (!given(name) && has(name)) return preset_->keys.at(name);
  return values_.text(Slot(values_.sweep(), name));
}

std::string ProblemKeys::formula(const std::string& name) {
  return given(name) && values_.sweep().find(name)->numeric() ? fmt::format("{}", number(name)) : text(name);
}

ProfileColumns ProblemKeys::columns(const std::string& group, const Names& conserved) {
  ProfileColumns columns{.conserved = conserved, .group = group};
  const std::string prefix = group + ".columns.";
  for (const std::string& name : given_under(prefix)) columns.chosen.emplace_back(name, text(prefix + name));
  return columns;
}

int ProblemKeys::choice(const std::string& name) {
  if (!given(name) && has(name)) return index_of(values_.sweep().table().at(name).choices, text(name));
  return values_.choice(Slot(values_.sweep(), name));
}

Expression ProblemKeys::expression(const std::string& name, const Names& bound, NamedNumbers& parameters) {
  Expression parsed(name, formula(name));
  for (const std::string& variable : parsed.variables()) {
    if (index_of(bound, variable) >= 0 || parameters.contains(variable)) continue;
    if (variable == "matrix" || !has("parameters." + variable)) {
      Names known = given_under("parameters.");
      extend(known, bound);
      extend(known, names_in(parameters));
      reject("\"{}\" reads {}, which is not in \"parameters\"; the nearest name is \"{}\"", name,
             quote(variable), nearest(variable, known));
    }
    parameters[variable] = number("parameters." + variable);
  }
  return parsed;
}

}  // namespace shocksweep
