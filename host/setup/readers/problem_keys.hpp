// The problem keys of one case: the config's values over the preset's, over the defaults.
#pragma once

#include "input/config/case_values.hpp"
#include "setup/files/profile_file.hpp"
#include "setup/keys/presets.hpp"

namespace shocksweep {

class ProblemKeys {
 public:
  explicit ProblemKeys(CaseValues& values);

  [[nodiscard]] const Preset& preset() const { return *preset_; }
  /// Whether the config itself sets the key.
  [[nodiscard]] bool given(const std::string& name) const;
  [[nodiscard]] bool has(const std::string& name) const {
    return given(name) || preset_->keys.contains(name);
  }
  /// What follows `prefix` in the keys that the config sets, in the file's order.
  [[nodiscard]] Names given_under(const std::string& prefix) const;
  /// The same for keys whose order counts: those outside `cases` first, then as the case's row has them.
  [[nodiscard]] Names ordered_under(const std::string& prefix) const;
  [[nodiscard]] bool given_by_row(const std::string& name) const;
  [[nodiscard]] Names list(const std::string& name) const { return values_.sweep().options().names_of(name); }
  [[nodiscard]] std::uint64_t seed() const { return values_.sweep().seed(); }
  [[nodiscard]] double preset_number(const std::string& name, double fallback) const;

  /// `missing` if there is no value and no default.
  double number(const std::string& name);
  std::string text(const std::string& name);
  /// The text of a key that may be a number.
  std::string formula(const std::string& name);
  /// From the keys under `group`.columns.
  ProfileColumns columns(const std::string& group, const Names& conserved = {});
  /// -1 if there is no value and no default.
  int choice(const std::string& name);

  /// Parses the key's expression, and adds the parameters that it reads to `parameters`.
  /// `bound` are the names that the caller supplies.
  Expression expression(const std::string& name, const Names& bound, NamedNumbers& parameters);

 private:
  CaseValues& values_;
  const Preset* preset_;
};

}  // namespace shocksweep
