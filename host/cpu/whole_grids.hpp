// A LaneGrid whose lanes each hold all of one case's grid, ends included.
#pragma once

#include "cpu/constant_ends.hpp"

namespace shocksweep {

template <class Real>
class WholeGrids : public LaneGrid<Real> {
 public:
  /// `skips_ends` needs a one-field scheme whose switch is off where nothing jumps.
  WholeGrids(const KernelKey& kernel, bool skips_ends)
      : LaneGrid<Real>(kernel, kernel.layout.extent.points),
        ends_(*this),
        initial_ends_(2 * this->row_size()),
        skips_ends_(skips_ends) {
    for (int lane = 0; lane < this->lanes; ++lane) make_idle(lane);
  }

  /// `now` is the case's state at its clock's time.
  void admit(int lane, const Case& job, const Start<Real>& now, const Clock& clock) {
    this->load(lane, now);
    this->set_step(lane, clock.step<Real>(this->layout, nowhere));
    const Start<Real>& start = job.problem->start<Real>();
    for (int c = 0; c < this->components; ++c) {
      initial_ends_[c * this->lanes + lane] = start.end(-1, c % this->variable_count);
      initial_ends_[this->row_size() + c * this->lanes + lane] =
          start.end(this->points, c % this->variable_count);
    }
    ends_.forget();
  }

  /// An idle lane computes on with no effect, takes no rare branch of a kernel, and makes no NaN.
  void make_idle(int lane) { this->set_step(lane, {0, 1, 0, Real(infinity), nowhere, nowhere}); }

  void fill_ghosts() {
    for (int layer = 0; layer < this->layout.ghosts; ++layer) {
      fill_ghost(-1 - layer);
      fill_ghost(this->points + layer);
    }
  }

  /// Takes the steps that are set, once the ghosts are filled.
  void advance() {
    const auto [begin, end] = skips_ends_ ? ends_.active_range() : std::pair(0, this->points);
    this->run_pass(begin, end);
  }

 private:
  void fill_ghost(int j) {
    const Extent& extent = this->layout.extent;
    const GhostSource from = extent.source(j);
    const Real* source = from.initial ? &initial_ends_[j < 0 ? 0 : this->row_size()] : this->row(from.point);
    std::copy_n(source, this->row_size(), this->row(j));
    for (int c = 0; c < this->components && from.mirrored; ++c) {
      for (int i = 0; i < this->lanes; ++i)
        this->at(j, c, i) = extent.reflect(from, c % this->variable_count, this->at(j, c, i));
    }
  }

  ConstantEnds<Real> ends_;
  std::vector<Real> initial_ends_;
  bool skips_ends_;
};

}  // namespace shocksweep
