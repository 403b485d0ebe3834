// The study of `shocksweep run`, and of `shocksweep tune`.
#pragma once

#include "engine/jit/own_headers.hpp"
#include "setup/readers/case_builder.hpp"
#include "study/checks/case_checks.hpp"
#include "study/checks/step_limit.hpp"
#include "study/fine_run/fine_runs.hpp"
#include "study/run/backends.hpp"
#include "study/run/duration.hpp"
#include "sweep/scheduler/study.hpp"

namespace shocksweep {

/// What a config may name. It is a base so that it is made before the config is read.
struct RunVocabulary {
  explicit RunVocabulary(OwnHeaders added);

  OwnHeaders headers;
  Catalog catalog;
  KeyTable keys;
};

class RunStudy final : private RunVocabulary, public Study {
 public:
  /// Throws InputError.
  explicit RunStudy(const Config& config, OwnHeaders added = {});

  [[nodiscard]] std::string command() const override { return sweep_.is_search() ? "tune" : "run"; }
  [[nodiscard]] Names usual_figures() const override;
  [[nodiscard]] std::uint64_t fingerprint() const override;
  [[nodiscard]] std::vector<Notice> closing_notices(const Totals& totals) const override {
    return checks_.closing(totals);
  }
  [[nodiscard]] std::vector<std::filesystem::path> input_files() const override;
  [[nodiscard]] std::string instability(std::int64_t index, double max_courant) const override;
  std::unique_ptr<Workload> make_workload(const Options& options) override;
  /// Those of this process. Throws InputError.
  [[nodiscard]] Backends make_backends(Options options) const;

  [[nodiscard]] const Request& request() const { return request_; }
  /// Those of the cases that were checked before the sweep.
  [[nodiscard]] const std::vector<KernelKey>& kernels() const { return kernels_; }
  [[nodiscard]] std::shared_ptr<const Problem> outline(CaseValues& values) const {
    return outline_problem(values, files_, catalog);
  }

  /// Estimates, with the runs of `reference`.
  [[nodiscard]] const CoreSeconds& core_seconds() const { return core_seconds_; }
  [[nodiscard]] double diffusion_updates() const { return diffusion_updates_; }
  /// Throws InputError if no case, or no run of `reference`, can end within its `max_steps`.
  void require_hope() const;

  /// Throws InputError unless the config is one for this command, "run" or "tune".
  void require_command(const std::string& name) const;

  /// Safe to call from several threads. Throws InputError.
  [[nodiscard]] std::vector<Case> make_cases(std::span<const std::int64_t> indices) const;
  /// For solved cases.
  [[nodiscard]] RowBlock make_rows(const std::vector<Case>& cases) const;

 private:
  Case make_case(CaseBuilder& builder, std::int64_t index, CaseValues& values) const;
  void spare_if_hopeless(Case& job) const;
  void take_stock(const Case& job, double weight);
  void take_stock_of_kernel(const Case& job);
  void check_reference_keys();
  [[nodiscard]] bool is_quicker_on_cpu(int threads) const;
  void add_columns();
  void add_figures(const Case& job, std::vector<double>& row) const;
  void add_failure(const Case& job, int cause, std::vector<double>& row) const;
  [[nodiscard]] std::vector<CaseArray> arrays_of(const Case& job) const;

  InputFiles files_;
  mutable ProblemCache problems_;
  Request request_;
  std::unique_ptr<FineSweep> fine_sweep_;  ///< With the next: null unless `reference` asks for runs.
  std::unique_ptr<FineRuns> fine_runs_;
  bool has_reference_ = sweep_.sets_under(reference_prefix);
  Slot reference_file_{sweep_, "reference.file"};
  CaseChecks checks_;
  StepLimitCheck step_limit_{"max_steps"}, fine_step_limit_{"reference.max_steps"};
  double effort_ = 0;
  double diffusion_updates_ = 0;
  CoreSeconds core_seconds_;
  bool has_stencils_ = false;
  bool has_flux_ = false;
  bool counts_fallbacks_ = sweep_.slot("fallback") >= 0;
  bool has_source_ = sweep_.sets_under("source.");
  bool has_diffusion_ = sweep_.sets_under("diffusion.") || sweep_.slot("viscosity") >= 0;
  std::vector<KernelKey> kernels_;
  Names fields_;
  Names system_variables_;  ///< Each has error columns of its own.
};

}  // namespace shocksweep
