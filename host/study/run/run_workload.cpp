#include "study/run/run_workload.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <numeric>

#include "base/util/resources.hpp"
#include "engine/cpu/simd_target.hpp"
#include "study/checks/setup_checks.hpp"
#include "study/run/compile_ahead.hpp"

namespace shocksweep {
namespace {

using Workers = std::vector<std::unique_ptr<Backend>>;

class RunWindow final : public Window {
 public:
  RunWindow(RunStudy& study, const Workers& workers, std::vector<Case> cases)
      : study_(study), workers_(workers), cases_(std::move(cases)) {
    std::vector<std::vector<Costed>> groups;
    for (Case& job : cases_) {
      const auto same = [&](const std::vector<Costed>& group) {
        return group.front().job->kernel == job.kernel;
      };
      const auto found = std::find_if(groups.rbegin(), groups.rend(), same);
      (found != groups.rend() ? *found : groups.emplace_back()).push_back({&job, job.effort()});
    }
    for (auto& group : groups) std::ranges::stable_sort(group, std::greater(), &Costed::cost);
    std::ranges::stable_sort(groups, std::greater(), [](const auto& group) { return group.front().cost; });
    for (const auto& group : groups) {
      for (const auto& [job, cost] : group) {
        order_.push_back(job);
        costs_.push_back(cost);
      }
      group_ends_.push_back(order_.size());
    }
  }

  std::optional<Slice> take(int worker) override {
    if (next_ == order_.size()) return std::nullopt;
    const std::size_t group_end = *std::ranges::upper_bound(group_ends_, next_);
    const BatchSize batch_size = workers_[worker]->batch_size(order_[next_]->kernel);
    // No worker takes so much of a small sweep that the others stand idle.
    const Sweep& sweep = study_.sweep();
    const std::size_t at_once = sweep.is_search() ? order_.size() : sweep.size();
    const std::size_t share = (at_once + workers_.size() - 1) / workers_.size();
    Slice slice{next_, next_};
    for (double cost = 0; slice.end < group_end; cost += costs_[slice.end++]) {
      const std::size_t count = slice.end - slice.begin;
      if (count % batch_size.granule == 0 && (cost >= batch_size.cell_updates || count >= share)) break;
    }
    next_ = slice.end;
    return slice;
  }

  void solve(int worker, Slice slice, Monitor& monitor) override {
    workers_[worker]->run(
        {std::span(order_).subspan(slice.begin, slice.end - slice.begin), study_.request(), monitor});
  }

  RowBlock rows() override {
    for (Case& job : cases_) {
      // It has run only for its snapshots, which must not show in its row.
      Figures& figures = job.outcome.figures;
      if (figures.reached_end() || figures.steps == 0 || !is_hopeless(job)) continue;
      figures = {};
      figures.status = Status::step_limit;
    }
    return study_.make_rows(cases_);
  }

 private:
  struct Costed {
    Case* job;
    double cost;
  };

  RunStudy& study_;
  const Workers& workers_;
  std::vector<Case> cases_;
  std::vector<Case*> order_;
  std::vector<double> costs_;
  std::vector<std::size_t> group_ends_;
  std::size_t next_ = 0;
};

class RunWorkload final : public Workload {
 public:
  RunWorkload(RunStudy& study, Backends backends) : study_(study), workers_(std::move(backends.workers)) {
    study.require_hope();
    warning = backends.warning;
    backend = backends.name;
    device = backends.device;
    const Estimate& estimate = study.estimate();
    const auto cases = static_cast<double>(study.sweep().size());
    const bool gpu = backend == "cuda";
    // Large enough to fill batches; small enough to bound memory and the work that a kill loses.
    const double updates = estimate.cell_updates + study.diffusion_updates();
    const double by_work = gpu ? infinity : std::max(1e9 * cases / (updates + 1), 64.0);
    const auto fitting = [&](double bytes) { return std::max(bytes / (estimate.held_bytes + 1), 1.0); };
    // A card needs a thousand cases from each of its streams; more only pay while they stay in the cache.
    const double by_memory = gpu ? std::min(fitting(256e6), std::max(fitting(8e6), 1024.0)) : fitting(24e6);
    // The text of rows takes more memory than their cases.
    const bool writes_rows = !study.sweep().options().flag("summary_only");
    const double most = gpu ? 4096 : static_cast<double>(cases_in_part) / (writes_rows ? 2 : 1);
    window_size_ = static_cast<std::int64_t>(std::min({by_work, by_memory, most}));
    // Idle lanes cost more than the memory of a few more cases.
    const int lanes = gpu ? 1 : simd_lanes(Precision::float64);
    if (lanes * estimate.held_bytes < 100e6) window_size_ = (window_size_ + lanes - 1) / lanes * lanes;
    if (window_size_ > 16) window_size_ -= window_size_ % (window_size_ > cases_in_part ? cases_in_part : 16);
    const auto threads = static_cast<double>(workers_.size());
    require_memory(
        std::min(threads, cases) * estimate.working_bytes +
            std::min((threads + 2) * static_cast<double>(window_size_), cases) * estimate.held_bytes,
        "its grids and saved fields", "use fewer threads, cells or snapshots");
  }

  void prepare(const std::function<void(const Notice&)>& tell) override {
    if (!warning.empty()) tell({Notice::Kind::setup, warning});
    const Compilations compilations = plan_compilations(study_.kernels(), workers_);
    if (const std::string advice = advice_on(compilations); !advice.empty())
      tell({Notice::Kind::cost, advice});
    if (takes_long(compilations)) {
      tell(
          {Notice::Kind::cost, fmt::format("the whole sweep is estimated to take {}, for {:.2g} cell updates",
                                           time_text(compilations), all_updates())});
    }
    compile_ahead(compilations, study_.kernels(), tell);
  }

  [[nodiscard]] std::string forecast() const override {
    const Compilations compilations = plan_compilations(study_.kernels(), workers_);
    std::string text;
    if (study_.diffusion_updates() > 0)
      text += fmt::format("estimated diffusion: {:.3g} more cell updates\n", study_.diffusion_updates());
    if (!compilations.kernels.empty()) {
      text += fmt::format("kernels to compile: {}, in an estimated {}\n", compilations.kernels.size(),
                          rough_duration(compilations.seconds));
    }
    if (const std::string advice = advice_on(compilations); !advice.empty()) text += "  " + advice + "\n";
    return text + fmt::format("estimated time: {}\n", time_text(compilations));
  }

  [[nodiscard]] int workers() const override { return static_cast<int>(workers_.size()); }
  [[nodiscard]] std::int64_t window_size() const override { return window_size_; }

  std::unique_ptr<Window> open(std::int64_t first, std::int64_t count) override {
    std::vector<std::int64_t> indices(count);
    std::iota(indices.begin(), indices.end(), first);
    return std::make_unique<RunWindow>(study_, workers_, study_.make_cases(indices));
  }

  /// Copies of the case fill the lanes or the card. The least of several times has the least noise.
  double seconds_for(std::int64_t index) override {
    constexpr double enough_seconds = 0.007;
    Backend& worker = *workers_.front();
    const Case job = study_.make_cases({&index, 1}).front();
    std::vector<Case> copies(worker.batch_size(job.kernel).granule, job);
    std::vector<Case*> pointers(copies.size());
    std::iota(pointers.begin(), pointers.end(), copies.data());
    Monitor monitor;
    const Request request;
    double least = infinity;
    double total = 0;
    for (int round = 0; total < enough_seconds; ++round) {
      const auto start = std::chrono::steady_clock::now();
      worker.run({pointers, request, monitor});
      const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      least = std::min(least, seconds);
      total += round == 0 && job.has_fine_run ? 0 : seconds;  // The first may have had to make that run.
    }
    return least / static_cast<double>(copies.size());
  }

 private:
  [[nodiscard]] double all_updates() const {
    return study_.estimate().cell_updates + study_.diffusion_updates();
  }

  [[nodiscard]] std::string advice_on(const Compilations& compilations) const {
    return compilations.kernels.size() > 1 ? advice_on_parameters(study_.sweep()) : "";
  }

  /// No GPU has been timed, so its work is given as that of one core.
  [[nodiscard]] double seconds(const Compilations& compilations) const {
    const CoreSeconds& work = study_.core_seconds();
    if (backend == "cuda") return compilations.seconds + work.on_threads(1);
    const int lanes_unused = backend == "reference" ? simd_lanes(Precision::float64) : 1;
    return compilations.seconds + lanes_unused * work.on_threads(workers());
  }

  [[nodiscard]] bool takes_long(const Compilations& compilations) const {
    constexpr double ten_minutes = 600;
    return seconds(compilations) > (backend == "cuda" ? 6 : 1) * ten_minutes;
  }

  [[nodiscard]] std::string time_text(const Compilations& compilations) const {
    return rough_duration(seconds(compilations)) +
           (backend == "cuda" ? " on one CPU core (there is no estimate for a GPU)" : "");
  }

  RunStudy& study_;
  Workers workers_;
  std::int64_t window_size_;
};

}  // namespace

std::unique_ptr<Workload> make_run_workload(RunStudy& study, Backends backends) {
  return std::make_unique<RunWorkload>(study, std::move(backends));
}

}  // namespace shocksweep
