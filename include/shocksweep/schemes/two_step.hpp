// The two-step forms of Lax-Wendroff, which need no Jacobian.
#pragma once

#include "shocksweep/schemes/fluxes.hpp"

namespace shocksweep {

template <class Equation>
struct Richtmyer : Conservative<Equation> {
  using Base = Conservative<Equation>;
  using Base::Base;
  using Point = WithFlux<typename Base::State>;

  static SchemeDescription describe() {
    return {.name = "richtmyer", .stencil = "richtmyer", .shortcuts = {.skips_constant_ends = true}};
  }

  SHOCKSWEEP_POINT Point point(const typename Base::Value& value) const {
    return with_flux(this->equation, value.u);
  }
  SHOCKSWEEP_POINT typename Base::Face face(const Point& l, const Point& r, int /*j*/) const {
    return {r.u, richtmyer_flux(this->equation, this->step.lambda, l, r)};
  }
};

template <class Equation>
struct MacCormack : Richtmyer<Equation> {
  using Base = Richtmyer<Equation>;
  using Base::Base;
  using typename Base::Point;

  static SchemeDescription describe() {
    return {.name = "maccormack", .stencil = "maccormack", .shortcuts = {.skips_constant_ends = true}};
  }
  static constexpr bool marks_walls = true;

  /// The one-sided predictor would let energy through a wall, so a wall takes Richtmyer's flux.
  SHOCKSWEEP_POINT typename Base::Face face(const Point& l, const Point& r, [[maybe_unused]] int j) const {
    auto flux = maccormack_flux(this->equation, this->step.lambda, l, r);
    if constexpr (Equation::variable_count > 1) {
      const auto at_wall = this->step.marks(j);
      if (any(at_wall)) flux = select(at_wall, Base::face(l, r, j).flux, flux);
    }
    return {r.u, flux};
  }
};

}  // namespace shocksweep
