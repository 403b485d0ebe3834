// The conservative hybrid of any basic flux, partner and indicator. hybrid.hpp has those of 1974, whose
// Lax-Wendroff fluxes are shared between faces.
#pragma once

#include <utility>

#include "shocksweep/schemes/hybrid.hpp"
#include "shocksweep/schemes/indicators.hpp"

namespace shocksweep {

/// The base of the fluxes of second order and less.
template <class Equation>
struct CentredFlux : FaceFlux<Equation> {
  using FaceFlux<Equation>::FaceFlux;
  using typename FaceFlux<Equation>::State;
  using Point = WithFlux<State>;
  static constexpr int reach = 1;

  SHOCKSWEEP_POINT Point point(const State& u) const { return with_flux(this->equation, u); }
};

template <class Equation>
struct LaxWendroffFlux : CentredFlux<Equation> {
  using CentredFlux<Equation>::CentredFlux;

  template <class Points>
  SHOCKSWEEP_POINT auto at(const Points& p, int offset = 0) const {
    return lax_wendroff_flux(this->equation, this->lambda, p[offset], p[offset + 1]);
  }
};

/// Lax-Wendroff's flux of a Lax-Wendroff step.
template <class Equation>
struct IteratedFlux : LaxWendroffFlux<Equation> {
  using Base = LaxWendroffFlux<Equation>;
  using Base::Base;
  static constexpr int reach = 2;

  template <class Points>
  SHOCKSWEEP_POINT auto at(const Points& p) const {
    const auto middle = Base::at(p);
    return lax_wendroff_flux(this->equation, this->lambda,
                             this->point(fma(-this->lambda, middle - Base::at(p, -1), p[0].u)),
                             this->point(fma(-this->lambda, Base::at(p, 1) - middle, p[1].u)));
  }
};

/// Lax-Friedrichs or FTCS, as the choice of partner says.
template <class Equation>
struct ViscousCentralFlux : CentredFlux<Equation> {
  using Real = typename Equation::Real;
  Real viscosity;

  SHOCKSWEEP_POINT ViscousCentralFlux(const Equation& law, const Step<Real>& step,
                                      const SchemeOptions& options, int first_parameter)
      : CentredFlux<Equation>(law, step, options, first_parameter),
        viscosity(partner_viscosity(step, options)) {}

  template <class Points>
  SHOCKSWEEP_POINT auto at(const Points& p) const {
    return viscous_central_flux(viscosity, p[0], p[1]);
  }
};

template <class Equation, class Solver>
struct RiemannFlux : CentredFlux<Equation> {
  using CentredFlux<Equation>::CentredFlux;

  template <class Points>
  SHOCKSWEEP_POINT auto at(const Points& p) const {
    return Solver::flux(this->equation, this->equation.primitive(p[0].u), this->equation.primitive(p[1].u));
  }
};

template <class Basic, class PartnerFlux, class Indicator>
struct GeneralHybrid : Switched<typename Basic::Equation> {
  using Base = Switched<typename Basic::Equation>;
  using Base::cell;
  using typename Base::Equation;
  using typename Base::Real;
  using typename Base::State;

  static constexpr int flux_reach = Basic::reach > PartnerFlux::reach ? Basic::reach : PartnerFlux::reach;
  static constexpr int radius = flux_reach > Indicator::reach ? flux_reach : Indicator::reach;

  template <class Points, class Sensed>
  struct Level {
    Points points;
    Sensed sensed;
  };

  Basic basic;
  PartnerFlux partner;
  Indicator indicator;

  SHOCKSWEEP_POINT GeneralHybrid(const Equation& law, const Step<Real>& numbers, const SchemeOptions& choices,
                                 int pass)
      : Base(law, numbers, choices, pass),
        basic(law, numbers, choices, 0),
        partner(law, numbers, choices, hybrid_theta + 1),
        indicator(numbers) {}

  SHOCKSWEEP_POINT Level<Window<typename Basic::Point, 0>, Window<Real, 0>> point(
      const typename Base::Value& value) const {
    return {{{basic.point(value.u)}}, {{sensor_value(this->equation, this->options, value.u)}}};
  }

  template <class Points, class Sensed>
  SHOCKSWEEP_POINT auto cell(const Level<Points, Sensed>& l, const Level<Points, Sensed>& r,
                             int /*j*/) const {
    using Joined = Level<decltype(widen(l.points, r.points)), decltype(Indicator::join(l.sensed, r.sensed))>;
    return Joined{widen(l.points, r.points), Indicator::join(l.sensed, r.sensed)};
  }

  template <class Points, class Sensed>
  SHOCKSWEEP_POINT auto face(const Level<Points, Sensed>& l, const Level<Points, Sensed>& r, int j) {
    if constexpr (Points::size + 1 < 2 * radius) {
      return cell(l, r, j);
    } else {
      const auto window = widen(l.points, r.points);
      return typename Base::Face{
          window[1].u,
          switched_flux(basic.at(window), indicator.at(Indicator::join(l.sensed, r.sensed)), window, j)};
    }
  }

  /// The blended flux of face j, from its basic flux and the points around it.
  template <class Points>
  SHOCKSWEEP_POINT State switched_flux(const State& flux, const Real& indicated, const Points& p, int j) {
    const auto on = this->switch_on(indicated, j);
    if (!any(on)) return flux;
    return this->blend(on, flux, partner_flux(p, std::make_integer_sequence<int, 2 * radius>{}) - flux);
  }

 private:
  /// All that only the partner needs is computed here, where the switch is on.
  template <class Points, int... I>
  SHOCKSWEEP_POINT State partner_flux(const Points& p, std::integer_sequence<int, I...> /*places*/) const {
    return partner.at(Window<typename PartnerFlux::Point, I...>{{partner.point(p[I + 1 - radius].u)...}});
  }
};

}  // namespace shocksweep
