// Schedules a batch with a different case in each SIMD lane: a lane whose case is over takes the next.
#pragma once

#include "engine/backend/legs.hpp"
#include "engine/cpu/shared_prefix.hpp"

namespace shocksweep {

template <class Real>
class CasesInLanes {
 public:
  CasesInLanes(const Batch& batch, Measurer& measurer, const LaneKernels<Real>& kernels)
      : batch_(batch),
        measurer_(measurer),
        grid_(batch.kernel(), kernels, switch_can_rest(batch)),
        clocks_(grid_.layout) {
    lanes_.reserve(grid_.lanes);
    for (int i = 0; i < grid_.lanes; ++i) lanes_.push_back({grid_, i});
  }

  /// One function takes every step, with no calls to pay for; a case's start and end stay out of it.
  [[gnu::flatten]] void run() {
    constexpr std::int64_t updates_between_reports = 1 << 20;
    for (refill(); busy_ > 0; refill()) {
      march<InPlaceStep<WholeGrids<Real>>>(grid_, clocks_, [&] {
        updates_ += std::int64_t{busy_} * grid_.points;
        if (updates_ > updates_between_reports) batch_.monitor.report(std::exchange(updates_, 0));
        return clocks_.handed_back == 0;
      });
      for (unsigned rest = clocks_.handed_back; rest != 0; rest &= rest - 1) plan(std::countr_zero(rest));
    }
    batch_.monitor.report(updates_);
  }

 private:
  /// One case's view of the grid.
  struct Lane {
    WholeGrids<Real>& grid;
    int index;
    std::vector<Real> saved = {};
    std::optional<CaseRun<Lane>> run = {};  ///< Empty while the lane is idle.

    void save() { grid.save(index, saved); }
    void restore() { grid.restore(index, saved); }
    void unload(Numbers& fields) { grid.unload(index, fields, 0); }
  };

  static bool switch_can_rest(const Batch& batch) {
    return std::ranges::all_of(batch.cases,
                               [](const Case* job) { return Real(job->settings.threshold) > 0; });
  }

  void refill() {
    if (busy_ == grid_.lanes || next_ == batch_.cases.size() || !worth_refilling()) return;
    for (Lane& lane : lanes_) {
      while (!lane.run && next_ < batch_.cases.size()) admit_next(lane);
    }
  }

  /// Cases that start together keep their shocks at nearly the same points, which is faster. So an
  /// idle lane waits for the others if they are all about to end.
  [[nodiscard]] bool worth_refilling() const {
    for (const Lane& lane : lanes_) {
      if (lane.run && clocks_.time(lane.index) < 0.875 * lane.run->job.settings.t_end) return true;
    }
    return busy_ == 0;
  }

  /// Plans a step with the lane's own clock, or ends its case.
  [[gnu::noinline]] void plan(int i) {
    CaseRun<Lane>& run = *lanes_[i].run;  // NOLINT(bugprone-unchecked-optional-access): it is busy.
    do {
      if (run.clock.plan(run.leg())) return clocks_.set(i, run.clock, run.leg());
    } while (run.end_leg());
    clocks_.make_idle(i);
    lanes_[i].run.reset();
    --busy_;
  }

  /// Finds the cases that share a prefix with the next one. Marching it apart pays only for several.
  void look_ahead(const Leg& leg) {
    const Case& job = *batch_.cases[next_];
    alike_end_ = next_ + 1;
    while (alike_end_ < batch_.cases.size() && share_a_prefix(job, *batch_.cases[alike_end_])) ++alike_end_;
    const auto alike = batch_.cases.subspan(next_, alike_end_ - next_);
    prefix_.reset();
    if (job.kernel.scheme->description.shortcuts.shares_steps_before_switch && job.counts_switch &&
        job.settings.threshold > 0 && std::ssize(alike) >= 4 * grid_.lanes) {
      prefix_ = march_shared_prefix<Real>(alike, grid_.kernels, leg, batch_.monitor);
    }
  }

  [[gnu::noinline]] void admit_next(Lane& lane) {
    Case& job = *batch_.cases[next_];
    CaseRun<Lane>& run = lane.run.emplace(job, job.first_clock<Real>(), lane, batch_.request, measurer_);
    if (next_ == alike_end_) look_ahead(run.leg());
    ++next_;
    if (prefix_) {
      run.clock = prefix_->clock;
      run.clock.settings = job.settings;
    }
    const Start<Real>& start = job.problem->start<Real>();
    grid_.admit(lane.index, start, prefix_ ? prefix_->state : start);
    updates_ += run.clock.steps * grid_.points;
    ++busy_;
    plan(lane.index);
  }

  const Batch& batch_;
  Measurer& measurer_;
  WholeGrids<Real> grid_;
  LaneClocks<Real> clocks_;
  std::vector<Lane> lanes_;
  int busy_ = 0;
  std::size_t next_ = 0;
  std::size_t alike_end_ = 0;
  std::optional<SharedPrefix<Real>> prefix_;
  std::int64_t updates_ = 0;
};

}  // namespace shocksweep
