#pragma once

#include "shocksweep/schemes/fluxes.hpp"

namespace shocksweep {

/// First order, with the equation's own upwind flux.
template <class Equation>
struct Upwind : Conservative<Equation> {
  using Base = Conservative<Equation>;
  using Base::Base;
  using typename Base::State;

  static SchemeDescription describe() {
    return {.name = "upwind",
            .stencil = "upwind",
            .shortcuts = {.skips_constant_ends = true},
            .is_free_of_oscillations = true};
  }

  /// A point with the primitive values that it shows to its two faces.
  struct Edges {
    State u, left, right;
  };

  SHOCKSWEEP_POINT Edges point(const typename Base::Value& value) const {
    const State w = this->equation.primitive(value.u);
    return {value.u, w, w};
  }
  SHOCKSWEEP_POINT typename Base::Face face(const Edges& l, const Edges& r, int /*j*/) const {
    return {r.u, this->equation.upwind_flux(l.right, r.left)};
  }
};

}  // namespace shocksweep
