// A scheme of radius 3: three steps of Lax-Friedrichs, each a third as long.
#pragma once

#include "shocksweep/schemes/fluxes.hpp"

namespace shocksweep {

template <class Equation>
struct ThreeSteps : SchemeBase<Equation> {
  using Base = SchemeBase<Equation>;
  using Base::Base;
  using typename Base::Real;
  using typename Base::State;

  static SchemeDescription describe() { return {.name = "three-steps", .max_courant = 3}; }
  static constexpr int radius = 3;

  template <int StepsTaken>
  struct Point : WithFlux<State> {};
  template <int StepsTaken>
  struct Face : FluxFace<State> {};

  SHOCKSWEEP_POINT Point<0> point(const typename Base::Value& value) const {
    return {with_flux(this->equation, value.u)};
  }

  template <int StepsTaken>
  SHOCKSWEEP_POINT Face<StepsTaken> face(const Point<StepsTaken>& l, const Point<StepsTaken>& r,
                                         int /*j*/) const {
    const Real viscosity = Real(1.5) * reciprocal_or_zero(this->step.lambda);
    return {{r.u, Real(1.0 / 3) * viscous_central_flux(viscosity, l, r)}};
  }

  template <int StepsTaken>
  SHOCKSWEEP_POINT auto cell(const Face<StepsTaken>& l, const Face<StepsTaken>& r, int /*j*/) const {
    const auto update = this->advance(l.right_u, l.flux, r.flux);
    if constexpr (StepsTaken == 2) {
      return update;
    } else {
      return Point<StepsTaken + 1>{with_flux(this->equation, update.value.u)};
    }
  }
};

}  // namespace shocksweep

SHOCKSWEEP_ADD_SCHEME(ThreeSteps<Equation>)
