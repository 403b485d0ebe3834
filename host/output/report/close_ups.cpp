// Chooses the single cases that a report draws. Rows hold no fields, so those are computed again.
#include <algorithm>
#include <numbers>
#include "output/report/sections.hpp"

#include "analysis/accuracy.hpp"
#include "base/util/fail.hpp"
#include "output/report/pictures.hpp"
#include "output/report/plot_data.hpp"
#include "study/stability/analysis.hpp"

namespace shocksweep {
namespace {

using Choices = std::vector<std::pair<Json, std::string>>;  // A case, and why it is shown.

constexpr std::array leading_figures{"error_l1", "mean_overshoot", "shock_width", "total_variation",
                                     "max_courant"};

/// Those that a search found, then the best, the first unstable one, and others spread over the sweep.
Choices choose_cases(const StoredResults& results, const Json& rankings) {
  constexpr std::size_t most_cases = 8;
  Choices chosen;
  const auto add = [&](const Json& stored, const std::string& reason) {
    const auto same = [&](const auto& choice) { return choice.first["case"] == stored.at("case"); };
    if (chosen.size() < most_cases && std::ranges::none_of(chosen, same)) chosen.emplace_back(stored, reason);
  };
  for (const Json& group : results.overview.value("tuned", Json::array())) {
    for (const Json& stored : group.at("cases"))
      add(stored, group.at("objective").is_null() ? "nearest" : "tuned");
  }
  for (const std::string figure : leading_figures) {
    for (const Json& group : thinned(rankings["groups"], 3)) {
      if (group["best"].contains(figure))
        add(group["best"][figure], results.size() == 1 ? "" : "best " + figure);
    }
  }
  std::vector<std::size_t> sound;
  bool has_unstable = false;
  for (std::size_t row = 0; row < results.size(); ++row) {
    if (results.ok(row)) {
      sound.push_back(row);
    } else if (!has_unstable && cell_at(results.columns[results.status], row) == "unstable") {
      has_unstable = true;
      if (chosen.size() == most_cases) chosen.pop_back();
      add(results.case_in(row), "unstable");
    }
  }
  for (std::size_t i = 0; i < most_cases && !sound.empty(); ++i)
    add(results.case_in(sound[(2 * i + 1) * sound.size() / (2 * most_cases)]), "");
  return chosen;
}

Json heading(const Rerun& rerun, const Json& stored, const std::string& reason) {
  CaseValues values(rerun.study()->sweep());
  values.select(rerun.recall(stored));
  return {{"case", values.index()}, {"reason", reason}, {"keys", values.describe()}};
}

void add_profiles(Rerun& rerun, const Choices& chosen, Json& close_ups) {
  for (const auto& [stored, reason] : chosen) {
    if (const Case* job = rerun.solved(stored))
      close_ups["profiles"].emplace_back(heading(rerun, stored, reason)).update(make_profile(*job));
  }
}

/// One for each of a few problems and grids.
void add_overlays(const StoredResults& results, const Json& rankings, Rerun& rerun, Json& close_ups) {
  for (const Json& group : thinned(rankings["groups"], 3)) {
    const auto* figure =
        std::ranges::find_if(leading_figures, [&](const char* name) { return group["best"].contains(name); });
    if (figure == leading_figures.end()) continue;
    std::vector<const Case*> cases;
    Json keys = Json::array();
    for (const Json& rival : rivals_of_case(results, rerun, group["best"][*figure])) {
      const Case* job = rerun.solved(rival);
      if (job == nullptr) continue;
      cases.push_back(job);
      keys.push_back(results.case_in(job->index));
    }
    if (cases.size() > 1)
      close_ups["overlays"]
          .emplace_back(Json{{"keys", group["keys"]}, {"cases", keys}})
          .update(make_overlay(cases));
  }
}

/// Cases with a switch come first.
void add_histories(Rerun& rerun, Choices chosen, Json& close_ups) {
  constexpr std::size_t most_histories = 3;
  std::erase_if(chosen, [&](const auto& choice) { return rerun.solved(choice.first) == nullptr; });
  std::ranges::stable_partition(
      chosen, [&](const auto& choice) { return rerun.solved(choice.first)->counts_switch; });
  chosen.resize(std::min(chosen.size(), most_histories));
  for (const auto& [stored, reason] : chosen) {
    const Json history = make_history(rerun, *rerun.solved(stored));
    if (!history.is_null())
      close_ups["histories"].emplace_back(heading(rerun, stored, reason)).update(history);
  }
}

/// A case with no Courant number is drawn inside its limit; one of the method of lines, with a step so short
/// that the differences in space alone show.
void add_curves(const Rerun& rerun, const Choices& chosen, Json& close_ups) {
  StabilityAnalysis analysis;
  CaseValues values(rerun.study()->sweep());
  for (const auto& [stored, reason] : chosen) {
    values.select(rerun.recall(stored));
    const StabilityCase job = read_stability_case(values);
    double courant = job.courant;
    if (std::isnan(courant) && job.scheme && job.scheme->kernel.layout.options.stages > 1) {
      courant = 0.01;
    } else if (std::isnan(courant)) {
      const double limit = analysis.analyse(job).figures.at("max_courant");
      courant = 0.8 * (limit > 0 && limit < infinity ? limit : 1);
    }
    Json& curve = close_ups["curves"].emplace_back(heading(rerun, stored, reason));
    curve["courant"] = courant;
    curve["measured"] = job.is_nonlinear();
    for (const WaveErrors& errors : wave_errors(job, courant, std::numbers::pi, 64)) {
      curve["xi"].push_back(errors.xi);
      curve["spectral_radius"].push_back(errors.spectral_radius);
      curve["phase_error"].push_back(errors.phase_error);
      curve["modified_wave_number"].push_back(errors.modified_wave_number);
      curve["damping"].push_back(errors.damping);
    }
  }
}

}  // namespace

Json make_close_ups(const StoredResults& results, const Json& rankings, Rerun& rerun) {
  Json close_ups;
  for (const char* part : {"profiles", "overlays", "histories", "curves"}) close_ups[part] = Json::array();
  try {
    const Choices chosen = choose_cases(results, rankings);
    if (rerun.run_study() != nullptr) {
      add_profiles(rerun, chosen, close_ups);
      if (!results.overview.contains("tuned")) add_overlays(results, rankings, rerun, close_ups);
      add_histories(rerun, chosen, close_ups);
    } else if (rerun.study() != nullptr) {
      add_curves(rerun, chosen, close_ups);
    }
  } catch (const InputError& error) {
    rerun.note = fmt::format("Single cases cannot be drawn ({}).", error.what());
  }
  close_ups["note"] = rerun.note;
  return close_ups;
}

}  // namespace shocksweep
