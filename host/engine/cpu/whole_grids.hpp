// A store whose SIMD lanes each hold one case's whole grid.
#pragma once

#include "engine/cpu/constant_ends.hpp"

namespace shocksweep {

template <class Real>
class WholeGrids : public LaneGrid<Real> {
 public:
  /// `switch_can_rest`: it is off where nothing jumps. One that is on there must be counted there too.
  WholeGrids(const KernelKey& kernel, const LaneKernels<Real>& functions, bool switch_can_rest)
      : LaneGrid<Real>(kernel, functions, kernel.layout.extent.points),
        ends_(*this),
        initial_ends_(2 * this->row_size()),
        skips_ends_(switch_can_rest && kernel.scheme->description.shortcuts.skips_constant_ends) {}

  /// `start` has what fixed ends hold, and `now` the state to go on from.
  void admit(int lane, const Start<Real>& start, const Start<Real>& now) {
    this->load(lane, now);
    for (int c = 0; c < this->components; ++c) {
      initial_ends_[c * this->lanes + lane] = start.end(c % this->variable_count, 0);
      initial_ends_[this->row_size() + c * this->lanes + lane] = start.end(c % this->variable_count, 1);
    }
    ends_.forget();
  }

  void restore(int lane, const std::vector<Real>& copy) {
    LaneGrid<Real>::restore(lane, copy);
    ends_.forget();
  }

  void fill_ghosts() {
    for (int ghost = 0; ghost < 2 * this->layout.ghosts; ++ghost)
      fill_ghost(ghost_index(ghost, this->points));
  }

  /// The index of each lane's largest jump, if the switch needs it.
  const PerLane<Real>* steepest() {
    if (this->layout.options.rule == SwitchRule::max_gradient) this->seek_steepest(0);
    return &this->pass.largest_jump_index;
  }

  void run_stage(int stage) {
    const auto [begin, end] = skips_ends_ ? ends_.active_range() : std::pair(0, this->points);
    this->run_passes(stage, begin, end);
  }

  [[nodiscard]] const GridReduction<PerLane<Real>>* reduction() const { return &this->pass.reduction; }

 private:
  void fill_ghost(int j) {
    const GhostSource from = this->layout.extent.source(j);
    const Real* source = from.read([&](int point) { return this->row(point); },
                                   [&](int side) { return &initial_ends_[side * this->row_size()]; });
    std::copy_n(source, this->row_size(), this->row(j));
    for (int c = 0; c < this->components && from.negated != 0; ++c) {
      for (int i = 0; i < this->lanes; ++i)
        this->at(j, c, i) = from.mirror(c % this->variable_count, this->at(j, c, i));
    }
  }

  ConstantEnds<Real> ends_;
  std::vector<Real> initial_ends_;
  bool skips_ends_;
};

}  // namespace shocksweep
