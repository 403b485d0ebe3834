// A store with a segment of one grid in each SIMD lane: for long grids, and for batches with too few cases
// to fill the lanes.
#pragma once

#include "engine/cpu/lane_grid.hpp"

namespace shocksweep {

template <class Real>
class SegmentsInLanes {
 public:
  /// Segments are equally long, so the last one starts a little early and overlaps its neighbour.
  SegmentsInLanes(const KernelKey& kernel, const LaneKernels<Real>& kernels)
      : equation_(*kernel.equation),
        points_(kernel.layout.extent.points),
        grid_(kernel, kernels, (points_ + kernels.lanes - 1) / kernels.lanes),
        overlap_(kernel, kernels, grid_.points * kernels.lanes - points_),
        last_(kernels.lanes - 1),
        saved_(kernels.lanes) {
    grid_.set_step(step_);
    overlap_.set_step(step_);
  }

  /// `step` has the numbers that no step changes. `counts_faces`: those that switch or fall back.
  void load(const Start<Real>& start, const Step<Real>& step, bool counts_faces) {
    for (int i = 0; i <= last_; ++i) {
      grid_.load(i, start, origin(i));
      copy_lane<Real>(step_, step, i);
      set_marks(i, step);
    }
    overlap_.load(last_, start, 0);
    list_ghosts(start);
    constants_ = start.constants.data();
    counts_twice_ = overlap_.points > 0 && counts_faces;
  }

  void unload(Numbers& fields) {
    for (int i = 0; i <= last_; ++i) grid_.unload(i, fields, origin(i));
  }
  void save() {
    for (int i = 0; i <= last_; ++i) grid_.save(i, saved_[i]);
  }
  void restore() {
    for (int i = 0; i <= last_; ++i) grid_.restore(i, saved_[i]);
  }

  void fill_ghosts() {
    for (const auto& [to, from, negates] : ghost_copies_) *to = negates ? -*from : *from;
  }

  int steepest() {
    if (grid_.layout.options.rule != SwitchRule::max_gradient) return nowhere;
    grid_.seek_steepest(0);
    Steepest<Real> best{-1, 0};
    for (int i = 0; i <= last_; ++i) {
      best = merge(best, {grid_.pass.largest_jump.lane[i],
                          origin(i) + static_cast<int>(grid_.pass.largest_jump_index.lane[i])});
    }
    return best.index;
  }

  void set_step(const Step<Real>& step) {
    for (int i = 0; i <= last_; ++i) {
      step_.lambda.lane[i] = step.lambda;
      step_.previous_lambda.lane[i] = step.previous_lambda;
      if (grid_.layout.options.switches_by_index()) set_marks(i, step);
    }
    inflow_ = 0;
  }

  [[nodiscard]] int stage_count() const { return grid_.stage_count(); }

  void run_stage(int stage) {
    if (counts_twice_) count_in_overlap(stage);
    grid_.run_passes(stage, 0, grid_.points);
    inflow_ += grid_.pass.entering.lane[0] + grid_.pass.leaving.lane[last_];
  }

  [[nodiscard]] GridReduction<Real> reduction() const {
    GridReduction<Real> all = lane_of<Real>(grid_.pass.reduction, last_);
    if (counts_twice_) {
      all.switched -= overlap_.pass.reduction.switched.lane[last_];
      all.fallbacks -= overlap_.pass.reduction.fallbacks.lane[last_];
    }
    for (int i = 0; i < last_; ++i) all = merge(all, lane_of<Real>(grid_.pass.reduction, i));
    all.inflow = inflow_;
    return equation_.completed(constants_, all);
  }

 private:
  [[nodiscard]] int origin(int lane) const { return std::min(lane * grid_.points, points_ - grid_.points); }

  void set_marks(int lane, const Step<Real>& step) {
    step_.mark.lane[lane] = step.mark - Real(origin(lane));
    step_.second_mark.lane[lane] = step.second_mark - Real(origin(lane));
  }

  /// One number of a ghost cell. Lanes have them in the same places at every step.
  struct GhostCopy {
    Real* to;
    const Real* from;
    bool negates;
  };

  void list_ghosts(const Start<Real>& start) {
    ghost_copies_.clear();
    for (int lane = 0; lane <= last_; ++lane) {
      for (int ghost = 0; ghost < 2 * grid_.layout.ghosts; ++ghost) {
        const int j = ghost_index(ghost, grid_.points);
        const GhostSource from = grid_.layout.extent.source(origin(lane) + j);
        const int owner = from.point / grid_.points;
        for (int c = 0; c < grid_.components; ++c) {
          const int variable = c % grid_.variable_count;
          const Real* source =
              from.read([&](int point) -> const Real* { return &grid_.at(point - origin(owner), c, owner); },
                        [&](int side) { return &start.ends[2 * variable + side]; });
          ghost_copies_.push_back({&grid_.at(j, c, lane), source, from.mirror(variable, 1) < 0});
        }
      }
    }
  }

  /// Takes the stage on a copy of the overlap, only for its counts.
  void count_in_overlap(int stage) {
    const int ghosts = grid_.layout.ghosts;
    std::copy(grid_.row(-ghosts), grid_.row(overlap_.points + ghosts), overlap_.row(-ghosts));
    overlap_.run_passes(stage, 0, overlap_.points);
  }

  Step<PerLane<Real>> step_{};
  const EquationEntry& equation_;
  int points_;
  LaneGrid<Real> grid_;
  LaneGrid<Real> overlap_;
  int last_;
  std::vector<std::vector<Real>> saved_;
  std::vector<GhostCopy> ghost_copies_;
  const Real* constants_ = nullptr;
  Real inflow_ = 0;
  bool counts_twice_ = false;
};

}  // namespace shocksweep
