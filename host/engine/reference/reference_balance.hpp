// A balance law in plain loops: one case, one operator after the other, each into an array of its own. It
// shares the formulas of splitting.hpp and the RKL2 sweep with the engine, and none of its stores or loops.
#pragma once

#include <vector>

#include "engine/reference/reference_pass.hpp"
#include "shocksweep/core/march.hpp"
#include "shocksweep/physics/splitting.hpp"

namespace shocksweep::reference {

/// A copy of a state, indexed by point, with its ghost cells.
template <class Grid, class State = typename Grid::State>
class Level {
 public:
  Level(const Grid& grid, const State* from)
      : values_(from - BalanceShape::ghosts, from + grid.end + BalanceShape::ghosts) {}
  operator State*() { return values_.data() + BalanceShape::ghosts; }

 private:
  std::vector<State> values_;
};

template <class Grid, class Waves = typename Grid::Waves>
Level<Grid> advance_waves(const Grid& grid, SplitStep<Grid>& split, Level<Grid>& moved) {
  Level<Grid> now = moved, second = moved, third = moved;
  for (int number = 0; number < split.stage_count(); ++number) {
    const auto stage = split.begin_stage(number);
    for (int layer = 0; layer < Waves::radius; ++layer) {
      split.template fill_ghost<0>(stage, layer, now, moved);
      split.template fill_ghost<1>(stage, layer, now, moved);
    }
    Waves waves(grid.constants, split.step, grid.options, number);
    split.template set_end_flux<0>(stage, waves, now, moved);
    split.template set_end_flux<1>(stage, waves, now, moved);
    std::pmr::monotonic_buffer_resource scratch;
    const auto* results = updates_of(waves, scratch, 0, grid.end,
                                     [&](int j) { return waves.value_of(now[j], grid.geometry[j]); });
    Level<Grid> next = now;
    for (int j = 0; j < grid.end; ++j)
      next[j] = split.end_stage(stage, waves, j, results[j], now, second, third);
    split.count_faces(waves);
    now = std::move(next);
  }
  return now;
}

template <class Grid>
Level<Grid> trial_step(const Grid& grid, SplitStep<Grid>& split, int diffusion_stages) {
  Level<Grid> diffused(grid, grid.u), moved = diffused;
  for (int j = 0; j < grid.end; ++j) split.predict(j, diffused, moved);
  if (!split.can_split) moved = diffused;
  Level<Grid> next = advance_waves(grid, split, moved);
  for (int j = 0; j < grid.end; ++j) next[j] = split.with_source(j, diffused[j], moved[j], next[j]);
  if constexpr (SplitStep<Grid>::has_diffusion) {
    for (int j = 0; j < grid.end; ++j) next[j] = next[j] - diffused[j];
    Level<Grid> first_rate = next;
    diffuse<SerialTeam>(grid, split.step, diffusion_stages, &next[0],
                        {&diffused[0], &moved[0], &first_rate[0]}, split.found);
  }
  for (int j = 0; j < grid.end; ++j) next[j] = split.settled(next[j]);
  return next;
}

template <class Grid, class Real>
void march_balance(const BalanceBatch& batch) {
  const Grid grid(batch, 0, 0, 1);
  BalanceClock& clock = *batch.clocks;
  for (int budget = batch.budget; budget > 0; budget -= clock.diffusion_stages()) {
    const bool is_start = !clock.is_started;
    if (!is_start) clock.plan(batch.leg);
    if (!is_start && !clock.is_stepping) return;
    SplitStep<Grid> split(grid, clock.step<Real>(batch.layout));
    Level<Grid> next =
        is_start ? Level<Grid>(grid, grid.u) : trial_step(grid, split, clock.diffusion_stages());
    if (!clock.judge(batch.layout, split.template inspect<SerialTeam>(next)) || is_start) continue;
    for (int j = 0; j < grid.end; ++j) split.commit(j, next[j], true, reciprocal_or_zero(split.step.dt));
  }
}

template <class Grid, class Lane>
inline constexpr BalanceKernel balance_kernel{1, march_balance<Grid, Lane>};

}  // namespace shocksweep::reference
