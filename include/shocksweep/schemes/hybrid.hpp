// The hybrid of Goldberg & Abarbanel 1974, chapter 5: Lax-Wendroff, blended with a partner's flux
// where a switch is on. Lax-Wendroff, Lax-Friedrichs and FTCS are its switch held off or on.
#pragma once

#include "shocksweep/core/outputs.hpp"
#include "shocksweep/schemes/fluxes.hpp"
#include "shocksweep/schemes/riemann_solvers.hpp"

namespace shocksweep {

enum class Partner : std::uint8_t { lax_friedrichs, ftcs, iterated };

/// Where the hybrid's keys are, among its parameters and its choices.
inline constexpr int hybrid_theta = 0, hybrid_partner = 0, hybrid_form = 1;

SHOCKSWEEP_POINT Partner partner_of(const SchemeOptions& options) {
  return static_cast<Partner>(options.choices[hybrid_partner]);
}

template <class Real>
SHOCKSWEEP_POINT Real partner_viscosity(const Step<Real>& step, const SchemeOptions& options) {
  return partner_of(options) == Partner::lax_friedrichs
             ? Real(0.5) * (Real(1) - step.shortening) * reciprocal_or_zero(step.lambda)
             : Real(0);
}

/// The switch and the weight of every hybrid.
template <class Equation>
struct Switched : Conservative<Equation> {
  using Base = Conservative<Equation>;
  using Base::Base;
  using typename Base::Real;
  using typename Base::State;

  static constexpr bool has_switch = true;

  /// Whether the switch is on, which it also counts: where the indicator reaches the threshold, (5.9) and
  /// (5.12), or at one index, (5.8), (5.11), (3.29) and (4.4). A switch that takes no threshold is given
  /// -infinity.
  SHOCKSWEEP_POINT MaskOf<Real> switch_on(const Real& indicator, int j) {
    auto on = indicator >= this->step.threshold;
    if (this->options.switches_by_index()) on = this->step.marks(j);
    this->switched = this->switched + select(on, Real(1), Real(0));
    return on;
  }

  /// W + theta (K - W), for the basic flux W and the partner's K. This form keeps a constant state exactly.
  SHOCKSWEEP_POINT State mixed(const State& flux, const State& correction) const {
    return fma(this->step.parameters[hybrid_theta], correction, flux);
  }
  SHOCKSWEEP_POINT State blend(const MaskOf<Real>& on, const State& flux, const State& correction) const {
    return select(on, mixed(flux, correction), flux);
  }
};

/// `Radius` 1: the partner is Lax-Friedrichs or FTCS, or the flux of a `Solver`. 2: it is Lax-Wendroff's flux
/// of a Lax-Wendroff step, (5.13) and (5.14). `Pointwise` blends whole steps, (5.7), in place of face fluxes,
/// (5.10).
template <class Equation, int Radius, bool Pointwise, class Solver = void>
struct Hybrid : Switched<Equation> {
  using Base = Switched<Equation>;
  using Base::blend;
  using Base::cell;
  using Base::switch_on;
  using typename Base::Real;
  using typename Base::State;

  static SchemeDescription describe() {
    return {.name = "hybrid",
            .parameters = {{"theta", 0.5, "the partner's weight"}},
            .choices = {{"partner",
                         {"lax-friedrichs", "ftcs", "iterated"},
                         "what the basic scheme is blended with"},
                        {"form", {"conservative", "pointwise"}, "blend face fluxes, or whole steps"}},
            .stencil = "lax-wendroff",
            .is_nonlinear = true,
            .shortcuts = {.skips_constant_ends = true, .shares_steps_before_switch = true},
            .serves = [](const SchemeOptions& options) {
              return (partner_of(options) == Partner::iterated) == (Radius == 2) &&
                     (options.choices[hybrid_form] == 1) == Pointwise;
            }};
  }
  static constexpr int radius = Radius;
  static constexpr bool pointwise = Pointwise;

  struct Point {
    WithFlux<State> state;
    Real sensor;
  };
  /// Lax-Wendroff's flux at a face, and what the switch needs there.
  struct BasicFace {
    State right_u, flux;
    Real left_sensor, right_sensor;
  };
  /// A point after one Lax-Wendroff step.
  struct Predicted {
    WithFlux<State> state;
    BasicFace right_face;
  };
  /// For the pointwise form, in which each of a face's two points has its own weight.
  struct UnblendedFace {
    BasicFace basic;
    State correction;
  };

  Real viscosity;
  bool is_on_everywhere = false;  ///< A kernel may say so, to spare the tests of the switch.

  SHOCKSWEEP_POINT Hybrid(const Equation& law, const Step<Real>& numbers, const SchemeOptions& choices,
                          int pass)
      : Base(law, numbers, choices, pass), viscosity(partner_viscosity(numbers, choices)) {}

  SHOCKSWEEP_POINT Point point(const typename Base::Value& value) const {
    return {with_flux(this->equation, value.u), sensor_value(this->equation, this->options, value.u)};
  }

  SHOCKSWEEP_POINT auto face(const Point& l, const Point& r, [[maybe_unused]] int j) {
    const BasicFace basic{r.state.u, lax_wendroff_flux(this->equation, this->step.lambda, l.state, r.state),
                          l.sensor, r.sensor};
    if constexpr (Radius == 2) {
      return basic;
    } else {
      return pair_with_partner(basic, l.state, r.state, j);
    }
  }

  SHOCKSWEEP_POINT Predicted cell(const BasicFace& l, const BasicFace& r, int /*j*/) const {
    return {with_flux(this->equation, this->advance(l.right_u, l.flux, r.flux).value.u), r};
  }

  SHOCKSWEEP_POINT auto face(const Predicted& l, const Predicted& r, int j) {
    return pair_with_partner(l.right_face, l.state, r.state, j);
  }

  SHOCKSWEEP_POINT typename Base::Result cell(const UnblendedFace& l, const UnblendedFace& r, int j) {
    State flux_in = l.basic.flux;
    State flux_out = r.basic.flux;
    const Real jump = r.basic.right_sensor - l.basic.left_sensor;
    if (__builtin_expect(may_reach(jump, this->step.threshold), 0)) {
      const auto on = switch_on(abs(jump), j);
      flux_in = blend(on, flux_in, l.correction);
      flux_out = blend(on, flux_out, r.correction);
    }
    return this->advance(l.basic.right_u, flux_in, flux_out);
  }

 private:
  SHOCKSWEEP_POINT State partner_flux(const WithFlux<State>& l, const WithFlux<State>& r) const {
    if constexpr (Radius == 2) {
      return lax_wendroff_flux(this->equation, this->step.lambda, l, r);
    } else if constexpr (std::is_same_v<Solver, void>) {
      return viscous_central_flux(viscosity, l, r);
    } else {
      return Solver::flux(this->equation, this->equation.primitive(l.u), this->equation.primitive(r.u));
    }
  }

  SHOCKSWEEP_POINT auto pair_with_partner(const BasicFace& basic, const WithFlux<State>& l,
                                          const WithFlux<State>& r, [[maybe_unused]] int j) {
    if constexpr (Pointwise) {
      return UnblendedFace{basic, partner_flux(l, r) - basic.flux};
    } else {
      State flux = basic.flux;
      const Real jump = basic.right_sensor - basic.left_sensor;
      if (is_on_everywhere) {
        this->switched = this->switched + Real(1);
        flux = this->mixed(flux, partner_flux(l, r) - flux);
      } else if (__builtin_expect(may_reach(jump, this->step.threshold), 0)) {
        // Few faces are steep, so the partner's flux is computed only where it is needed.
        flux = blend(switch_on(abs(jump), j), flux, partner_flux(l, r) - flux);
      }
      return FluxFace<State>{basic.right_u, flux};
    }
  }
};

template <class Equation, int Radius, bool Pointwise>
inline constexpr SchemeTraits scheme_traits<Hybrid<Equation, Radius, Pointwise>>{.is_hybrid = true};

}  // namespace shocksweep
