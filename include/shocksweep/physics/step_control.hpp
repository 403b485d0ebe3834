// The length of each step of a balance law, and whether it must be taken again. docs/physics.md has the
// rules.
#pragma once

#include "shocksweep/core/clock.hpp"

namespace shocksweep {

/// The numbers of one case for one step. All are `Real`s, so that a lane of the packed form is the scalar
/// form.
template <class Real>
struct BalanceStep {
  Step<Real> waves;
  Real t, dt, dx;
  Real splits;            ///< 1 if the source is too stiff for the stages of an integrator.
  Real diffusion_stages;  ///< s of RKL2.
  Real stage_scale;       ///< Its w1.
  Real diffusion_number;  ///< dt/dx^2.
  Real dt_fraction;       ///< dt/dt_full: below 1 if the step was shortened to land on a time.
};

/// What a trial step has found. No entry depends on the order of the points.
template <class Real>
struct TrialReduction {
  /// Maxima over the new state; those named `met` are over its intermediate states. Sizes are 1-norms.
  enum Greatest : std::uint8_t {
    negated_low,
    high,
    speed,
    speed_met,
    diffusivity,
    diffusivity_met,
    stiffness,
    change,     ///< In the step.
    diffused,   ///< The part of it that diffusion made.
    steepest,   ///< Between neighbours.
    departure,  ///< From the first point's initial state.
  };
  enum Sum : std::uint8_t { switched, fallbacks, entering, leaving };

  StateOf<Real, departure + 1> greatest;
  StateOf<Real, leaving + 1> sums;

  /// Drops a NaN, which `high` reports.
  SHOCKSWEEP_POINT void raise(Greatest which, const Real& value) {
    greatest[which] = max(value, greatest[which]);
  }
  SHOCKSWEEP_POINT void add(Sum which, const Real& value) { sums[which] = sums[which] + value; }
};

template <class Real>
SHOCKSWEEP_POINT TrialReduction<Real> merge(const TrialReduction<Real>& a, const TrialReduction<Real>& b) {
  return {max(a.greatest, b.greatest), a.sums + b.sums};
}

/// A stretch of time within which no formula jumps. Between two of them lies a gap of the size of rounding,
/// so that no stage is evaluated on the wrong side of a jump.
struct TimeWindow {
  double from = 0;
  double to = infinity;
  double longest_step = infinity;  ///< That follows the formulas' pulses.
};

class BalanceClock {
 public:
  static constexpr int most_retries = 30;

  Clock clock;
  /// The share of the run, or of the solution's range, that one step may cover. 0 if waves alone set the
  /// step.
  double tolerance = 0;
  TimeWindow window;  ///< The clock stops at its end, and the host then sets the next.
  int window_index = 0;
  double max_stiffness = 0;  ///< dt times the source's fastest rate.
  std::int64_t diffusion_evaluations = 0;
  std::int64_t forced_steps = 0;                  ///< Accepted only because their retries had run out.
  double least = infinity, greatest = -infinity;  ///< Of a scalar, in any step.
  bool is_started = false;                        ///< The initial state has been inspected.
  bool is_stepping = false;
  bool is_paused = false;

  /// Plans a trial step in this leg, if there is one. To plan again after a pause gives the same step.
  SHOCKSWEEP_POINT void plan(const Leg& leg) {
    const CaseSettings& settings = clock.settings;
    stop_ = clock.stop_of(leg);
    if (clock.status == Status::ok) clock.t = max(min(window.from, stop_), clock.t);
    before_ = clock;
    full_lambda_ = clock.next_lambda(settings);
    // With no waves to go by, a short first step finds how fast things change. A long one could miss a whole
    // period.
    if (clock.steps == 0 && !has_waves()) dt_accuracy_ = min(shortest_step(), dt_accuracy_);
    if (controls_accuracy()) {
      constexpr double most_stages = 2000;
      const double by_stages = most_stages * most_stages / 9 * settings.dx / diffusivity_;
      const double longest = min(
          min(min(dt_accuracy_, window.longest_step), tolerance * settings.t_end) / settings.dx, by_stages);
      full_lambda_ = full_lambda_ > 0 ? min(full_lambda_, longest) : longest;
    }
    // A Clock would let a step pass its stop by a millionth of its length, which is more than the gap.
    const double to_window = (window.to - clock.t) / settings.dx;
    allowed_lambda_ = to_window > 0 ? min(to_window, full_lambda_) : full_lambda_;
    // The run does not resolve so early a time, so the copy that makes its snapshot starts from t = 0.
    const bool is_early = controls_accuracy() && leg.pause < earliest_resolved * settings.t_end;
    is_paused = is_early || clock.pauses(leg, allowed_lambda_);
    is_stepping = !is_paused && clock.plan(min(window.to, stop_), allowed_lambda_, leg.is_on_copy());
    // A snapshot's short step gets only its share of a Lax-Friedrichs viscosity.
    if (leg.is_on_copy()) allowed_lambda_ = clock.lambda;
    stages_ = 0;
    if (!is_stepping || diffusivity_ == 0) return;
    // The least s with s^2 + s - 2 >= 8 k dt/dx^2. A margin of a tenth lets k grow within the step, and damps
    // the shortest waves.
    const double fewest = min(0.5 * (sqrt(9 + 32 * 1.1 * diffusion_number() * diffusivity_) - 1), 1e6);
    stages_ = static_cast<int>(fewest) + 1;
  }

  [[nodiscard]] SHOCKSWEEP_POINT int diffusion_stages() const { return stages_ < 2 ? 2 : stages_; }

  template <class Real>
  [[nodiscard]] SHOCKSWEEP_POINT BalanceStep<Real> step(const Layout& layout) const {
    BalanceStep<Real> made{
        clock.step<Real>(layout, nowhere), Real(clock.t), 0, Real(clock.settings.dx), 0, 0, 0, 0, 0};
    if (!is_stepping) {
      made.waves.lambda = 0;
      return made;
    }
    const double of_waves = clock.next_lambda(clock.settings);
    made.waves.shortening = Real(clock.speed > 0 && of_waves > 0 ? 1 - allowed_lambda_ / of_waves : 1);
    made.t = Real(before_.t);
    made.dt = Real(dt());
    made.splits = dt() * stiffness_ > 0.5 ? 1 : 0;
    made.diffusion_stages = Real(diffusion_stages());
    made.stage_scale = Real(4 / stage_reach());
    made.diffusion_number = Real(diffusion_number());
    made.dt_fraction = Real(min(clock.lambda / full_lambda_, 1.0));
    return made;
  }

  /// Takes in the initial state, or the trial step. True if it is accepted.
  template <class Real>
  SHOCKSWEEP_POINT bool judge(const Layout& layout, const TrialReduction<Real>& found) {
    Trial trial{};
    const int count = size_of(trial.greatest);  // Unoptimised, GCC cannot unroll a loop that calls it.
    SHOCKSWEEP_UNROLL
    for (int k = 0; k < count; ++k) trial.greatest[k] = found.greatest[k];
    const GridReduction<double> reduction{
        -trial.greatest[Trial::negated_low],
        trial.greatest[Trial::high],
        trial.greatest[Trial::speed],
        found.sums[Trial::switched],
        found.sums[Trial::fallbacks],
        static_cast<double>(found.sums[Trial::entering]) + found.sums[Trial::leaving]};
    if (!is_started) {
      is_started = true;
      clock.inspect(layout, reduction);
    } else {
      if (!is_stepping) return false;
      diffusion_evaluations += diffusion_stages();
      const bool is_sound = clock.settings.bounds(reduction) && (layout.scalar || reduction.low >= 0);
      if (asks_for_retry(trial, is_sound, layout.extent.points, is_single<Real> ? 1e-6 : 1e-14)) {
        if (++retries_ <= most_retries) {
          const double speed = clock.speed;
          static_cast<TimeState<double>&>(clock) = before_;
          clock.speed = speed;
          return false;
        }
        ++forced_steps;
      }
      max_stiffness = max(dt() * max(stiffness_, trial.greatest[Trial::stiffness]), max_stiffness);
      clock.record(layout, reduction);
    }
    retries_ = 0;
    if (layout.scalar) {
      least = min(reduction.low, least);
      greatest = max(reduction.high, greatest);
    }
    diffusivity_ = trial.greatest[Trial::diffusivity];
    stiffness_ = trial.greatest[Trial::stiffness];
    range_ = max(trial.greatest[Trial::departure], range_);
    if (!(diffusivity_ < infinity) && clock.status == Status::ok) clock.status = Status::diverged;
    return true;
  }

 private:
  using Trial = TrialReduction<double>;
  /// As a share of the run. Accuracy asks for dt ~ tolerance t, and gets no shorter step than at this time.
  static constexpr double earliest_resolved = 1e-3;

  [[nodiscard]] SHOCKSWEEP_POINT bool follows_cfl() const { return clock.settings.lambda == 0; }
  [[nodiscard]] SHOCKSWEEP_POINT bool controls_accuracy() const { return follows_cfl() && tolerance > 0; }
  [[nodiscard]] SHOCKSWEEP_POINT double dt() const { return clock.lambda * clock.settings.dx; }
  [[nodiscard]] SHOCKSWEEP_POINT double diffusion_number() const { return clock.lambda / clock.settings.dx; }
  [[nodiscard]] SHOCKSWEEP_POINT double shortest_step() const {
    return earliest_resolved * tolerance * stop_;
  }
  [[nodiscard]] SHOCKSWEEP_POINT bool has_waves() const {
    return clock.speed * tolerance * clock.settings.t_end > clock.settings.cfl * clock.settings.dx;
  }
  /// RKL2 is stable up to k dt/dx^2 = this over 8 (Meyer, Balsara and Aslam 2014).
  [[nodiscard]] SHOCKSWEEP_POINT double stage_reach() const {
    return diffusion_stages() * (diffusion_stages() + 1.0) - 2;
  }

  /// Error control: whether to reject the trial. Updates the speed, diffusivity or dt that the next plan
  /// reads.
  SHOCKSWEEP_POINT bool asks_for_retry(const Trial& trial, bool is_sound, int points, double rounding) {
    const double stable = stage_reach() / (8 * diffusion_number());
    if (const double met = trial.greatest[Trial::diffusivity_met]; met > stable) {
      diffusivity_ = min(met, 4 * stable);
      return true;
    }
    if (!controls_accuracy()) return false;
    // The waves of a Riemann problem may be twice as fast as those of its data, which is no harm.
    const double planned = clock.settings.cfl / clock.lambda;
    if (trial.greatest[Trial::speed_met] > 1.1 * planned || trial.greatest[Trial::speed] > 2 * planned) {
      clock.speed = min(max(trial.greatest[Trial::speed_met], trial.greatest[Trial::speed]), 4 * planned);
      return true;
    }
    const double ideal = is_sound ? accurate_step(trial, points, rounding)
                                  : (clock.speed < 0.5 * planned ? dt() / 4 : infinity);
    // A solution that decays changes ever less, and its steps must still be short against its time of decay.
    const bool grows_freely = clock.steps == 0 || (has_waves() && diffusivity_ == 0);
    dt_accuracy_ =
        min(max(ideal, shortest_step()), grows_freely ? infinity : dt_accuracy_ + tolerance * dt());
    return dt() > 2 * dt_accuracy_;
  }

  /// dt tolerance size/max|du|: the step in which no point changes by more than that share of the solution's
  /// size. The size is its range, or what its steepest gradient would span over a quarter of the grid.
  [[nodiscard]] SHOCKSWEEP_POINT double accurate_step(const Trial& trial, int points, double rounding) const {
    const auto& found = trial.greatest;
    const double change = min(found[Trial::change], has_waves() ? found[Trial::diffused] : infinity) -
                          rounding * max(found[Trial::high], found[Trial::negated_low]);
    const double allowed =
        tolerance * max(0.25 * points * found[Trial::steepest], max(found[Trial::departure], range_));
    return change > 0 ? dt() * allowed / change : infinity;
  }

  TimeState<double> before_;
  double stop_ = 0;
  double full_lambda_ = 0;
  double allowed_lambda_ = 0;      ///< That, or what is left of the window.
  double dt_accuracy_ = infinity;  ///< The longest step that is accurate.
  double diffusivity_ = 0;
  double stiffness_ = 0;
  double range_ = 0;  ///< The greatest departure so far.
  int stages_ = 0;
  int retries_ = 0;
};

}  // namespace shocksweep
