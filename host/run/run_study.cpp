#include "run/run_study.hpp"

#include <algorithm>
#include <array>

#include "backend/balance.hpp"
#include "config/case_sample.hpp"
#include "cpu/cpu_backend.hpp"
#include "cpu/simd_target.hpp"
#include "run/equation_keys.hpp"
#include "run/failure.hpp"
#include "run/output_request.hpp"
#include "run/run_keys.hpp"
#include "run/run_workload.hpp"
#include "scheduler/scheduler.hpp"
#include "stencil/stencil_run.hpp"
#include "tune/objective.hpp"
#include "util/fail.hpp"
#include "util/hash.hpp"

namespace shocksweep {
namespace {

using Kind = Column::Kind;
using Role = Column::Role;
using Goal = Column::Goal;

struct FigureColumn {
  const char* name;
  double Figures::* value;
  Goal goal;
  Kind kind = Kind::real;
};

constexpr std::array clock_figures{
    FigureColumn{"t_final", &Figures::t_final, Goal::none},
    FigureColumn{"max_courant", &Figures::max_courant, Goal::none},
};
constexpr std::array shape_figures{
    FigureColumn{"probe_value", &Figures::probe_value, Goal::none},
    FigureColumn{"probe_error", &Figures::probe_error, Goal::least},
    FigureColumn{"mean_overshoot", &Figures::mean_overshoot, Goal::least},
    FigureColumn{"mean_perturbed", &Figures::mean_perturbed, Goal::least},
    FigureColumn{"shock_location", &Figures::shock_location, Goal::none},
    FigureColumn{"shock_error_cells", &Figures::shock_error_cells, Goal::nearest_zero},
    FigureColumn{"shock_width", &Figures::shock_width, Goal::least, Kind::integer},
    FigureColumn{"total_variation", &Figures::total_variation, Goal::least},
    FigureColumn{"mass_defect", &Figures::mass_defect, Goal::nearest_zero},
};

/// Splits [name][point] values, or `times` of them, into an array for each name.
void add_arrays(const char* group, const Names& names, std::size_t points, const Numbers& values,
                std::size_t times, std::vector<CaseArray>& arrays) {
  const std::size_t variables = names.size();
  for (std::size_t k = 0; k < variables; ++k) {
    Numbers& array = arrays.emplace_back(group, names[k], Numbers(times * points, missing)).values;
    for (std::size_t time = 0; time < values.size() / (variables * points); ++time) {
      std::copy_n(&values[(time * variables + k) * points], points, &array[time * points]);
    }
  }
}

}  // namespace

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
  double fine_updates = 0;  // As if no two cases shared a run.
  visit_sample(sweep_, [&](CaseValues& values, double weight) {
    const Case job = make_case(builder, 0, values);
    take_stock(job, weight);
    checks_.before(job, values, notices_);
    for (const int slot : objective.parameter_slots()) values.read(slot);
    if (!job.has_fine_run) return;
    const Case fine = fine_sweep_->check(values);
    take_stock_of_kernel(fine);
    fine_updates += weight * 1.25 * fine.problem->extent.points * fine.expected_steps();
  });
  if (fine_sweep_) {
    estimate_.fine_runs = fine_sweep_->count();
    estimate_.cell_updates += fine_updates * estimate_.fine_runs / static_cast<double>(sweep_.size());
  }
  for (const std::string& key : flux_list_keys) {
    if (!has_flux_ && !sweep_.options().names_of(key).empty())
      reject("no case of this sweep uses \"{}\", which is for a system in \"flux\"", key);
  }
  add_columns();
}

void RunStudy::check_reference_keys() {
  const auto is_set = [this](const char* key) { return sweep_.slot(key) >= 0; };
  const auto varies = [&](const char* key) {
    return is_set(key) && sweep_.settings()[sweep_.slot(key)].swept();
  };
  if (has_reference_ && !is_set("reference.cells") && !is_set("reference.dx") && !is_set("reference.file"))
    reject("\"reference\" needs \"cells\" or \"dx\" for a fine run, or \"file\"");
  if (is_set("reference.file") && !varies("reference.file") && (varies("t_end") || varies("problem"))) {
    notices_.push_back({Notice::Kind::setup, fmt::format("\"{}\" varies, but all cases are measured against "
                                                         "one \"reference.file\"; pair them in \"cases\"",
                                                         varies("t_end") ? "t_end" : "problem")});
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

void RunStudy::take_stock_of_kernel(const Case& job) {
  const Problem& problem = *job.problem;
  estimate_.working_bytes = std::max(estimate_.working_bytes, 2 * bytes_of(problem));
  if (problem.physics) {
    const BalanceShape shape = balance_shape(job.kernel);
    const auto reals = static_cast<double>(shape.given_size() + shape.state_size() + shape.work_size());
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
  effort_ += weight * job.effort();
  has_flux_ = has_flux_ || problem.entry().description.name == "flux";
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

void RunStudy::add_columns() {
  columns_.push_back({"cells", Kind::integer, Role::grid});
  columns_.push_back({"dx", Kind::real, Role::grid});
  columns_.push_back({"status", Kind::label, Role::status, Goal::none, status_names()});
  columns_.push_back({"steps", Kind::integer});
  const auto add = [this](const auto& figures) {
    for (const FigureColumn& figure : figures)
      columns_.push_back({figure.name, figure.kind, Role::figure, figure.goal});
  };
  const auto add_errors = [this](const std::string& suffix) {
    for (const std::string norm : {"error_l1", "error_l2", "error_linf"}) {
      columns_.push_back({norm + suffix, Kind::real, Role::figure, Goal::least});
    }
  };
  add(clock_figures);
  add_errors("");
  for (const std::string& variable : system_variables_) add_errors("." + variable);
  add(shape_figures);
  if (has_reference_) columns_.push_back({"reference_error", Kind::real, Role::figure, Goal::none});
  if (counts_fallbacks_) columns_.push_back({"fallback_faces", Kind::integer, Role::figure, Goal::least});
  if (has_source_) columns_.push_back({"source_stiffness", Kind::real, Role::figure, Goal::none});
  if (has_diffusion_) columns_.push_back({"diffusion_evaluations", Kind::integer, Role::figure, Goal::none});
  columns_.push_back({"failure_x", Kind::real, Role::failure});
  columns_.push_back({"failure_variable", Kind::label, Role::failure, Goal::none, fields_});
  columns_.push_back({"failure_cause", Kind::label, Role::failure, Goal::none, failure_cause_names()});
}

void RunStudy::add_figures(const Case& job, std::vector<double>& row) const {
  const Figures none;
  const Figures& all = job.outcome.figures;
  const Figures& figures = all.status == Status::ok ? all : none;
  row.insert(row.end(), {static_cast<double>(job.problem->grid.cells), job.problem->grid.dx,
                         static_cast<double>(all.status), static_cast<double>(all.steps)});
  const auto add_errors = [&](int variable) {
    const ErrorNorms& norms = variable < 0 ? none.errors[0] : figures.errors[variable];
    row.insert(row.end(), {norms.l1, norms.l2, norms.linf});
  };
  for (const FigureColumn& figure : clock_figures) row.push_back(figures.*figure.value);
  add_errors(0);
  for (const std::string& variable : system_variables_)
    add_errors(index_of(job.problem->variables, variable));
  for (const FigureColumn& figure : shape_figures) row.push_back(figures.*figure.value);
  if (has_reference_) row.push_back(all.status == Status::ok ? job.reference_error() : missing);
  if (counts_fallbacks_) row.push_back(figures.fallback_faces);
  if (has_source_) row.push_back(figures.source_stiffness);
  if (has_diffusion_) row.push_back(figures.diffusion_evaluations);
}

void RunStudy::add_failure(const Case& job, int cause, std::vector<double>& row) const {
  if (columns_.back().role != Role::failure) return;
  const Figures& figures = job.outcome.figures;
  const bool located = figures.failed_point >= 0;
  const int variable = located ? index_of(fields_, job.problem->fields[figures.failed_variable]) : -1;
  row.insert(row.end(), {located ? job.problem->x[figures.failed_point] : missing,
                         variable < 0 ? missing : variable, cause < 0 ? missing : cause});
}

std::vector<CaseArray> RunStudy::arrays_of(const Case& job) const {
  const Problem& problem = *job.problem;
  const Outcome& outcome = job.outcome;
  std::vector<CaseArray> arrays{{"", "x", problem.x}};
  if (!outcome.fields.empty()) {
    add_arrays("fields", problem.fields, problem.x.size(), outcome.fields, 1, arrays);
    if (const Numbers values = exact_values(job); !values.empty())
      add_arrays("exact", problem.variables, problem.x.size(), values, 1, arrays);
  }
  if (request_.legs() > 1)
    add_arrays("snapshots", problem.fields, request_.snapshot_points(problem.x.size()), outcome.snapshots,
               request_.legs() - 1, arrays);
  return arrays;
}

std::vector<Case> RunStudy::make_cases(std::span<const std::int64_t> indices) const {
  CaseBuilder builder(sweep_, problems_);
  CaseValues values(sweep_);
  std::vector<Case> cases;
  cases.reserve(indices.size());
  for (const std::int64_t index : indices) {
    values.select(index);
    in_case(index, values, [&] { cases.push_back(make_case(builder, index, values)); });
  }
  return cases;
}

RowBlock RunStudy::make_rows(const std::vector<Case>& cases) const {
  RowBlock block;
  block.width = columns_.size();
  block.values.reserve(block.width * cases.size());
  block.totals.cases = std::ssize(cases);
  CaseValues values(sweep_);
  for (const Case& job : cases) {
    values.select(job.index);
    start_row(job.index, values, block.values);
    add_figures(job, block.values);
    add_failure(job, checks_.after(job, block.totals), block.values);
    if (request_.fields || request_.legs() > 1) block.arrays.push_back(arrays_of(job));
    block.totals.cell_updates += static_cast<double>(job.outcome.figures.steps * job.problem->extent.points);
  }
  return block;
}

std::vector<std::filesystem::path> RunStudy::input_files() const {
  std::vector<std::filesystem::path> paths = files_.paths();
  paths.push_back(sweep_.cases_file());
  paths.insert(paths.end(), headers.paths.begin(), headers.paths.end());
  return paths;
}

std::uint64_t RunStudy::fingerprint() const { return hash_text(headers.text, files_.fingerprint()); }

Names RunStudy::usual_figures() const {
  return {"steps",       "error_l1",        "error_linf",    "mean_overshoot", "shock_error_cells",
          "shock_width", "total_variation", "fallback_faces"};
}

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
