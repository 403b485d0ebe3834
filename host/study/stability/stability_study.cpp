#include "study/stability/stability_study.hpp"

#include <algorithm>

#include "input/config/case_sample.hpp"
#include "setup/keys/run_keys.hpp"
#include "study/stability/analysis.hpp"

namespace shocksweep {
namespace {

using Kind = Column::Kind;
using Role = Column::Role;
using Goal = Column::Goal;

class StabilityWindow final : public Window {
 public:
  StabilityWindow(const Study& study, StabilityAnalysis& analysis, std::int64_t first, std::size_t count)
      : study_(study), analysis_(analysis), first_(first), results_(count) {}

  std::optional<Slice> take(int /*worker*/) override {
    constexpr std::size_t cases_in_slice = 8;
    if (next_ == results_.size()) return std::nullopt;
    const std::size_t begin = std::exchange(next_, std::min(next_ + cases_in_slice, results_.size()));
    return Slice{begin, next_};
  }

  void solve(int /*worker*/, Slice slice, Monitor& monitor) override {
    CaseValues values(study_.sweep());
    for (std::size_t i = slice.begin; i < slice.end; ++i) {
      values.select(index(i));
      in_case(index(i), values, [&] { results_[i] = analysis_.analyse(read_stability_case(values)); });
      monitor.report(0);
    }
  }

  RowBlock rows() override {
    RowBlock block;
    block.width = study_.columns().size();
    block.totals.cases = std::ssize(results_);
    CaseValues values(study_.sweep());
    for (std::size_t i = 0; i < results_.size(); ++i) {
      values.select(index(i));
      study_.start_row(index(i), values, block.values);
      for (const Column& column : study_.columns()) {
        if (column.role < Role::status) continue;
        const auto found = results_[i].figures.find(column.name);
        block.values.push_back(
            found != results_[i].figures.end() && std::isfinite(found->second) ? found->second : missing);
      }
      block.arrays.push_back(std::move(results_[i].arrays));
    }
    return block;
  }

 private:
  [[nodiscard]] std::int64_t index(std::size_t i) const { return first_ + static_cast<std::int64_t>(i); }

  const Study& study_;
  StabilityAnalysis& analysis_;
  std::int64_t first_;
  std::vector<StabilityResult> results_;
  std::size_t next_ = 0;
};

class StabilityWorkload final : public Workload {
 public:
  StabilityWorkload(const Study& study, int threads) : study_(study), threads_(threads) {
    backend = "cpu";
    device = fmt::format("{} thread{}", threads, threads == 1 ? "" : "s");
  }

  [[nodiscard]] int workers() const override { return threads_; }
  [[nodiscard]] std::int64_t window_size() const override {
    return study_.estimate().array_values > 0 ? 16 : 256;
  }
  std::unique_ptr<Window> open(std::int64_t first, std::int64_t count) override {
    return std::make_unique<StabilityWindow>(study_, analysis_, first, count);
  }

 private:
  const Study& study_;
  int threads_;
  StabilityAnalysis analysis_;
};

class StabilityStudy final : public Study {
 public:
  explicit StabilityStudy(const Config& config) : Study(stability_keys(), config) {
    visit_sample(sweep_, [this](CaseValues& values, double weight) {
      const StabilityCase job = read_stability_case(values);
      (job.internal_boundary ? boundary_ : von_neumann_) = true;
      point_ = point_ || !std::isnan(job.internal_boundary ? job.theta : job.courant);
      nonlinear_ = nonlinear_ || job.is_nonlinear() || job.stencil == nullptr;
      wave_ = wave_ || !std::isnan(job.wave_number);
      estimate_.array_values += 4 * weight * job.wave_numbers;
    });
    if (estimate_.array_values == 0 && !sweep_.options().numbers_of("wave_numbers").empty()) {
      reject("no case of this sweep uses \"wave_numbers\"; it needs \"von-neumann\" and \"courant\"");
    }
    add_columns();
  }

  [[nodiscard]] std::string command() const override { return "stability"; }

  [[nodiscard]] Names usual_figures() const override {
    return {"linearised",        "max_courant",     "bounded_at_limit", "order",
            "dissipation_order", "theta_min",       "theta_max",        "verdict",
            "unstable_modes",    "spectral_radius", "amplitude_error",  "phase_error"};
  }

  std::unique_ptr<Workload> make_workload(const Options& options) override {
    return std::make_unique<StabilityWorkload>(*this, thread_count(options.threads));
  }

 private:
  void add_columns() {
    const auto add = [this](bool wanted, const char* name, Kind kind, Goal goal = Goal::none,
                            const Names& labels = {}) {
      if (wanted) columns_.push_back({name, kind, Role::figure, goal, labels});
    };
    columns_.push_back(
        {"status", Kind::label, Role::status, Goal::none, {"ok", "von-neumann-unstable", "not-dissipative"}});
    add(nonlinear_, "linearised", Kind::flag);
    add(von_neumann_, "max_courant", Kind::real, Goal::greatest);
    add(von_neumann_, "bounded_at_limit", Kind::flag);
    add(von_neumann_, "order", Kind::integer);
    add(von_neumann_, "dissipation_order", Kind::integer);
    add(von_neumann_, "damps_all_waves", Kind::flag);
    add(boundary_, "theta_min", Kind::real);
    add(boundary_, "theta_max", Kind::real);
    add(point_, "stable", Kind::flag);
    add(point_, "verdict", Kind::label, Goal::none, {"stable", "marginal", "unstable"});
    add(point_ && boundary_, "unstable_modes", Kind::integer);
    add(point_, "spectral_radius", Kind::real);
    add(wave_, "amplitude_error", Kind::real, Goal::nearest_zero);
    add(wave_, "phase_error", Kind::real, Goal::nearest_zero);
  }

  bool von_neumann_ = false;
  bool boundary_ = false;
  bool point_ = false;
  bool wave_ = false;
  bool nonlinear_ = false;
};

}  // namespace

std::unique_ptr<Study> make_stability_study(const Config& config) {
  return std::make_unique<StabilityStudy>(config);
}

}  // namespace shocksweep
