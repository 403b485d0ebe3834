#include "study/run/run_study.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "base/util/hash.hpp"
#include "engine/backend/balance.hpp"
#include "engine/cpu/cpu_backend.hpp"
#include "engine/cpu/simd_target.hpp"
#include "engine/stencil/stencil_backend.hpp"
#include "input/config/case_sample.hpp"
#include "setup/keys/run_keys.hpp"
#include "setup/readers/output_request.hpp"
#include "setup/readers/problem_readers.hpp"
#include "study/run/run_workload.hpp"
#include "sweep/scheduler/scheduler.hpp"
#include "sweep/tune/objective.hpp"

namespace shocksweep {
RunVocabulary::RunVocabulary(OwnHeaders added)
    : headers(std::move(added)), catalog(headers.entries), keys(run_keys(catalog)) {}

RunStudy::RunStudy(const Config& config, OwnHeaders added)
    : RunVocabulary(std::move(added)),
      Study(keys, config),
      files_(sweep_, config),
      problems_(sweep_, files_, catalog),
      request_(read_request(sweep_)),
      checks_(sweep_) {
  check_reference_keys();
  if (sweep_.slot("reference.cells") >= 0 || sweep_.slot("reference.dx") >= 0) {
    fine_sweep_ = std::make_unique<FineSweep>(sweep_, files_, catalog);
    fine_runs_ = std::make_unique<FineRuns>(
        *fine_sweep_, [this] { return fmt::format("{} {}", files_.digest(), hash_text(headers.text)); });
  }
  const Objective objective(sweep_);
  CaseBuilder builder(sweep_, problems_);
  // As if no two cases shared a run.
  double fine_updates = 0;
  CoreSeconds fine_seconds;
  visit_sample(sweep_, [&](CaseValues& values, double weight) {
    Case job = make_case(builder, 0, values);
    step_limit_.add(job, values);
    spare_if_hopeless(job);
    take_stock(job, weight);
    checks_.before(job, values, notices_);
    for (const int slot : objective.parameter_slots()) values.read(slot);
    if (!job.has_fine_run) return;
    const Case fine = fine_sweep_->check(values);
    take_stock_of_kernel(fine);
    fine_step_limit_.add(fine, values);
    constexpr double with_half_grid = 1.25;  // That second run tells the reference's own error.
    fine_updates += weight * with_half_grid * fine.problem->extent.points * fine.expected_steps();
    fine_seconds.add(fine, weight * with_half_grid);
  });
  if (fine_sweep_) {
    estimate_.fine_runs = fine_sweep_->count();
    const double runs_for_case = estimate_.fine_runs / static_cast<double>(sweep_.size());
    estimate_.cell_updates += fine_updates * runs_for_case;
    core_seconds_.sum += fine_seconds.sum * runs_for_case;
    core_seconds_.longest += fine_seconds.longest;
  }
  step_limit_.warn(notices_);
  fine_step_limit_.warn(notices_);
  for (const std::string& key : flux_list_keys) {
    if (!has_flux_ && !sweep_.options().names_of(key).empty())
      reject("no case of this sweep uses \"{}\", which is for a system in \"flux\"", key);
  }
  add_columns();
}

void RunStudy::check_reference_keys() {
  const auto is_set = [this](const char* key) { return sweep_.slot(key) >= 0; };
  if (has_reference_ && !is_set("reference.cells") && !is_set("reference.dx") && !is_set("reference.file"))
    reject("\"reference\" needs \"cells\" or \"dx\" for a fine run, or \"file\"");
  if (is_set("reference.file") && !sweep_.is_swept("reference.file") &&
      (sweep_.is_swept("t_end") || sweep_.is_swept("problem"))) {
    notices_.push_back({Notice::Kind::setup, fmt::format("\"{}\" varies, but all cases are measured against "
                                                         "one \"reference.file\"; pair them in \"cases\"",
                                                         sweep_.is_swept("t_end") ? "t_end" : "problem")});
  }
}

void RunStudy::require_command(const std::string& name) const {
  if (name == command()) return;
  if (name == "run")
    reject("\"{}\" is to be searched for, which `tune` does; `run` needs values", sweep_.unknowns()[0]->name);
  reject("there is nothing to search for: give a number as {{\"search\": [low, high]}}, and \"minimize\"");
}

std::string RunStudy::instability(std::int64_t index, double max_courant) const {
  Case job = make_cases({&index, 1}).front();
  job.outcome.figures.max_courant = max_courant;
  return checks_.instability(job);
}

Case RunStudy::make_case(CaseBuilder& builder, std::int64_t index, CaseValues& values) const {
  Case job = builder.build(index, values);
  const Numbers& times = request_.snapshot_times;
  if (!times.empty() && times.back() > job.settings.t_end) {
    reject("\"snapshots\" has the time {}, after \"t_end\" {}", times.back(), job.settings.t_end);
  }
  job.has_fine_run = fine_sweep_ && fine_sweep_->is_wanted(values);
  if (job.has_fine_run || values.has(reference_file_)) {
    if (job.stencil) reject("a linear stencil cannot be measured against a \"reference\"; give \"exact\"");
    if (job.settings.skip_last_step)
      reject("a \"reference\" is the solution at \"t_end\", which \"last_step\": \"skip\" may not reach");
  }
  return job;
}

void RunStudy::require_hope() const {
  step_limit_.require_hope();
  fine_step_limit_.require_hope();
}

/// It then ends as `step-limit` at once. One with snapshots to take runs for those alone.
void RunStudy::spare_if_hopeless(Case& job) const {
  if (request_.snapshot_times.empty() && is_hopeless(job)) job.settings.max_steps = 0;
}

void RunStudy::take_stock_of_kernel(const Case& job) {
  const Problem& problem = *job.problem;
  estimate_.working_bytes = std::max(estimate_.working_bytes, 2 * bytes_of(problem));
  if (problem.physics) {
    const auto reals = static_cast<double>(balance_shape(job.kernel).total_size(request_.states()));
    estimate_.working_bytes = std::max(estimate_.working_bytes, 8 * simd_lanes(Precision::float64) * reals);
  }
  if (!job.stencil && std::find(kernels_.rbegin(), kernels_.rend(), job.kernel) == kernels_.rend())
    kernels_.push_back(job.kernel);
}

void RunStudy::take_stock(const Case& job, double weight) {
  const Problem& problem = *job.problem;
  const double points = problem.extent.points;
  const double values = points * static_cast<double>(problem.fields.size());
  const double saved = request_.fields ? points + 2 * values : 0;
  const double snapshots = static_cast<double>(request_.snapshot_points(problem.x.size()) *
                                               problem.fields.size() * request_.snapshot_times.size());
  constexpr double bytes_in_flight = 40;  // A saved value is held as a number and as text.
  estimate_.cell_updates += weight * points * job.expected_steps();
  diffusion_updates_ += weight * points * job.expected_steps() * job.expected_work().diffusion_stages;
  effort_ += weight * job.effort();
  core_seconds_.add(job, weight);
  has_flux_ = has_flux_ || problem.entry().is_from_config;
  has_stencils_ = has_stencils_ || job.stencil;
  estimate_.array_values += weight * saved;
  estimate_.snapshot_values += weight * snapshots;
  estimate_.most_points = std::max(estimate_.most_points, problem.extent.points);
  estimate_.held_bytes = std::max(estimate_.held_bytes, (problems_.varies() ? bytes_of(problem) : 0) +
                                                            bytes_in_flight * saved + 16 * snapshots);
  take_stock_of_kernel(job);
  if (has_pdebench_layout(sweep_)) pdebench_names(problem);
  for (const std::string& name : problem.fields) {
    if (index_of(fields_, name) < 0) fields_.push_back(name);
  }
  for (const std::string& name : problem.variables) {
    if (!job.kernel.layout.scalar && index_of(system_variables_, name) < 0) system_variables_.push_back(name);
  }
}

std::vector<Case> RunStudy::make_cases(std::span<const std::int64_t> indices) const {
  CaseBuilder builder(sweep_, problems_);
  CaseValues values(sweep_);
  std::vector<Case> cases;
  cases.reserve(indices.size());
  for (const std::int64_t index : indices) {
    values.select(index);
    in_case(index, values, [&] { cases.push_back(make_case(builder, index, values)); });
    spare_if_hopeless(cases.back());
  }
  return cases;
}

std::vector<std::filesystem::path> RunStudy::input_files() const {
  std::vector<std::filesystem::path> paths = files_.paths();
  paths.push_back(sweep_.cases_file());
  paths.insert(paths.end(), headers.paths.begin(), headers.paths.end());
  return paths;
}

std::uint64_t RunStudy::fingerprint() const { return hash_text(headers.text, files_.fingerprint()); }

std::unique_ptr<Workload> RunStudy::make_workload(const Options& options) {
  return make_run_workload(*this, make_backends(options));
}

/// The figures are estimates, chosen to err towards the GPU.
bool RunStudy::is_quicker_on_cpu(int threads) const {
  constexpr double effort_while_gpu_starts = 1e8;  // Of one core.
  constexpr double points_to_match_a_core = 2000;  // With fewer at once, most of a card is idle.
  const double points = static_cast<double>(sweep_.size()) * estimate_.most_points;
  const double busy_threads = std::min(static_cast<double>(threads), static_cast<double>(sweep_.size()));
  const bool is_small =
      effort_ < busy_threads * effort_while_gpu_starts || points < busy_threads * points_to_match_a_core;
  return is_small && !fine_sweep_ && has_vector_kernels(kernels_);
}

Backends RunStudy::make_backends(Options options) const {
  if (has_stencils_ && options.backend == "cuda")
    reject("a linear stencil runs on the CPU only; drop --backend cuda");
  if (has_stencils_ && options.backend == "auto") options.backend = "cpu";
  if (options.backend == "auto" && is_quicker_on_cpu(thread_count(options.threads))) options.backend = "cpu";
  Backends backends = choose_backends(options, kernels_);
  for (auto& worker : backends.workers) {
    if (has_stencils_) worker = with_stencils(std::move(worker));
    if (fine_runs_) worker = with_fine_runs(std::move(worker), *fine_runs_);
  }
  return backends;
}

}  // namespace shocksweep
