// Well-balanced shallow water over a bed that stays wet, for any scheme (Rogers, Borthwick and Taylor 2003).
//
// The scheme advances the elevation zeta = h - d above still water of depth d(x):
//   zeta_t + (h u)_x = 0,   (h u)_t + (h u^2 + g (h^2 - d^2)/2)_x = g zeta d_x.
// Every term vanishes in a lake at rest, however it is discretised.
#pragma once

#include "shocksweep/equations/shallow_water.hpp"
#include "shocksweep/physics/bed_step.hpp"
#include "shocksweep/physics/manning.hpp"
#include "shocksweep/physics/waves.hpp"

namespace shocksweep {

/// Conserved: (zeta, h u, d). Primitive: (zeta, u, d). The still depth is a variable with no flux.
template <class RealType>
class AboveStillWater {
  using Water = ShallowWater<RealType>;
  using Pair = typename Water::State;

 public:
  using Real = RealType;
  static constexpr int variable_count = 3;
  using State = StateOf<Real, variable_count>;

  SHOCKSWEEP_POINT explicit AboveStillWater(const Real* constants) : water_(constants) {}

  /// The flux that one `side` of a jump of the bed takes (0 is the left), from primitive states.
  SHOCKSWEEP_POINT State step_flux(const State& l, const State& r, int side) const {
    const auto column = [](const State& w) { return WaterColumn<Real>{w[0] + w[2], w[1], w[0]}; };
    const auto flux = flux_over_step<DefaultSolver>(water_, column(l), column(r), Real(FaceKind::jump));
    const auto is_left = Real(side) == Real(0);
    const State own = select(is_left, l, r);
    const Real pressure = water_.gravity() * own[0] * fma(Real(0.5), own[0], own[2]);  // g (h^2 - d^2)/2.
    return {{flux.mass, pressure + select(is_left, flux.left_momentum, flux.right_momentum), Real(0)}};
  }

  SHOCKSWEEP_POINT State primitive(const State& u) const {
    return {{u[0], water_.primitive(total(u))[1], u[2]}};
  }
  SHOCKSWEEP_POINT State conserved(const State& w) const {
    return {{w[0], water_.conserved(total(w))[1], w[2]}};
  }
  SHOCKSWEEP_POINT State flux(const State& u) const {
    return extended(water_.flux(total(u)) - water_.flux(still(u)));
  }
  SHOCKSWEEP_POINT State jacobian_times(const State& u, const State& d) const {
    return extended(water_.jacobian_times(total(u), total(d)) - water_.jacobian_times(still(u), still(d)));
  }
  SHOCKSWEEP_POINT Real speed(const State& u, const State& w) const {
    return water_.speed(total(u), total(w));
  }
  SHOCKSWEEP_POINT Pair outer_speeds(const State& w) const { return water_.outer_speeds(total(w)); }
  SHOCKSWEEP_POINT State upwind_flux(const State& l, const State& r) const { return hll_flux(*this, l, r); }

  struct Waves {
    typename Water::Waves surface;

    SHOCKSWEEP_POINT State speeds() const { return extended(surface.speeds()); }
    SHOCKSWEEP_POINT State strengths(const State& d) const {
      return extended(surface.strengths({{d[0], d[1]}}));
    }
    SHOCKSWEEP_POINT State sum(const State& a) const { return extended(surface.sum({{a[0], a[1]}})); }
  };
  SHOCKSWEEP_POINT Waves waves(const State& w) const { return {water_.waves(total(w))}; }
  SHOCKSWEEP_POINT State roe_average(const State& l, const State& r) const {
    return extended(water_.roe_average(total(l), total(r)));
  }

 private:
  // The shallow-water states of all the water, and of the still water alone.
  SHOCKSWEEP_POINT static Pair total(const State& a) { return {{a[0] + a[2], a[1]}}; }
  SHOCKSWEEP_POINT static Pair still(const State& a) { return {{a[2], Real(0)}}; }
  SHOCKSWEEP_POINT static State extended(const Pair& a) { return {{a[0], a[1], Real(0)}}; }

  Water water_;
};

/// Applies a `Scheme` for AboveStillWater to a grid that stores (h, h u).
template <class Scheme, bool HasFriction, bool HasJumps,
          class Base = std::conditional_t<HasJumps, FaceFluxes<Scheme>, Planar<Scheme>>>
struct OverWetBed : Base {
  using Base::Base;
  using typename Scheme::Real;
  using typename Scheme::State;
  using Pair = StateOf<Real, 2>;
  using Geometry = Bed<Real>;
  static constexpr bool has_friction = HasFriction;

  SHOCKSWEEP_POINT typename Scheme::Value value_of(const Pair& u, const Geometry& here) const {
    return {{{u[0] - here.still_depth, u[1], here.still_depth}}};
  }

  SHOCKSWEEP_POINT void open_end(int side, int face, const Pair& l, const Pair& r, const Geometry* cells) {
    Geometry at_face = cells[0];
    at_face.still_depth = Real(0.5) * (cells[0].still_depth + cells[1].still_depth);
    this->set_end_flux(side, face, value_of(l, at_face).u, value_of(r, at_face).u);
  }

  SHOCKSWEEP_POINT Advanced<Real, Pair> finish(const typename Base::Result& result, const Pair* u,
                                               const Geometry& here) const {
    const auto updated = update(result, u, &here);
    const State& next = updated.value.u;
    return {
        {{(*u)[0] + (next[0] - ((*u)[0] - here.still_depth)), next[1]}}, updated.flux_in, updated.flux_out};
  }

  /// The momentum source g zeta d_x - C |u| h u, and its derivative by h u. C is as in manning.hpp.
  SHOCKSWEEP_POINT static Pair bed_force(const Real& gravity, const Pair& u, const Geometry& here) {
    const Real slope_source = gravity * (u[0] - here.still_depth) * here.still_slope;
    if constexpr (!HasFriction) return {{slope_source, Real(0)}};
    const Real rate = manning_drag(gravity, here.roughness, abs(u[0])) * abs(u[1] / u[0]);
    return {{fma(-rate, u[1], slope_source), Real(-2) * rate}};
  }

 private:
  /// The new state of the cell, with the flux of bed_step.hpp at any jump of the bed.
  SHOCKSWEEP_POINT typename Scheme::Result update(const typename Base::Result& result,
                                                  [[maybe_unused]] const Pair* u,
                                                  [[maybe_unused]] const Geometry* here) const {
    if constexpr (HasJumps) {
      const auto state = [&](int offset) { return value_of(u[offset], here[offset]).u; };
      const auto fluxes =
          this->at_jumps(result, here, state, [&](int offset, const State& l, const State& r) {
            return this->equation.step_flux(l, r, offset < 0 ? 1 : 0);
          });
      return this->advance(state(0), fluxes.flux_in, fluxes.flux_out);
    } else {
      return result;
    }
  }
};

}  // namespace shocksweep
