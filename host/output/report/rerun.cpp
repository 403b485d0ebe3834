#include "output/report/rerun.hpp"

#include <numeric>

#include "base/util/fail.hpp"
#include "study/stability/stability_study.hpp"
#include "sweep/execute/execute.hpp"

namespace shocksweep {

Rerun::Rerun(const StoredResults& results, const RerunInputs& inputs) {
  for (const Path& folder : inputs.folders) {
    try {
      const Config config{to_text(results.overview["config"]), "its config", folder, {}, inputs.profiles};
      auto study = results.is_stability() ? make_stability_study(config)
                                          : std::make_unique<RunStudy>(config, inputs.headers);
      if (fingerprint_text(*study) != results.overview["run"].value("fingerprint", ""))
        reject("its input files have changed");
      study_ = std::move(study);
      note.clear();
      break;
    } catch (const InputError& error) {
      note = fmt::format(
          "Single cases cannot be drawn or checked for stability ({}). Make the report in the config's "
          "folder, with any --header that "
          "the run had.",
          error.what());
    }
  }
  if (run_study() != nullptr) backends_ = run_study()->make_backends({.backend = "cpu", .threads = 1});
}

std::int64_t Rerun::recall(const Json& stored) const {
  const std::int64_t index = stored.at("case");
  if (index < 0 || index >= study_->sweep().size()) reject("its rows do not match its config");
  Numbers values;
  for (const Setting* unknown : study_->sweep().unknowns()) values.push_back(stored.at(unknown->name));
  study_->sweep().recall(index, values);
  return index;
}

Case Rerun::make_case(const Json& stored) const {
  const std::int64_t index = recall(stored);
  return run_study()->make_cases({&index, 1}).front();
}

bool Rerun::solve(std::span<Case> cases) {
  constexpr double most_updates = 3e9;
  double updates = updates_;
  for (const Case& job : cases) updates += job.expected_updates();
  if (updates > most_updates) {
    note = "Cases that would take long to compute again are left out.";
    return false;
  }
  updates_ = updates;
  std::vector<Case*> pointers(cases.size());
  std::iota(pointers.begin(), pointers.end(), cases.data());
  Monitor monitor;
  backends_.workers[0]->run({pointers, {.fields = true}, monitor});
  return true;
}

const Case* Rerun::solved(const Json& stored) {
  const auto [entry, added] = solved_.try_emplace(stored.at("case"));
  Case& job = entry->second;
  if (added) {
    job = make_case(stored);
    solve({&job, 1});
  }
  return job.outcome.fields.empty() ? nullptr : &job;
}

}  // namespace shocksweep
