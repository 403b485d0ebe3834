#include "study/fine_run/fine_sweep.hpp"

#include <algorithm>
#include <bit>

#include "base/util/fail.hpp"
#include "setup/readers/problem_readers.hpp"

namespace shocksweep {
namespace {

bool names_scheme(const Sweep& sweep, const std::string& prefix) {
  return sweep.slot(prefix + "scheme") >= 0 || sweep.slot(prefix + "face_flux") >= 0;
}

/// The config's scheme serves if it has just one and `reference` names none.
bool keeps_scheme(const Sweep& sweep) {
  return names_scheme(sweep, "") && !names_scheme(sweep, std::string(reference_prefix)) &&
         !sweep.is_swept("scheme") && !sweep.is_swept("face_flux");
}

/// Whether the fine run takes one of the config's own settings.
bool carries_over(const Sweep& sweep, const Setting& setting) {
  const std::string& name = setting.name;
  if (name == "cells" || name == "dx") return false;
  if (setting.key->shapes_problem || name == "t_end") return true;
  // A fixed step would not fit the finer grid, nor float32 its smaller errors.
  if (!setting.key->suits_reference || setting.swept() || name == "dt" || name == "precision" ||
      name == "max_steps" || !keeps_scheme(sweep))
    return false;
  const auto is_overridden = [&](const std::string& key) {
    return sweep.slot(std::string(reference_prefix) + key) >= 0;
  };
  return !is_overridden(name) && std::ranges::none_of(setting.key->rivals, is_overridden);
}

Sweep fine_sweep_of(const Sweep& sweep, std::vector<int>& origins) {
  std::vector<Setting> settings;
  for (int slot = 0; slot < std::ssize(sweep.settings()); ++slot) {
    const Setting& setting = sweep.settings()[slot];
    const bool overrides = setting.name.starts_with(reference_prefix);
    if (setting.name == "reference.file" || setting.name.starts_with("reference.columns.")) continue;
    if (!overrides && !carries_over(sweep, setting)) continue;
    Setting& copy = settings.emplace_back(setting);
    origins.push_back(slot);
    if (overrides) copy.key = &sweep.table().at(copy.name.erase(0, reference_prefix.size()));
  }
  const auto holds_for_all = [](const Setting& one) {
    return (one.name == "scheme" || one.name == "face_flux") && one.is_set_outside_rows();
  };
  if (std::ranges::none_of(settings, holds_for_all)) {
    if (std::ranges::count(settings, "scheme", &Setting::name) == 0) {
      settings.emplace_back("scheme", sweep.table().at("scheme"));
      origins.push_back(-1);
    }
    Setting& scheme = *std::ranges::find(settings, "scheme", &Setting::name);
    scheme.constant = index_of(scheme.texts, "muscl");
  }
  return sweep.with_settings(std::move(settings));
}

Case build_fine_case(CaseBuilder& builder, CaseValues& values) {
  try {
    Case job = builder.build(values.index(), values);
    if (job.stencil) reject("a linear stencil cannot serve");
    return job;
  } catch (const InputError& error) {
    reject("in the run of \"reference\": {}", error.what());
  }
}

}  // namespace

FineSweep::FineSweep(const Sweep& sweep, const InputFiles& files, const Catalog& catalog)
    : files_(files),
      catalog_(catalog),
      fine_(fine_sweep_of(sweep, origins_)),
      problems_(fine_, files, catalog),
      checker_(fine_, problems_),
      checked_(fine_) {}

bool FineSweep::is_wanted(const CaseValues& values) const {
  const auto is_set = [&](int slot) { return slot >= 0 && !std::isnan(values.all()[origins_[slot]]); };
  return is_set(cells_) || is_set(dx_);
}

Case FineSweep::check(CaseValues& values) {
  checked_.select(values.index());
  Case job = build_fine_case(checker_, checked_);
  most_points_ = std::max(most_points_, job.problem->extent.points);
  for (int slot = 0; slot < std::ssize(origins_); ++slot) {
    if (origins_[slot] >= 0 && checked_.was_read(slot)) values.read(origins_[slot]);
  }
  return job;
}

ProblemCache::Identity FineSweep::identity(const CaseValues& values) const {
  ProblemCache::Identity bits;
  for (int slot = 0; slot < std::ssize(origins_); ++slot) {
    if (checked_.was_read(slot)) bits.push_back(std::bit_cast<std::uint64_t>(values.all()[slot]));
  }
  return bits;
}

std::string FineSweep::description(const CaseValues& values) const {
  std::vector<std::pair<std::pair<bool, int>, std::string>> lines;
  for (int slot = 0; slot < std::ssize(origins_); ++slot) {
    const Setting& setting = fine_.settings()[slot];
    const double value = values.all()[slot];
    if (!checked_.was_read(slot) || std::isnan(value)) continue;
    // The order of the keys is that of the variables and of `let`.
    lines.emplace_back(
        setting.place_for(values.row()),
        setting.name + ' ' + (setting.numeric() ? fmt::format("{}", value) : setting.text_of(value)));
  }
  std::ranges::stable_sort(lines, {}, [](const auto& line) { return line.first; });
  std::string text;
  for (const auto& [place, line] : lines) text += line + '\n';
  for (const std::string& key : flux_list_keys) text += fine_.options().word(key) + '\n';
  if (fine_.slot("fourier.draw") >= 0)
    text += fmt::format("{} {}\n", fine_.options().word("fourier.fields"), fine_.seed());
  return text;
}

double FineSweep::count() const {
  double on_axes = 1;
  double rows = 1;
  double draws = 1;
  double candidates = 1;
  for (int slot = 0; slot < std::ssize(origins_); ++slot) {
    const Setting& setting = fine_.settings()[slot];
    const auto values = static_cast<double>(setting.axis.count);
    if (!checked_.was_read(slot)) continue;
    if (!setting.column.empty()) rows = static_cast<double>(fine_.rows());
    if (setting.axis.random()) {
      draws = values;
    } else if (setting.axis.searched()) {
      candidates = values;
    } else {
      on_axes *= values;
    }
  }
  return on_axes * rows * draws * candidates;
}

Case FineSweep::make_case(std::int64_t index, double coarsening) const {
  CaseValues values(fine_);
  values.select(index);
  if (cells_ >= 0) values.replace(cells_, std::floor(values.all()[cells_] / coarsening));
  if (dx_ >= 0) values.replace(dx_, values.all()[dx_] * coarsening);
  ProblemCache problems(fine_, files_, catalog_);
  CaseBuilder builder(fine_, problems);
  return build_fine_case(builder, values);
}

}  // namespace shocksweep
