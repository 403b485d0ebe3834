// Shallow water over a bed, wet or dry, for the schemes that have a Riemann solver.
//
// Depths at a face are the hydrostatic ones of Audusse et al. 2004, in the form of Chen and Noelle 2017,
// which keeps the slope's pull on a thin film. No cell sends more water than it has (Bollermann et al. 2011).
#pragma once

#include "shocksweep/physics/manning.hpp"
#include "shocksweep/physics/waves.hpp"

namespace shocksweep {

/// `Scheme` gives the step, the solver and any limiter. Its `vacuum` is the depth below which a cell is dry.
template <class Scheme, bool HasFriction>
struct Hydrostatic : Planar<Scheme> {
  using typename Scheme::Real;
  using typename Scheme::State;
  using Geometry = Bed<Real>;
  using Water = StateOf<Real, 3>;  // Depth, velocity and level.
  using Result = Advanced<Real, State>;
  static constexpr int radius = 3;
  static constexpr bool takes_half_step = requires { requires Scheme::is_hancock; };

  struct Value {
    State u;
    Water w;
    Real roughness;
  };
  struct Difference {
    Value right;
    Water rise;
  };
  /// A cell with all but its fluxes and the implicit share of its friction.
  struct Pushed {
    State u;
    Real implicit_share, roughness;
  };
  struct Edges {
    Pushed cell;
    Water left, right;
    Real fastest;  ///< A bound on the velocity that its water can reach.
  };
  struct Passage {
    Pushed right;
    Real mass;
    Real left_momentum, right_momentum;  ///< Less each side's own pressure.
    Real velocity;                       ///< Of the water that passes.
    Real fastest;
  };
  struct Draining {
    Passage right_face;
    Real share;  ///< Of its outflow, that it can supply.
  };
  struct Drained : Passage {};

  Real gravity, dt;
  Real end_beds[2]{};

  SHOCKSWEEP_POINT Hydrostatic(const Real* constants, const BalanceStep<Real>& numbers,
                               const SchemeOptions& choices, int stage_number)
      : Planar<Scheme>(constants, numbers, choices, stage_number),
        gravity(constants[0]),
        dt(-this->factor * numbers.dx) {}

  SHOCKSWEEP_POINT static State settled(const State& u, const Real& dry_depth) {
    return {{u[0], select(u[0] > dry_depth, u[1], Real(0))}};
  }

  SHOCKSWEEP_POINT void open_end(int side, int face, const State& l, const State& r, const Geometry* two) {
    this->set_end_flux(side, face, l, r);
    end_beds[side] = Real(0.5) * (two[0].elevation + two[1].elevation);
  }

  SHOCKSWEEP_POINT Value value_of(const State& u, const Geometry& here) const {
    const State kept = settled(u, this->step.vacuum);
    return {kept, {{u[0], this->equation.primitive(kept)[1], u[0] + here.elevation}}, here.roughness};
  }
  SHOCKSWEEP_POINT Value point(const Value& value) const { return value; }
  SHOCKSWEEP_POINT Difference face(const Value& l, const Value& r, int /*j*/) const { return {r, r.w - l.w}; }

  SHOCKSWEEP_POINT Edges cell(const Difference& l, const Difference& r, int /*j*/) const {
    const Water& w = l.right.w;
    const Real drag_time = drag_time_at(w[0], l.right.roughness);
    Water left = w;
    Water right = w;
    if constexpr (requires { this->limiter; }) {
      const auto slopes = this->limiter.slopes(l.rise, r.rise);
      left = edge(w, slopes.left, Real(-0.5), drag_time);
      right = edge(w, slopes.right, Real(0.5), drag_time);
      const auto is_wet = w[0] > this->step.vacuum && min(left[0], right[0]) >= Real(0);
      left = select(is_wet, left, w);
      right = select(is_wet, right, w);
    }
    // Friction is explicit as far as that is of the scheme's order and takes no more than half of the flow.
    const Real usual(takes_half_step ? 0.5 : 1);
    const Real loss = drag_time * abs(w[1]);
    const Real explicit_share = usual / max(Real(2) * usual * loss, Real(1));
    State u = l.right.u;
    if constexpr (HasFriction) u[1] = fma(-explicit_share * loss, u[1], u[1]);
    u[1] = fma(Real(0.5) * this->factor * gravity * (left[0] + right[0]), right[2] - left[2], u[1]);
    const Real fall = -this->factor * gravity * max(abs(l.rise[2]), abs(r.rise[2]));
    return {{u, Real(1) - explicit_share, l.right.roughness},
            left,
            right,
            fma(Real(2), sqrt(gravity * abs(w[0])), abs(w[1]) + fall)};
  }

  SHOCKSWEEP_POINT Passage face(const Edges& left_cell, const Edges& right_cell,
                                [[maybe_unused]] int j) const {
    const Water& l = left_cell.right;
    const Water& r = right_cell.left;
    const Real sill = min(max(l[2] - l[0], r[2] - r[0]), min(l[2], r[2]));
    const Real left_depth = min(l[2] - sill, l[0]);
    const Real right_depth = min(r[2] - sill, r[0]);
    State flux =
        Scheme::RiemannSolver::flux(this->equation, State{{left_depth, l[1]}}, State{{right_depth, r[1]}});
    State thrusts{{thrust(l, left_depth, sill), thrust(r, right_depth, sill)}};
    if constexpr (requires { this->end_flux; }) {
      if (j == this->end_face[0] || j == this->end_face[1]) {
        flux = j == this->end_face[0] ? this->end_flux[0] : this->end_flux[1];
        thrusts = {{thrust(l, depth_over(end_beds[1], l[0], l[2]), l[2]),
                    thrust(r, depth_over(end_beds[0], r[0], r[2]), r[2])}};
      }
    }
    return {right_cell.cell,
            flux[0],
            flux[1] - thrusts[0],
            flux[1] - thrusts[1],
            select(flux[0] > Real(0), l[1], r[1]),
            max(left_cell.fastest, right_cell.fastest)};
  }

  SHOCKSWEEP_POINT Draining cell(const Passage& l, const Passage& r, int /*j*/) const {
    const Real outflow = -this->factor * (max(r.mass, Real(0)) - min(l.mass, Real(0)));
    const Real h = max(l.right.u[0], Real(0));
    return {r, any(outflow > h) ? select(outflow > h, h / outflow, Real(1)) : Real(1)};
  }

  SHOCKSWEEP_POINT Drained face(const Draining& l, const Draining& r, int /*j*/) const {
    Drained passage{l.right_face};
    const Real sent = passage.mass * select(passage.mass > Real(0), l.share, r.share);
    const Real withheld = (passage.mass - sent) * passage.velocity;
    passage.mass = sent;
    passage.left_momentum = passage.left_momentum - withheld;
    passage.right_momentum = passage.right_momentum - withheld;
    return passage;
  }

  SHOCKSWEEP_POINT Result cell(const Drained& l, const Drained& r, int /*j*/) const {
    const Pushed& own = l.right;
    State u = fma(this->factor, State{{r.mass - l.mass, r.left_momentum - l.right_momentum}}, own.u);
    u[0] = max(min(own.u[0], Real(0)), u[0]);  // Rounding, in a cell that has drained.
    const Real most = u[0] * max(l.fastest, r.fastest);
    u[1] = min(most, max(-most, u[1]));
    if constexpr (HasFriction)
      u[1] = u[0] *
             slowed(this->equation.primitive(u)[1], own.implicit_share * drag_time_at(u[0], own.roughness));
    return {settled(u, this->step.vacuum), l.mass, r.mass};
  }

  SHOCKSWEEP_POINT Result finish(const Result& result, const State* /*u*/, const Geometry& /*here*/) const {
    return result;
  }

 private:
  SHOCKSWEEP_POINT Real drag_time_at(const Real& h, const Real& roughness) const {
    if constexpr (HasFriction) return dt * manning_drag(gravity, roughness, max(h, this->step.vacuum));
    return Real(0);
  }

  SHOCKSWEEP_POINT Water edge(const Water& w, const Water& slope, const Real& side,
                              const Real& drag_time) const {
    Water middle = w;
    if constexpr (takes_half_step) {
      const Real half = Real(0.5) * this->factor;
      const Real deepening = half * fma(w[1], slope[0], w[0] * slope[1]);
      middle = w + Water{{deepening, half * fma(w[1], slope[1], gravity * slope[2]), deepening}};
      if constexpr (HasFriction) middle[1] = slowed(middle[1], Real(0.5) * drag_time);
    }
    return fma(side, slope, middle);
  }

  /// The pressure of a side at the face, and the pull of any drop from its bed to the other side's level.
  SHOCKSWEEP_POINT Real thrust(const Water& w, const Real& depth, const Real& sill) const {
    const Real drop = max((w[2] - w[0]) - sill, Real(0));
    return gravity * depth * fma(Real(0.5), depth, drop);
  }
};

}  // namespace shocksweep
