// Snapshots, as an observer that leaves the run alone. For each time, the run pauses before the step that
// would pass it, and is saved; it then takes a short step to that time, is recorded, and is restored.
#pragma once

#include "engine/backend/measure.hpp"

namespace shocksweep {

/// The base of whatever marches cases:  do march(leg()); while (end_leg());
class RunInLegs {
 public:
  virtual ~RunInLegs() = default;

  void begin_legs(const Request& request) {
    request_ = &request;
    number_ = 0;
  }

  [[nodiscard]] Leg leg() const {
    if (is_last()) return {};
    const double time = request_->snapshot_times[number_ / 2];
    return number_ % 2 == 1 ? Leg{.stop = time} : Leg{.pause = time};
  }

  /// Call when all clocks have refused a step. False if the run is over, and has been measured.
  bool end_leg() {
    if (is_last()) {
      measure();
      return false;
    }
    if (leg().is_on_copy()) {
      record_snapshot(number_ / 2);
      restore();
    } else {
      save();
    }
    ++number_;
    return true;
  }

 protected:
  const Request* request_ = nullptr;

 private:
  /// The clocks, and all else that a step changes.
  virtual void save() = 0;
  virtual void restore() = 0;
  virtual void record_snapshot(std::size_t index) = 0;
  virtual void measure() = 0;

  [[nodiscard]] bool is_last() const { return number_ == 2 * request_->snapshot_times.size(); }

  std::size_t number_ = 0;
};

/// One case on the host. Its `grid` can `save` and `restore` itself, and `unload` its conserved fields.
template <class Grid>
class CaseRun final : public RunInLegs {
 public:
  Case& job;
  Clock clock;

  CaseRun(Case& to_run, const Clock& start, Grid& grid, const Request& wanted, Measurer& measurer)
      : job(to_run), clock(start), grid_(grid), measurer_(measurer) {
    begin_legs(wanted);
  }

 private:
  void save() override {
    saved_ = clock;
    grid_.save();
  }
  void restore() override {
    clock = saved_;
    grid_.restore();
  }
  void record_snapshot(std::size_t index) override {
    grid_.unload(measurer_.fields);
    measurer_.record_snapshot(job, *request_, index, clock);
  }
  void measure() override {
    grid_.unload(measurer_.fields);
    measurer_.measure(job, *request_, clock);
  }

  Grid& grid_;
  Measurer& measurer_;
  Clock saved_;
};

}  // namespace shocksweep
