#include "study/fine_run/fine_runs.hpp"

#include <algorithm>
#include <cstring>

#include "base/util/disk_cache.hpp"
#include "base/util/fail.hpp"
#include "base/util/hash.hpp"
#include "base/util/resources.hpp"
#include "model/exact/sampled_solution.hpp"

namespace shocksweep {
namespace {

/// A run of fewer cell updates takes some hundredths of a second, and is not worth a file.
constexpr double least_updates_on_disk = 2e7;
constexpr double most_bytes_in_memory = 256e6;
constexpr double most_bytes_in_batch = 32e6;

void solve_for_fields(std::vector<Case*> cases, Backend& backend, Monitor& monitor) {
  const Request request{true, {}};
  while (!cases.empty()) {
    const KernelKey kernel = cases.back()->kernel;
    const auto alike = std::ranges::partition(cases, [&](const Case* job) { return job->kernel != kernel; });
    backend.run({alike, request, monitor});
    for (Case* job : alike) {
      if (job->outcome.figures.status == Status::unstable)
        job->outcome.fields.clear();  // It is no reference.
    }
    cases.erase(alike.begin(), alike.end());
  }
}

std::shared_ptr<const FineRuns::Answer> answer_from(const Case& fine, const Case& half) {
  return std::make_shared<const FineRuns::Answer>(
      solution_from_runs({*fine.problem, fine.outcome.fields}, {*half.problem, half.outcome.fields}),
      fine.outcome.figures.status);
}

class WithFineRuns final : public BackendWrapper {
 public:
  WithFineRuns(std::unique_ptr<Backend> inner, FineRuns& runs)
      : BackendWrapper(std::move(inner)), runs_(runs) {}

  void run(const Batch& batch) override {
    for (auto rest = batch.cases; !rest.empty();) {
      const auto answers = runs_.answers(rest, *inner_, batch.monitor);
      const auto cases = rest.first(answers.size());
      rest = rest.subspan(answers.size());
      for (std::size_t i = 0; i < cases.size(); ++i) {
        if (answers[i]) cases[i]->reference = {answers[i], &answers[i]->solution};
      }
      inner_->run({cases, batch.request, batch.monitor});
      for (std::size_t i = 0; i < cases.size(); ++i) {
        if (answers[i]) release(*cases[i], *answers[i]);
      }
    }
  }

 private:
  static void release(Case& job, const FineRuns::Answer& answer) {
    Outcome& outcome = job.outcome;
    outcome.reference = {answer.status, answer.solution.own_error};
    if (!outcome.fields.empty() && answer.solution.sample) {
      outcome.reference_values.resize(job.problem->variables.size() * job.problem->x.size());
      answer.solution.sample(outcome.figures.t_final, job.problem->x, outcome.reference_values.data());
    }
    job.reference.reset();
  }

  FineRuns& runs_;
};

}  // namespace

std::shared_ptr<FineRuns::Entry> FineRuns::entry_for(const CaseValues& values, std::size_t variables) {
  const ProblemCache::Identity identity = sweep_.identity(values);
  const std::scoped_lock lock(mutex_);
  if (const auto found = entries_.find(identity); found != entries_.end()) return found->second;
  // Cases in flight keep their own alive.
  if (bytes_ > most_bytes_in_memory) {
    entries_.clear();
    bytes_ = 0;
  }
  const auto entry = entries_[identity] = std::make_shared<Entry>();
  entry->index = values.index();
  bytes_ += entry->bytes = 1000 + sweep_.most_points() * static_cast<double>(sizeof(double) * variables);
  return entry;
}

std::vector<std::shared_ptr<const FineRuns::Answer>> FineRuns::answers(std::span<Case* const> cases,
                                                                       Backend& backend, Monitor& monitor) {
  CaseValues values(sweep_.sweep());
  std::vector<std::shared_ptr<Entry>> of_case;
  std::vector<std::shared_ptr<Entry>> distinct;
  double bytes = 0;
  for (const Case* job : cases) {
    if (bytes > most_bytes_in_batch) break;
    values.select(job->index);
    const auto& entry =
        of_case.emplace_back(job->has_fine_run ? entry_for(values, job->problem->variables.size()) : nullptr);
    if (!entry || std::find(distinct.rbegin(), distinct.rend(), entry) != distinct.rend()) continue;
    distinct.push_back(entry);
    bytes += 8 * entry->bytes;  // While it is made, its problem and a second run are held too.
  }
  make(distinct, backend, monitor);
  // Waits for the runs that other workers had begun, and takes over any that they gave up.
  for (const auto& entry : distinct) {
    std::unique_lock lock(entry->making, std::defer_lock);
    while (!lock.try_lock_for(std::chrono::milliseconds(50)) || !entry->answer) {
      if (lock.owns_lock()) lock.unlock();
      monitor.report(0);
      make({entry}, backend, monitor);
    }
  }
  std::vector<std::shared_ptr<const Answer>> found;
  found.reserve(of_case.size());
  for (const auto& entry : of_case) found.push_back(entry ? entry->answer : nullptr);
  return found;
}

/// Skips the runs that are made or being made. Long runs go one by one, so that other workers can take
/// some.
void FineRuns::make(const std::vector<std::shared_ptr<Entry>>& entries, Backend& backend, Monitor& monitor) {
  struct ClaimedRun {
    Entry* entry;
    std::unique_lock<std::timed_mutex> lock;
    Case fine, half;
  };
  std::vector<ClaimedRun> short_runs;
  for (const auto& entry : entries) {
    std::unique_lock lock(entry->making, std::try_to_lock);
    if (!lock.owns_lock() || entry->answer) continue;
    ClaimedRun run{entry.get(), std::move(lock), sweep_.make_case(entry->index, 1),
                   sweep_.make_case(entry->index, 2)};
    if (run.fine.expected_updates() < least_updates_on_disk) {
      short_runs.push_back(std::move(run));
      continue;
    }
    make_through_disk(run.fine, 1, backend, monitor);
    make_through_disk(run.half, 2, backend, monitor);
    entry->answer = answer_from(run.fine, run.half);
  }
  std::vector<Case*> cases;
  for (ClaimedRun& run : short_runs) cases.insert(cases.end(), {&run.fine, &run.half});
  solve_for_fields(cases, backend, monitor);
  for (ClaimedRun& run : short_runs) run.entry->answer = answer_from(run.fine, run.half);
}

/// An entry holds the fields, and last the status.
void FineRuns::make_through_disk(Case& job, double coarsening, Backend& backend, Monitor& monitor) {
  std::call_once(context_once_,
                 [this] { key_stem_ = fmt::format("{}\n{}\n", program_identity(), context_()); });
  CaseValues values(sweep_.sweep());
  values.select(job.index);
  const std::string key = fmt::format("{}{}{}\n", key_stem_, sweep_.description(values), coarsening);
  Outcome& outcome = job.outcome;
  bool is_solved = false;
  const auto solve = [&](const Path& /*scratch*/) {
    solve_for_fields({&job}, backend, monitor);
    is_solved = true;
    return std::string(bytes_in(outcome.fields)) + static_cast<char>(outcome.figures.status);
  };
  try {
    const std::string bytes = DiskCache("reference").get(key, solve).bytes;
    outcome.figures.status = static_cast<Status>(bytes.back());
    outcome.fields.resize(bytes.size() / sizeof(double));
    if (!outcome.fields.empty()) std::memcpy(outcome.fields.data(), bytes.data(), bytes.size() - 1);
  } catch (const RunError&) {
    if (!is_solved) throw;  // Otherwise the disk is full, and only later runs lose by it.
  }
}

std::unique_ptr<Backend> with_fine_runs(std::unique_ptr<Backend> inner, FineRuns& runs) {
  return std::make_unique<WithFineRuns>(std::move(inner), runs);
}

}  // namespace shocksweep
