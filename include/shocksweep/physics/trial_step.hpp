// The stepper of a balance law: the loops of splitting.hpp's step over one team member's points. It writes
// beside the old state, so that error control can reject the step.
#pragma once

#include "shocksweep/physics/splitting.hpp"

namespace shocksweep {

/// What the leader tells the team.
template <class Real>
struct TrialPlan {
  BalanceStep<Real> step;
  Real accepted;  ///< 1 in the lanes whose step passed error control.
  int diffusion_stages;
  bool is_start;  ///< The initial state is only inspected.
  bool has_step;
};

template <class Grid, class TeamType>
class TrialStep {
  using Real = typename Grid::Real;
  using State = typename Grid::State;
  using Waves = typename Grid::Waves;
  using Split = SplitStep<Grid>;

 public:
  using Team = TeamType;

  /// Ghost cells depend on the time of each stage, and no switch is placed by index.
  SHOCKSWEEP_POINT static int prepare(const Grid& /*grid*/) { return nowhere; }

  SHOCKSWEEP_POINT TrialStep(const Grid& grid, const TrialPlan<Real>& planned)
      : split_(grid, planned.step),
        grid_(grid),
        planned_(planned),
        diffused_(Split::has_diffusion ? grid.scratch(0) : grid.u),
        moved_(Split::can_split ? grid.scratch(1) : diffused_),
        latest_(planned.is_start ? grid.u : moved_) {
    if (planned_.is_start || !(Split::has_source || Split::has_diffusion)) return;
    for (int j = grid.begin; j < grid.end; ++j) split_.predict(j, diffused_, moved_);
  }

  [[nodiscard]] SHOCKSWEEP_POINT int stage_count() const {
    return planned_.is_start ? 0 : split_.stage_count();
  }

  SHOCKSWEEP_POINT void run_stage(int number) {
    const auto stage = split_.begin_stage(number);
    State* const now = latest_;
    latest_ = grid_.scratch(2 + number % 2);
    Team::synchronise();
    for (int layer = Team::member(); layer < Waves::radius; layer += Team::size()) {
      split_.template fill_ghost<0>(stage, layer, now, moved_);
      split_.template fill_ghost<1>(stage, layer, now, moved_);
    }
    Team::synchronise();
    Waves waves(grid_.constants, split_.step, grid_.options, number);
    if (grid_.begin == 0) split_.template set_end_flux<0>(stage, waves, now, moved_);
    if (grid_.end == grid_.extent.points) split_.template set_end_flux<1>(stage, waves, now, moved_);
    if (grid_.begin < grid_.end) run_pass(stage, waves, now, latest_);
  }

  /// Applies source and diffusion. The leader gets the reduction of the new state.
  SHOCKSWEEP_POINT TrialReduction<Real> finish() {
    if (!planned_.is_start) apply_other_operators(latest_);
    return split_.template inspect<Team>(latest_);
  }

  SHOCKSWEEP_POINT void commit() {
    Team::synchronise();
    const auto accepted = planned_.accepted > Real(0);
    const Real per_time = reciprocal_or_zero(split_.step.dt);
    const State* const next = latest_;
    if (planned_.is_start) return;
    for (int j = grid_.begin; j < grid_.end; ++j) split_.commit(j, next[j], accepted, per_time);
  }

 private:
  SHOCKSWEEP_POINT void run_pass(const typename Split::TimedStage& stage, Waves& waves, const State* now,
                                 State* next) {
    constexpr int radius = Waves::radius;
    const auto value_at = [&](int j) { return waves.value_of(now[j], grid_.geometry[j]); };
    typename Waves::Value around[2 * radius];
    for_each_index<2 * radius>([&](int i) { around[i] = value_at(grid_.begin - radius + i); });
    Stream<Waves> stream;
    stream.start(waves, around, grid_.begin - radius);
    for (int j = grid_.begin; j < grid_.end; ++j) {
      next[j] =
          split_.end_stage(stage, waves, j, stream.push(waves, waves.point(value_at(j + radius)), j + radius),
                           now, grid_.scratch(4), grid_.scratch(Waves::fields == 3 ? 5 : 4));
    }
    split_.count_faces(waves);
  }

  /// Afterwards all members can read the new state.
  SHOCKSWEEP_POINT void apply_other_operators(State* next) {
    if constexpr (Split::can_split || Split::has_diffusion) {
      Team::synchronise();
      const State* const diffused = diffused_;
      const State* const moved = moved_;
      for (int j = grid_.begin; j < grid_.end; ++j) {
        const State reached = split_.with_source(j, diffused[j], moved[j], next[j]);
        next[j] = Split::has_diffusion ? reached - diffused[j] : reached;
      }
    }
    if constexpr (Split::has_diffusion)
      diffuse<Team>(grid_, split_.step, planned_.diffusion_stages, next,
                    {grid_.scratch(0), grid_.scratch(1), grid_.scratch(4)}, split_.found);
    for (int j = grid_.begin; j < grid_.end && Split::settles; ++j) next[j] = split_.settled(next[j]);
    Team::synchronise();
  }

  Split split_;
  const Grid& grid_;
  const TrialPlan<Real>& planned_;
  State* diffused_;
  State* moved_;
  State* latest_;  ///< The output of the last stage so far.
};

}  // namespace shocksweep
