// Puts together the parts of core/march.hpp for a balance law. A team takes one group of cases.
#pragma once

#include "shocksweep/core/lanes.hpp"
#include "shocksweep/core/march.hpp"
#include "shocksweep/physics/coefficient_jump.hpp"
#include "shocksweep/physics/duct.hpp"
#include "shocksweep/physics/hydrostatic.hpp"
#include "shocksweep/physics/still_water.hpp"
#include "shocksweep/physics/trial_step.hpp"
#include "shocksweep/physics/varying_flux.hpp"

namespace shocksweep {

/// The control of a group: a BalanceClock for each `Lane` of a `Real`.
template <class Real, class Lane>
struct BalanceControl {
  static constexpr int lanes = sizeof(Real) / sizeof(Lane);  // NOLINT(bugprone-sizeof-expression)

  const BalanceBatch& batch;
  BalanceClock* clocks;
  TrialPlan<Real>& planned;

  SHOCKSWEEP_POINT void plan(int /*steepest*/) {
    planned.has_step = planned.is_start = !clocks[0].is_started;
    planned.diffusion_stages = 0;
    for (int lane = 0; lane < lanes; ++lane) {
      BalanceClock& clock = clocks[lane];
      if (!planned.is_start) clock.plan(batch.leg);
      copy_lane<Lane>(planned.step, clock.step<Lane>(batch.layout), lane);
      planned.has_step = planned.has_step || clock.is_stepping;
      if (clock.diffusion_stages() > planned.diffusion_stages)
        planned.diffusion_stages = clock.diffusion_stages();
    }
  }

  SHOCKSWEEP_POINT void accept(const TrialReduction<Real>& found) {
    for (int lane = 0; lane < lanes; ++lane) {
      const bool accepted = clocks[lane].judge(batch.layout, lane_of<Lane>(found, lane));
      copy_lane<Lane>(planned.accepted, Lane(accepted ? 1 : 0), lane);
    }
  }
};

/// Until all cases of the group have stopped, or the batch's budget is spent. The team shares `planned`.
template <class Grid, class Lane, class Team, class Real>
SHOCKSWEEP_POINT void march_group(const BalanceBatch& batch, std::size_t group, TrialPlan<Real>& planned) {
  const Grid grid(batch, group, Team::member(), Team::size());
  BalanceControl<Real, Lane> control{batch, batch.clocks + group * BalanceControl<Real, Lane>::lanes,
                                     planned};
  int budget = batch.budget;
  march<TrialStep<Grid, Team>>(grid, control, [&] {
    budget -= grid.options.stages + (SplitStep<Grid>::has_diffusion ? planned.diffusion_stages : 0);
    Team::synchronise();  // All have committed the step and read its plan, before the leader makes the next.
    return budget > 0;
  });
}

#ifndef __CUDACC__
template <class Grid, class Lane>
__attribute__((flatten)) void march_first_group(const BalanceBatch& batch) {
  TrialPlan<typename Grid::Real> planned{};
  march_group<Grid, Lane, SerialTeam>(batch, 0, planned);
}

template <class Grid, class Lane>
inline constexpr BalanceKernel balance_kernel{BalanceControl<typename Grid::Real, Lane>::lanes,
                                              march_first_group<Grid, Lane>};
#endif

}  // namespace shocksweep
