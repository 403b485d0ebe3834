#include "run/scheme_reader.hpp"

#include <algorithm>

#include "shocksweep/schemes/hybrid.hpp"
#include "stencil/stencil_run.hpp"
#include "util/fail.hpp"

namespace shocksweep {
namespace {

/// Lax-Friedrichs and FTCS are the hybrid with its switch held on; Lax-Wendroff, with it off.
void hold_switch(std::string_view name, Case& job) {
  if (name == "lax-wendroff") return;
  SchemeOptions& options = job.kernel.layout.options;
  options.rule = SwitchRule::everywhere;
  options.choices[hybrid_partner] =
      static_cast<std::uint8_t>(name == "ftcs" ? Partner::ftcs : Partner::lax_friedrichs);
  job.settings.threshold = -infinity;
  job.settings.parameters[hybrid_theta] = 1;
}

}  // namespace

const SchemeReader::Family& SchemeReader::family_of(std::string_view name) {
  const auto [entry, added] = families_.try_emplace(name);
  Family& family = entry->second;
  if (!added) return family;
  for (const SchemeEntry& scheme : catalog_.schemes()) {
    if (scheme.description.name == name) family.members.push_back(&scheme);
  }
  if (family.members.empty()) return family;
  const SchemeDescription& description = family.members[0]->description;
  const auto slots_of = [&](const SchemeParameter& number) {
    return NumberSlots{{sweep_, number.name}, number.alias.empty() ? Slot() : Slot(sweep_, number.alias)};
  };
  for (const SchemeParameter& parameter : description.parameters)
    family.parameters.push_back(slots_of(parameter));
  for (const SchemeChoice& choice : description.choices) family.choices.emplace_back(sweep_, choice.name);
  if (!description.passes.name.empty()) family.passes = slots_of(description.passes);
  return family;
}

void SchemeReader::read(CaseValues& values, Case& job) {
  using namespace std::string_view_literals;
  const std::string_view name = sweep_.table().keys()[scheme_.key].choices[values.choice(scheme_)];
  const bool holds_switch = name == "lax-wendroff"sv || name == "lax-friedrichs"sv || name == "ftcs"sv;
  const Family& family = family_of(holds_switch ? "hybrid" : name);
  if (family.members.empty()) return read_stencil_run(values, read_stencil(values, std::string(name)), job);
  if (holds_switch) {
    hold_switch(name, job);
  } else {
    read_declared_keys(values, family, job);
  }
  Layout& layout = job.kernel.layout;
  const auto found = std::ranges::find_if(family.members, [&](const SchemeEntry* member) {
    return member->description.serves == nullptr || member->description.serves(layout.options);
  });
  if (found == family.members.end()) reject("the scheme \"{}\" does not take these choices together", name);
  const SchemeEntry& scheme = *(job.kernel.scheme = *found);
  layout.options.pointwise = scheme.pointwise;
  layout.leaps = scheme.leaps;
  layout.marks_walls = scheme.marks_walls;
  layout.ghosts = scheme.radius * layout.options.passes;
  if (layout.ghosts > layout.extent.points) {
    if (layout.options.passes == 1)
      reject("the scheme \"{}\" needs a grid of at least {} points", name, layout.ghosts);
    reject("\"{}\" {} needs a grid of at least {} points", scheme.description.passes.name,
           layout.options.passes, layout.ghosts);
  }
  job.counts_switch = scheme.has_switch && !holds_switch;
  if (job.counts_switch) read_switch(values, job);
}

void SchemeReader::read_declared_keys(CaseValues& values, const Family& family, Case& job) const {
  const SchemeDescription& scheme = family.members[0]->description;
  const auto read_number = [&](const SchemeParameter& number, const NumberSlots& slots) {
    const bool by_alias = values.has(slots.alias) && !values.has(slots.own);
    const double value = values.number_or(by_alias ? slots.alias : slots.own, number.default_value);
    if (const Bounds bounds{number.least, number.greatest}; !bounds.holds(value)) {
      reject("\"{}\" must be a number {} for the scheme \"{}\", not {}",
             by_alias ? number.alias : number.name, bounds.describe(), scheme.name, value);
    }
    return value;
  };
  SchemeOptions& options = job.kernel.layout.options;
  for (std::size_t k = 0; k < family.parameters.size(); ++k)
    job.settings.parameters[k] = read_number(scheme.parameters[k], family.parameters[k]);
  if (!scheme.passes.name.empty())
    options.passes = static_cast<std::uint8_t>(read_number(scheme.passes, family.passes));
  for (std::size_t k = 0; k < family.choices.size(); ++k) {
    const Slot& slot = family.choices[k];
    const int code = values.choice(slot);
    if (!values.has(slot)) continue;
    const SchemeChoice& choice = scheme.choices[k];
    const std::string& given = sweep_.table().keys()[slot.key].choices[code];
    const int index = index_of(choice.values, given);
    if (index < 0)
      reject("\"{}\" cannot be \"{}\" for the scheme \"{}\"; it is one of {}", choice.name, given,
             scheme.name, join(choice.values));
    options.choices[k] = static_cast<std::uint8_t>(index);
  }
}

void SchemeReader::read_switch(CaseValues& values, Case& job) const {
  SchemeOptions& options = job.kernel.layout.options;
  CaseSettings& settings = job.settings;
  options.rule = values.choice<SwitchRule>(switch_);
  settings.threshold = -infinity;
  if (options.rule == SwitchRule::everywhere) return;
  if (options.rule == SwitchRule::trajectory) {
    const int points = job.problem->extent.points;
    const int middle = points / 2;
    settings.start = static_cast<int>(values.number_or(start_, middle));
    settings.delta = static_cast<int>(values.number(delta_));
    if (settings.start < 0 || settings.start >= points) {
      reject("\"start\" {} is not an index of the grid, 0 to {}", settings.start, points - 1);
    }
    return;
  }
  if (options.rule == SwitchRule::threshold) {
    const double span = (options.pointwise ? 2 : 1) * settings.dx;
    settings.threshold = values.has(gradient_) ? values.number(gradient_) * span : values.number(threshold_);
  }
  if (const std::string sensor = lower(values.text(sensor_)); !sensor.empty()) {
    const int variable = index_of(job.problem->fields, sensor);
    if (variable < 0)
      reject("\"sensor\" cannot be {}; the variables are {}", quote(sensor), join(job.problem->fields));
    options.sensor = static_cast<std::uint8_t>(variable);
  }
}

}  // namespace shocksweep
