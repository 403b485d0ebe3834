// Runs a batch with a different case in each SIMD lane.
#pragma once

#include "backend/measure.hpp"
#include "cpu/shared_opening.hpp"

namespace shocksweep {

template <class Real>
class CasesInLanes {
 public:
  CasesInLanes(const Batch& batch, Measurer& measurer)
      : batch_(batch),
        measurer_(measurer),
        grid_(batch.kernel(), may_skip_ends(batch)),
        lanes_(grid_.lanes) {}

  /// One function takes every step, with no calls to pay for; a case's start and end stay out of it.
  [[gnu::flatten]] void run() {
    constexpr std::int64_t updates_between_reports = 1 << 20;
    while (const int busy = plan_all()) {
      step();
      updates_ += std::int64_t{busy} * grid_.points;
      if (updates_ > updates_between_reports) batch_.monitor.report(std::exchange(updates_, 0));
    }
    batch_.monitor.report(updates_);
  }

 private:
  struct Lane {
    Case* job = nullptr;
    Clock clock;
    int leg = 0;
    double stop = 0;
  };

  /// A switch that is on where nothing jumps must be counted there too.
  static bool may_skip_ends(const Batch& batch) {
    return schemes()[batch.kernel().scheme].fields == 1 &&
           std::ranges::all_of(batch.cases,
                               [](const Case* job) { return Real(job->settings.threshold) > 0; });
  }

  /// Plans a step in every lane, and replaces cases that end. Returns the number of busy lanes.
  int plan_all() {
    int busy = 0;
    for (int i = 0; i < grid_.lanes; ++i) busy += plan(i) ? 1 : 0;
    if (busy == grid_.lanes || next_ == batch_.cases.size() || !worth_refilling()) return busy;
    for (int i = 0; i < grid_.lanes; ++i) {
      while (lanes_[i].job == nullptr && next_ < batch_.cases.size()) {
        admit_next(i);
        busy += plan(i) ? 1 : 0;
      }
    }
    return busy;
  }

  /// Cases that start together keep their shocks at nearly the same points, which is faster. So an
  /// idle lane waits for the others if they are all about to end.
  [[nodiscard]] bool worth_refilling() const {
    const auto idle = [](const Lane& lane) { return lane.job == nullptr; };
    const auto far_from_end = [](const Lane& lane) {
      return lane.job != nullptr && lane.clock.t < 0.875 * lane.clock.settings.t_end;
    };
    return std::ranges::all_of(lanes_, idle) || std::ranges::any_of(lanes_, far_from_end);
  }

  bool plan(int i) {
    Lane& lane = lanes_[i];
    while (lane.job != nullptr && !lane.clock.plan(lane.stop)) end_leg(i);
    return lane.job != nullptr;
  }

  [[gnu::noinline]] void end_leg(int i) {
    Lane& lane = lanes_[i];
    grid_.unload(i, fields_, 0);
    if (measurer_.end_leg(*lane.job, batch_.request, lane.leg, lane.clock, fields_)) {
      lane.job = nullptr;
      grid_.make_idle(i);
    } else {
      lane.stop = batch_.request.stop(++lane.leg, lane.job->settings);
    }
  }

  /// Finds the cases that open like the next one. Taking their opening apart pays only for several.
  void look_ahead(double stop) {
    const Case& job = *batch_.cases[next_];
    alike_end_ = next_ + 1;
    while (alike_end_ < batch_.cases.size() && open_alike(job, *batch_.cases[alike_end_])) ++alike_end_;
    const auto alike = batch_.cases.subspan(next_, alike_end_ - next_);
    opening_.reset();
    if (job.counts_switch && job.settings.threshold > 0 && std::ssize(alike) >= 4 * grid_.lanes) {
      opening_ = take_opening<Real>(alike, stop, batch_.monitor);
    }
  }

  [[gnu::noinline]] void admit_next(int i) {
    Case& job = *batch_.cases[next_];
    const double stop = batch_.request.stop(0, job.settings);
    if (next_ == alike_end_) look_ahead(stop);
    ++next_;
    Lane& lane = lanes_[i] = {&job, opening_ ? opening_->clock : job.first_clock<Real>(), 0, stop};
    lane.clock.settings = job.settings;
    grid_.admit(i, job, opening_ ? opening_->state : job.problem->start<Real>(), lane.clock);
    updates_ += lane.clock.steps * grid_.points;
  }

  void step() {
    const Layout& layout = grid_.layout;
    grid_.fill_ghosts();
    grid_.seek_steepest();
    for (int i = 0; i < grid_.lanes; ++i) {
      const Lane& lane = lanes_[i];
      if (lane.job == nullptr) continue;
      if (layout.options.switches_by_index()) {
        grid_.set_step(i, lane.clock.template step<Real>(layout, grid_.steepest(i).index));
      } else {
        grid_.set_lambda(i, lane.clock);
      }
    }
    grid_.advance();
    for (int i = 0; i < grid_.lanes; ++i) {
      if (lanes_[i].job != nullptr) lanes_[i].clock.record(layout, grid_.tally(i));
    }
  }

  const Batch& batch_;
  Measurer& measurer_;
  WholeGrids<Real> grid_;
  std::vector<Lane> lanes_;
  Numbers fields_;
  std::size_t next_ = 0;
  std::size_t alike_end_ = 0;
  std::optional<Opening<Real>> opening_;
  std::int64_t updates_ = 0;
};

}  // namespace shocksweep
