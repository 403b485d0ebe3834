#pragma once

#include "shocksweep/schemes/fluxes.hpp"
#include "shocksweep/schemes/riemann_solvers.hpp"

namespace shocksweep {

/// Godunov's (1959) first-order scheme, with the flux of an exact or approximate Riemann solver.
template <class Equation, class Solver = DefaultSolver>
struct Upwind : Conservative<Equation> {
  using Base = Conservative<Equation>;
  using Base::Base;
  using typename Base::State;
  using RiemannSolver = Solver;

  static SchemeDescription describe() {
    return {.name = "upwind",
            .integrator = "euler",
            .type_with_parts = "Upwind<Equation, {solver}>",
            .stencil = "upwind",
            .shortcuts = {.skips_constant_ends = true},
            .is_free_of_oscillations = true};
  }

  /// A point, with its reconstructed primitive values at its two faces.
  struct Edges {
    State u, left, right;
  };

  SHOCKSWEEP_POINT Edges point(const typename Base::Value& value) const {
    const State w = this->equation.primitive(value.u);
    return {value.u, w, w};
  }
  SHOCKSWEEP_POINT typename Base::Face face(const Edges& l, const Edges& r, int /*j*/) const {
    return {r.u, Solver::flux(this->equation, l.right, r.left)};
  }
};

template <class Equation>
struct Rusanov : Upwind<Equation, RusanovSolver> {
  using Base = Upwind<Equation, RusanovSolver>;
  using Base::Base;

  static SchemeDescription describe() {
    SchemeDescription description = Base::describe();
    description.name = "rusanov";
    description.type_with_parts = {};
    return description;
  }
};

template <class Equation>
inline constexpr SchemeTraits scheme_traits<Upwind<Equation>>{.is_godunov_type = true};
template <class Equation>
inline constexpr SchemeTraits scheme_traits<Rusanov<Equation>>{.is_godunov_type = true};

}  // namespace shocksweep
