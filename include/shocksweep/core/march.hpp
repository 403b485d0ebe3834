// The time loop of the CPU and the GPU, with and without physics: plan, stages, accept, observe.
//
// Its parts know little of each other (docs/design.md lists those that exist):
//   Store     holds a grid and makes passes over it. It is given the numbers of a step, and sees no clock.
//   Team      the threads that share the points of that grid. Member 0 leads.
//   Stepper   one step on a store: in place, or as a trial that can be rejected.
//   Control   the clocks. The leader asks it to `plan` a step, and to `accept` the step's reduction.
//   Observer  is called between steps, and returns whether to go on.
#pragma once

#include "shocksweep/core/clock.hpp"

namespace shocksweep {

struct SerialTeam {
  SHOCKSWEEP_POINT static int member() { return 0; }
  SHOCKSWEEP_POINT static int size() { return 1; }
  SHOCKSWEEP_POINT static void synchronise() {}
  /// The reduction of all members' values. In a larger team only the leader gets it.
  template <class Value>
  SHOCKSWEEP_POINT static Value merged(const Value& value) {
    return value;
  }
};

/// Takes steps until the control plans none, or the observer returns false.
template <class Stepper, class Store, class Control, class Observer>
SHOCKSWEEP_POINT void march(Store& store, Control& control, Observer observe) {
  using Team = typename Stepper::Team;
  do {
    const auto steepest = Stepper::prepare(store);
    if (Team::member() == 0) control.plan(steepest);
    Team::synchronise();
    if (!control.planned.has_step) return;
    Stepper step(store, control.planned);
    const int stages = step.stage_count();
    SHOCKSWEEP_NO_UNROLL
    for (int stage = 0; stage < stages; ++stage) step.run_stage(stage);
    const auto reduction = step.finish();
    if (Team::member() == 0) control.accept(reduction);
    step.commit();
  } while (observe());
}

/// What the leader tells the team.
template <class Real>
struct StepPlan {
  Step<Real> step;
  bool has_step;
};

/// A step of a conservation law. It overwrites the grid, and is always accepted.
template <class Store, class TeamType = SerialTeam>
class InPlaceStep {
 public:
  using Team = TeamType;

  /// Returns the index of the largest jump, which the max-gradient switch needs in its plan.
  SHOCKSWEEP_POINT static auto prepare(Store& store) {
    store.fill_ghosts();
    return store.steepest();
  }

  template <class Real>
  SHOCKSWEEP_POINT InPlaceStep(Store& store, const StepPlan<Real>& planned) : store_(store) {
    store.set_step(planned.step);
  }

  [[nodiscard]] SHOCKSWEEP_POINT int stage_count() const { return store_.stage_count(); }

  SHOCKSWEEP_POINT void run_stage(int stage) {
    if (stage > 0) {
      store_.fill_ghosts();
      Team::synchronise();
    }
    store_.run_stage(stage);
  }

  SHOCKSWEEP_POINT auto finish() { return store_.reduction(); }
  SHOCKSWEEP_POINT void commit() {}

 private:
  Store& store_;
};

/// The control of one case. It updates only the numbers that change from step to step, so `planned.step` must
/// start as `clock.step`.
template <class Real, bool HasSwitch = true>
struct CaseControl {
  Clock& clock;
  StepPlan<Real>& planned;
  const Layout& layout;
  const Leg& leg;

  SHOCKSWEEP_POINT void plan(int steepest) {
    planned.has_step = clock.plan(leg);
    planned.step.lambda = Real(clock.lambda);
    planned.step.previous_lambda = Real(clock.previous_lambda);
    if (!HasSwitch || !layout.options.switches_by_index()) return;
    const Step<Real> step = clock.step<Real>(layout, steepest);
    planned.step.mark = step.mark;
    planned.step.second_mark = step.second_mark;
  }

  SHOCKSWEEP_POINT void accept(const GridReduction<Real>& reduction) { clock.record(layout, reduction); }
};

}  // namespace shocksweep
