#include "input/config/case_values.hpp"

#include <algorithm>

#include "base/util/fail.hpp"

namespace shocksweep {

Slot::Slot(const Sweep& sweep, std::string_view name) : index(sweep.slot(name)) {
  const Key& entry = sweep.table().at(name);
  key = static_cast<int>(&entry - sweep.table().keys().data());
  if (entry.numeric()) default_value = parse_number(entry.default_value).value_or(missing);
  if (!entry.choices.empty()) default_value = index_of(entry.choices, entry.default_value);
}

Slot Slot::if_known(const Sweep& sweep, std::string_view name) {
  Slot unknown;
  unknown.default_value = 0;
  return sweep.table().find(name) != nullptr ? Slot(sweep, name) : unknown;
}

std::string_view CaseValues::text_or(const Slot& slot, std::string_view fallback) {
  const double code = number_or(slot, missing);
  return std::isnan(code) ? fallback : sweep_->settings()[slot.index].text_of(code);
}

double CaseValues::parameter(const Slot& slot, const std::string& key, const std::string& name) {
  if (!has(slot) || name == "matrix")
    reject("\"{}\" reads {}, which is not in \"parameters\"", key, quote(name));
  return read(slot.index);
}

void CaseValues::check_all_read() const {
  const auto unread = std::ranges::find(read_, 0);
  if (unread == read_.end()) return;
  const Setting& setting = sweep_->settings()[unread - read_.begin()];
  Names in_use(offered_.begin(), offered_.end());
  for (std::size_t i = 0; i < asked_.size(); ++i) {
    const Key& key = sweep_->table().keys()[i];
    if (asked_[i] != 0 && key.name != setting.name && !key.name.ends_with('*')) in_use.push_back(key.name);
  }
  reject("no case of this sweep uses \"{}\"; the nearest key that applies is \"{}\"\n  {}: {}", setting.name,
         nearest(setting.name, in_use), setting.key->name, setting.key->help);
}

std::string CaseValues::describe() const {
  Names parts;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const Setting& setting = sweep_->settings()[i];
    if (!setting.swept() || std::isnan(values_[i])) continue;
    parts.push_back(setting.numeric()
                        ? fmt::format("{} {:.6g}", setting.name, values_[i])
                        : fmt::format("{} {}", setting.name, quote(setting.text_of(values_[i]))));
  }
  return join(parts);
}

}  // namespace shocksweep
