// Until its switch first fires, a hybrid is plain Lax-Wendroff. Cases that differ only in theta and
// threshold therefore take the same steps until then, and those are taken once.
#pragma once

#include "engine/cpu/lane_clocks.hpp"
#include "engine/cpu/whole_grids.hpp"

namespace shocksweep {

/// Whether two cases of one batch differ in nothing but the scheme's parameters and the threshold.
inline bool share_a_prefix(const Case& a, const Case& b) {
  CaseSettings settings = b.settings;
  std::ranges::copy(a.settings.parameters, settings.parameters);
  settings.threshold = a.settings.threshold;
  return a.problem == b.problem && a.settings == settings;
}

template <class Real>
struct SharedPrefix {
  Start<Real> state;
  Clock clock;
};

/// Marches cases that share a prefix for as long as none of their switches fires, or to the end of `leg`.
template <class Real>
SharedPrefix<Real> march_shared_prefix(std::span<Case* const> cases, const LaneKernels<Real>& kernels,
                                       const Leg& leg, Monitor& monitor) {
  const Case& first = *cases.front();
  const auto threshold = [](const Case* job) { return static_cast<Real>(job->settings.threshold); };
  const Real least = threshold(std::ranges::min(cases, {}, threshold));
  SharedPrefix<Real> prefix{first.problem->start<Real>(), first.first_clock<Real>()};
  WholeGrids<Real> grid(first.kernel, kernels, least > 0);
  grid.admit(0, prefix.state, prefix.state);
  const auto switch_is_off = [&] {
    monitor.report(0);
    grid.fill_ghosts();
    grid.seek_steepest(grid.layout.options.pointwise ? 0 : -1);
    return !(grid.pass.largest_jump.lane[0] >= least);
  };
  LaneClocks<Real> clocks(grid.layout);
  while (switch_is_off() && prefix.clock.plan(leg)) {
    clocks.set(0, prefix.clock, leg);
    march<InPlaceStep<WholeGrids<Real>>>(grid, clocks,
                                         [&] { return clocks.handed_back == 0 && switch_is_off(); });
    clocks.hand_back(0);
  }
  Numbers fields;
  grid.unload(0, fields, 0);
  prefix.state.field.assign(fields.begin(), fields.end());
  return prefix;
}

}  // namespace shocksweep
