#include "report/close_ups.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "backend/measure.hpp"
#include "driver/execute.hpp"
#include "physics/physics.hpp"
#include "run/run_study.hpp"
#include "shocksweep/core/outputs.hpp"
#include "stability/accuracy.hpp"
#include "stability/analysis.hpp"
#include "stability/stability_study.hpp"
#include "util/fail.hpp"

namespace shocksweep {
namespace {

constexpr std::size_t most_cases = 8;
constexpr std::size_t most_points = 800;
constexpr double most_updates = 3e9;

using Choices = std::vector<std::pair<std::int64_t, std::string>>;  // A case, and why it is shown.

/// The best cases first, then others spread over the sweep.
Choices choose_cases(const StoredResults& results) {
  Choices chosen;
  const auto add = [&](std::int64_t index, const std::string& reason) {
    if (chosen.size() < most_cases && std::ranges::count(chosen, index, &Choices::value_type::first) == 0)
      chosen.emplace_back(index, reason);
  };
  for (const std::string figure :
       {"error_l1", "mean_overshoot", "shock_width", "total_variation", "max_courant"}) {
    const Json& best = results.overview["best"];
    if (best.contains(figure)) add(best[figure].at("case"), results.size() == 1 ? "" : "best " + figure);
  }
  std::vector<std::int64_t> sound;
  for (std::size_t row = 0; row < results.size(); ++row) {
    if (results.ok(row)) sound.push_back(static_cast<std::int64_t>(results.columns[0].values[row]));
  }
  for (std::size_t i = 0; i < most_cases && !sound.empty(); ++i)
    add(sound[(2 * i + 1) * sound.size() / (2 * most_cases)], "");
  return chosen;
}

Json heading(const Sweep& sweep, std::int64_t index, const std::string& reason) {
  CaseValues values(sweep);
  values.select(index);
  return {{"case", index}, {"reason", reason}, {"keys", values.describe()}};
}

/// The points at which the switch would be on in the next step; a face counts as the point on its left.
std::vector<int> switched_points(const Case& job) {
  const Layout& layout = job.kernel.layout;
  const int points = layout.extent.points;
  const double* sensor = &job.outcome.fields[static_cast<std::size_t>(layout.options.sensor) * points];
  const auto at = [&](int j) {
    return sensor[layout.extent.source(std::clamp(j, -points, 2 * points - 1)).point];
  };
  const auto jump = [&](int j) { return sensor_jump(layout.options, at(j - 1), at(j), at(j + 1)); };
  Steepest<double> steepest{-1, 0};
  for (int j = 0; j < points; ++j) steepest = merge(steepest, {jump(j), j});
  Clock clock;
  clock.settings = job.settings;
  clock.steps = job.outcome.figures.steps;
  const Step<double> step = clock.step<double>(layout, steepest.index);
  const auto indicator = [&](int j) {
    if (!job.kernel.scheme->indicator) return jump(j);
    const std::array around{at(j - 2), at(j - 1), at(j), at(j + 1), at(j + 2), at(j + 3)};
    return job.kernel.scheme->indicator(&around[2], step.parameters);
  };
  std::vector<int> on;
  for (int j = 0; j < points && job.counts_switch; ++j) {
    if (layout.options.switches_by_index() ? step.marks(j) : indicator(j) >= step.threshold) on.push_back(j);
  }
  return on;
}

/// Six digits are more than a plot shows.
Json pick(const double* values, const std::vector<int>& points) {
  Json list = Json::array();
  for (const int j : points) list.push_back(parse_number(fmt::format("{:.6g}", values[j])).value_or(missing));
  return list;
}

std::vector<int> thinned(const std::vector<int>& points) {
  std::vector<int> kept;
  for (std::size_t i = 0; i < points.size(); i += (points.size() + most_points - 1) / most_points)
    kept.push_back(points[i]);
  return kept;
}

void add_profile(const Case& job, Json& profile) {
  const Problem& problem = *job.problem;
  std::vector<int> all(problem.x.size());
  std::iota(all.begin(), all.end(), 0);
  const std::vector<int> shown = thinned(all);
  const std::vector<int> switched = thinned(switched_points(job));
  const Numbers exact = exact_values(job);
  profile["t"] = job.outcome.figures.t_final;
  profile["x"] = pick(problem.x.data(), shown);
  profile["switched_x"] = pick(problem.x.data(), switched);
  const auto field = [&](std::size_t k) { return &job.outcome.fields[k * all.size()]; };
  const auto add = [&](std::size_t k, const double* wanted) -> Json& {
    return profile["variables"].emplace_back(
        Json{{"name", problem.fields[k]},
             {"values", pick(field(k), shown)},
             {"switched", pick(field(k), switched)},
             {"exact", wanted == nullptr ? Json() : pick(wanted, shown)}});
  };
  const bool has_exact = !exact.empty() && !job.ignores_exact;
  std::size_t count = problem.fields.size();
  if (problem.physics && !problem.physics->bed.empty()) {
    // The last two fields are the bed and the level, which make the first picture together.
    count -= 2;
    Numbers level(all.size());
    if (has_exact) std::transform(field(count), field(count + 1), exact.begin(), level.begin(), std::plus());
    add(count + 1, has_exact ? level.data() : nullptr)["bed"] = pick(field(count), shown);
  }
  for (std::size_t k = 0; k < count; ++k)
    add(k, has_exact && k < problem.variables.size() ? &exact[k * all.size()] : nullptr);
}

void add_profiles(RunStudy& study, const Choices& chosen, Json& close_ups) {
  const Backends backends = study.make_backends({.backend = "cpu", .threads = 1});
  const Request request{true, study.request().snapshot_times};
  double updates = 0;
  for (const auto& [index, reason] : chosen) {
    Case job = study.make_cases({&index, 1}).front();
    updates += job.expected_steps() * job.problem->extent.points;
    if (updates > most_updates) {
      close_ups["note"] = "Cases that would take long to compute again are left out.";
      return;
    }
    Case* const pointer = &job;
    Monitor monitor;
    backends.workers[0]->run({{&pointer, 1}, request, monitor});
    if (job.outcome.fields.empty()) continue;
    add_profile(job, close_ups["profiles"].emplace_back(heading(study.sweep(), index, reason)));
  }
}

/// A case with no Courant number is drawn inside its limit; one of the method of lines, with a step so short
/// that the differences in space alone show.
void add_curves(const Study& study, const Choices& chosen, Json& close_ups) {
  StabilityAnalysis analysis;
  CaseValues values(study.sweep());
  for (const auto& [index, reason] : chosen) {
    values.select(index);
    const StabilityCase job = read_stability_case(values);
    double courant = job.courant;
    if (std::isnan(courant) && job.scheme && job.scheme->kernel.layout.options.stages > 1) {
      courant = 0.01;
    } else if (std::isnan(courant)) {
      const double limit = analysis.analyse(job).figures.at("max_courant");
      courant = 0.8 * (limit > 0 && limit < infinity ? limit : 1);
    }
    Json& curve = close_ups["curves"].emplace_back(heading(study.sweep(), index, reason));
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

void add_close_ups(const StoredResults& results, const Path& folder, const OwnHeaders& headers,
                   Json& close_ups) {
  const Config config{to_text(results.overview["config"]), "its config", folder};
  const std::unique_ptr<Study> study =
      results.is_stability() ? make_stability_study(config) : std::make_unique<RunStudy>(config, headers);
  if (fingerprint_text(*study) != results.overview["run"].value("fingerprint", ""))
    reject("its input files have changed");
  const Choices chosen = choose_cases(results);
  for (const auto& [index, reason] : chosen) {
    if (index < 0 || index >= study->sweep().size()) reject("its rows do not match its config");
  }
  if (results.is_stability()) return add_curves(*study, chosen, close_ups);
  add_profiles(dynamic_cast<RunStudy&>(*study), chosen, close_ups);
}

}  // namespace

Json make_close_ups(const StoredResults& results, const std::vector<Path>& folders,
                    const OwnHeaders& headers) {
  Json close_ups;
  for (const Path& folder : folders) {
    close_ups = {{"profiles", Json::array()}, {"curves", Json::array()}, {"note", ""}};
    try {
      add_close_ups(results, folder, headers, close_ups);
      break;
    } catch (const InputError& error) {
      close_ups["note"] = fmt::format(
          "Single cases cannot be drawn ({}). Make the report in the config's folder, with any --header that "
          "the run had.",
          error.what());
    }
  }
  return close_ups;
}

}  // namespace shocksweep
