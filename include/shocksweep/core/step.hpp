// What a scheme is told about the step that it takes, and what it gives back for a point.
#pragma once

#include <cstdint>

#include "shocksweep/core/integrators.hpp"
#include "shocksweep/core/state.hpp"

namespace shocksweep {

enum class SwitchRule : std::uint8_t { threshold, max_gradient, trajectory, everywhere };

/// How many numbers a scheme may declare, and how many choices.
inline constexpr int max_scheme_keys = 4;
/// Those numbers, and the parameters that its expressions read.
inline constexpr int max_step_parameters = 8;

/// What all cases of a batch share.
struct SchemeOptions {
  SwitchRule rule = SwitchRule::threshold;
  bool pointwise = false;  ///< The switch reads jumps across points, not across faces.
  std::uint8_t sensor = 0;
  std::uint8_t passes = 1;  ///< Over the grid, on one filling of the ghosts.
  std::uint8_t stages = 1;  ///< Of the integrator. Each fills the ghosts anew.
  Integrator integrator = Integrator::euler;
  std::uint8_t choices[max_scheme_keys] = {};  ///< In the order in which the scheme declares them.

  bool operator==(const SchemeOptions&) const = default;

  [[nodiscard]] SHOCKSWEEP_POINT bool switches_by_index() const {
    return rule == SwitchRule::max_gradient || rule == SwitchRule::trajectory;
  }
};

/// An index that no point or face has.
inline constexpr int nowhere = -(1 << 30);

/// The numbers of one case for one step.
template <class Real>
struct Step {
  Real lambda;
  Real previous_lambda;  ///< 0 on the first step.
  Real threshold;
  /// Two indices that the scheme treats specially: where an index switch is on, or the walls.
  /// Face j is the one on the right of point j. Indices up to 2^24 are exact in a float.
  Real mark, second_mark;
  Real vacuum;                           ///< For `fallback`: a first variable below this is nearly nothing.
  Real parameters[max_step_parameters];  ///< In the order in which the scheme declares them.
  /// The share of the waves' own step that sources or diffusion have cut off. A viscosity that grows as
  /// 1/lambda must not grow by that.
  Real shortening;

  [[nodiscard]] SHOCKSWEEP_POINT auto marks(int j) const { return mark == Real(j) || second_mark == Real(j); }
};

template <class Real, class State>
struct Update {
  Stored<State> value;
  Real flux_in, flux_out;  ///< Of the first variable, through the left and the right face.
};

/// The part that all schemes share. A scheme adds `describe()` and a chain of point formulas, each of
/// which joins two neighbours of the level below:
///   point(Stored) -> face(left, right, j) -> cell(left, right, j),
/// with a further face and cell for each unit of `radius` above 1. The last cell returns an Update.
template <class EquationType>
struct SchemeBase {
  using Equation = EquationType;
  using Real = typename Equation::Real;
  using State = typename Equation::State;
  using Value = Stored<State>;
  using Result = Update<Real, State>;

  static constexpr int radius = 1;
  static constexpr int fields = 1;
  static constexpr bool has_switch = false;
  static constexpr bool pointwise = false;
  static constexpr bool marks_walls = false;
  static constexpr bool has_stages = false;
  static constexpr bool leaps = false;  ///< The update starts from the level before the current one.

  Equation equation;
  Step<Real> step;
  SchemeOptions options;
  bool last_pass;
  Real factor;     ///< u <- u + factor (H[j+1/2] - H[j-1/2]).
  Real switched;   ///< How many faces or points the switch has turned on.
  Real fallbacks;  ///< How many faces have taken a first-order flux.

  SHOCKSWEEP_POINT SchemeBase(const Equation& law, const Step<Real>& numbers, const SchemeOptions& choices,
                              int pass)
      : equation(law),
        step(numbers),
        options(choices),
        last_pass(pass + 1 == choices.passes * choices.stages),
        factor(-numbers.lambda),
        switched(0),
        fallbacks(0) {}

  SHOCKSWEEP_POINT void forget_counts() { switched = fallbacks = Real(0); }

  /// What a point is to store, given its update and what it stores now.
  [[nodiscard]] SHOCKSWEEP_POINT Value to_store(const Result& update, const Value& /*old*/) const {
    return update.value;
  }

  [[nodiscard]] SHOCKSWEEP_POINT Result advance(const State& u, const State& flux_in,
                                                const State& flux_out) const {
    const State next = fma(factor, flux_out - flux_in, u);
    return {{next, next}, flux_in[0], flux_out[0]};
  }

  /// What fluxes through the two ends add to the sum of the first variable.
  [[nodiscard]] SHOCKSWEEP_POINT Real inflow(const Real& flux_in, const Real& flux_out) const {
    return factor * flux_out - factor * flux_in;
  }
};

}  // namespace shocksweep
