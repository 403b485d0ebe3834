#include "sweep/execute/execute.hpp"

#include <chrono>

#include "base/util/fail.hpp"
#include "sweep/execute/summary.hpp"
#include "sweep/summary/reduction.hpp"
#include "sweep/tune/search.hpp"

namespace shocksweep {
namespace {

class Execution final : public RowSink {
 public:
  Execution(Study& study, Workload& workload, Destination& destination, const Options& options)
      : study_(study), workload_(workload), destination_(destination), options_(options), summary_(study) {}

  Json run() {
    if (const Json saved = destination_.begin(); !saved.is_null()) {
      summary_.restore(saved.at("summary"));
      earlier_seconds_ = saved.at("seconds");
    }
    first_ = saved_cases_ = done_ = summary_.totals().cases;
    for (const Notice& notice : study_.notices()) tell(options_, notice);
    Search* search = summary_.search();
    Json answers;
    try {
      while (done_ < study_.sweep().size()) {
        tick_if_due();
        schedule(workload_, done_, search == nullptr ? study_.sweep().size() : search->release_cases(), *this,
                 monitor_, [this] { tick(); });
      }
      answers = summary_.report();
      if (answers.contains("work_precision"))
        add_costs(answers["work_precision"], workload_, [this] { tick_if_due(); });
    } catch (const InputError&) {
      throw;  // The config must change, so there will be nothing to resume.
    } catch (...) {
      keep_finished_rows();
      throw;
    }
    if (saved_cases_ > 0) checkpoint();
    Json document = overview(answers);
    destination_.finish(document);
    for (const Notice& notice : study_.closing_notices(summary_.totals())) tell(options_, notice);
    if (search != nullptr) {
      for (const Notice& notice : search->closing_notices()) tell(options_, notice);
    }
    return document;
  }

  void prepare(RowBlock& block) const override {
    destination_.prepare(block);
    summary_.prepare(block);
  }

  void commit(RowBlock& block) override {
    const std::scoped_lock lock(mutex_);
    destination_.commit(block);
    summary_.add(block);
    done_ = summary_.totals().cases;
  }

 private:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  /// For between pieces of work that may each be too short for the scheduler to tick.
  void tick_if_due() {
    constexpr double period = 0.05;
    if (seconds() - last_tick_ >= period) tick();
    monitor_.report(0);
  }

  void tick() {
    last_tick_ = seconds();
    const auto cases = static_cast<double>(study_.sweep().size());
    const double left = std::max(cases - static_cast<double>(first_), 1.0);
    const auto updates = static_cast<double>(monitor_.cell_updates);
    // Rows arrive a window at a time, so the count of cell updates interpolates between them.
    const double by_rows = static_cast<double>(done_ - first_) / left;
    const double by_work = updates / (study_.estimate().cell_updates * left / cases + 1);
    const double in_flight = static_cast<double>(workload_.window_size() * (workload_.workers() + 2)) / left;
    const double fraction = std::max(by_rows, std::min({by_work, by_rows + in_flight, 0.99}));
    if (options_.progress &&
        !options_.progress({done_, study_.sweep().size(), fraction, seconds(), updates})) {
      monitor_.stop = true;
    }
    if (seconds() < next_checkpoint_ || monitor_.stop) return;
    checkpoint();
    next_checkpoint_ = seconds() + std::max(checkpoint_period, 200 * saving_seconds_);
  }

  void checkpoint() {
    if (!destination_.resumable() || done_ == saved_cases_) return;
    std::unique_lock lock(mutex_);
    const double began = seconds();
    const auto write =
        destination_.checkpoint({{"summary", summary_.save()}, {"seconds", earlier_seconds_ + began}});
    const std::int64_t cases = done_;
    lock.unlock();
    saving_seconds_ = seconds() - began;
    write();
    saved_cases_ = cases;
  }

  void keep_finished_rows() {
    try {
      checkpoint();
    } catch (const RunError& error) {
      tell(options_, {Notice::Kind::setup,
                      fmt::format("the latest rows could not be kept ({}); an earlier checkpoint stands",
                                  error.what())});
    }
  }

  [[nodiscard]] Json overview(const Json& answers) const {
    Json document = results_preamble(study_);
    document.update(answers);
    document["goals"] = Json::object();
    for (const Column& column : study_.columns()) {
      if (column.goal != Column::Goal::none)
        document["goals"][column.name] = goal_names()[static_cast<int>(column.goal)];
    }
    const Totals& totals = summary_.totals();
    document["run"] = {{"command", study_.command()},
                       {"version", version()},
                       {"backend", workload_.backend},
                       {"device", workload_.device},
                       {"seconds", earlier_seconds_ + seconds()},
                       {"cases", totals.cases},
                       {"cell_updates", static_cast<std::uint64_t>(totals.cell_updates)},
                       {"fingerprint", fingerprint_text(study_)}};
    return document;
  }

  static constexpr double checkpoint_period = 0.2;

  Study& study_;
  Workload& workload_;
  Destination& destination_;
  const Options& options_;
  Summary summary_;
  Monitor monitor_;
  std::mutex mutex_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::int64_t first_ = 0;
  std::int64_t saved_cases_ = 0;
  std::atomic<std::int64_t> done_ = 0;
  double earlier_seconds_ = 0;
  double last_tick_ = 0;
  double next_checkpoint_ = checkpoint_period;
  double saving_seconds_ = 0;
};

}  // namespace

void tell(const Options& options, const Notice& notice) {
  if (options.warn && notice.is_warning()) options.warn(notice.text);
  if (options.notify) options.notify(notice);
}

Json execute(Study& study, Workload& workload, Destination& destination, const Options& options) {
  return Execution(study, workload, destination, options).run();
}

Json results_preamble(const Study& study) {
  return {{"format", "shocksweep-results"},
          {"format_version", results_format_version},
          {"config", Json::parse(study.sweep().echo())}};
}

std::string fingerprint_text(const Study& study) { return fmt::format("{:016x}", study.fingerprint()); }

}  // namespace shocksweep
