// One case of a sweep: what it is to run, what is wanted of it, and its outcome.
#pragma once

#include <memory>

#include "model/physics/outcome.hpp"
#include "model/problem/problem.hpp"
#include "shocksweep/core/figures.hpp"

namespace shocksweep {

enum class Precision : std::uint8_t { float64, float32 };

/// Cases with equal keys can run in one batch.
struct KernelKey {
  const EquationEntry* equation = nullptr;
  const SchemeEntry* scheme = nullptr;  ///< Null for a linear stencil.
  Precision precision = Precision::float64;
  Layout layout;

  bool operator==(const KernelKey&) const = default;
  /// If so, `reference` has it built ahead.
  [[nodiscard]] bool is_in_registries() const {
    return equation->source.registry_index >= 0 && scheme->source.registry_index >= 0;
  }
};

/// What a case learns of the fine run that it was measured against.
struct ReferenceOutcome {
  Status status = Status::ok;
  double own_error = missing;
};

/// The first snapshot of a case that is not the solution at its time.
struct MissedSnapshot {
  double time = missing;
  double holds = missing;  ///< The earlier time that it has; `missing` if the step to it failed.
};

struct Outcome {
  Figures figures;
  Numbers fields;     ///< [field][point]; only on request, and only if the case reached its end.
  Numbers snapshots;  ///< [time][field][point], up to the last time that the case reached.
  ReferenceOutcome reference = {};
  Numbers reference_values = {};  ///< [variable][point], of that run; only with `fields`.
  BalanceOutcome balance = {};
  MissedSnapshot missed_snapshot = {};
};

struct StencilRun;

/// What it takes a case to reach its end, whatever its `max_steps`.
struct Work {
  double steps;
  double diffusion_stages = 0;  ///< In each step.
};

struct Case {
  std::int64_t index = 0;
  std::shared_ptr<const Problem> problem;
  KernelKey kernel;
  CaseSettings settings;
  double probe = missing;
  Bracket shock_window{-infinity, infinity};
  double growth_limit = infinity;
  bool sets_growth_limit = false;  ///< It is then judged by that alone, and is never `unstable`.
  bool counts_switch = false;
  bool asks_for_fallback = false;
  bool ignores_exact = false;  ///< The scheme solves another equation than the problem's.
  std::shared_ptr<const StencilRun> stencil;
  bool has_fine_run = false;  ///< Its `reference` is a run.
  std::shared_ptr<const ExactSolution>
      reference;  ///< That run's solution, while the case is with a back end.
  Outcome outcome;

  /// What errors are measured against.
  [[nodiscard]] const ExactSolution& exact() const { return reference ? *reference : problem->exact; }
  /// An estimate, for a case that has run; `missing` without a `reference`.
  [[nodiscard]] double reference_error() const {
    return has_fine_run ? outcome.reference.own_error : problem->exact.own_error;
  }
  [[nodiscard]] GridReduction<double> initial_reduction() const;
  /// The fastest wave of the initial data; 0 if those are not physical.
  [[nodiscard]] double initial_speed() const;
  /// lambda dx; 0 if `cfl` sets the step.
  [[nodiscard]] double fixed_dt() const { return settings.lambda * settings.dx; }
  /// Of its BalanceClock.
  [[nodiscard]] double tolerance() const;
  /// If the fastest wave and the greatest diffusivity were these throughout.
  [[nodiscard]] Work work_at(double speed, double diffusivity) const;
  /// An estimate, from the initial data. So are the next three.
  [[nodiscard]] Work expected_work() const {
    return work_at(initial_speed(), problem->diffusivities.greatest);
  }
  /// At most `max_steps`.
  [[nodiscard]] double expected_steps() const;
  /// Points times steps, with each stage of diffusion counted as a step.
  [[nodiscard]] double expected_updates() const;
  /// Its cost, in updates of a scalar with a narrow scheme.
  [[nodiscard]] double effort() const;

  template <class Real>
  [[nodiscard]] Clock first_clock() const {
    Clock clock;
    clock.settings = settings;
    clock.inspect(kernel.layout, problem->start<Real>().reduction);
    return clock;
  }
};

/// What is wanted besides the figures.
struct Request {
  bool fields = false;
  Numbers snapshot_times = {};  ///< Rising, and none after a case's `t_end`.
  std::size_t snapshot_stride = 1;
  bool rounds_snapshots = false;  ///< To float32.

  [[nodiscard]] std::size_t snapshot_points(std::size_t points) const {
    return (points - 1) / snapshot_stride + 1;
  }
  /// How many states of a case are held: a snapshot is made from a copy.
  [[nodiscard]] int states() const { return snapshot_times.empty() ? 1 : 2; }
};

}  // namespace shocksweep
