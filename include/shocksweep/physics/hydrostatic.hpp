// Well-balanced shallow water over a bed z, with wetting and drying, for the schemes with a Riemann solver:
//   h_t + (h u)_x = 0,   (h u)_t + (h u^2 + g h^2/2)_x = -g h z_x - g n^2 u |u|/h^(1/3).
//
// Depth, velocity and free surface are reconstructed in each cell (Audusse et al. 2004), and each face takes
// the flux of bed_step.hpp. Outgoing fluxes are limited so that no depth turns negative (Bollermann, Noelle
// and Lukacova 2011). The chain of formulas, with a radius of 3:
//   Value -face-> Difference -cell-> Reconstruction -face-> InterfaceFlux
//         -cell-> OutflowLimit -face-> LimitedFlux -cell-> Result
#pragma once

#include "shocksweep/physics/bed_step.hpp"
#include "shocksweep/physics/manning.hpp"
#include "shocksweep/physics/waves.hpp"
#include "shocksweep/schemes/limiters.hpp"

namespace shocksweep {

/// `Scheme` gives the step, the solver and any limiter. Its `vacuum` is the depth below which a cell is dry.
template <class Scheme, bool HasFriction>
struct Hydrostatic : Planar<Scheme> {
  using typename Scheme::Real;
  using typename Scheme::State;
  using Geometry = Bed<Real>;
  /// The reconstructed variables, as a vector for the limiter. The level is above the cell's own bed.
  using Water = StateOf<Real, 3>;
  static constexpr int depth = 0, velocity = 1, level = 2;
  using Result = Advanced<Real, State>;
  static constexpr int radius = 3;
  static constexpr bool has_predictor = requires { requires Scheme::is_hancock; };

  struct Value {
    State u;
    Water w;
    Real roughness, bed_rise, right_face;  ///< As in Bed.
  };
  struct Difference {
    Value right;
    Water increment;
    Real kind;  ///< A FaceKind.
  };
  /// A cell's state after its bed source and explicit friction; fluxes and implicit friction are to come.
  struct PartialUpdate {
    State u;
    Real implicit_weight, roughness;
  };
  struct Reconstruction {
    PartialUpdate cell;
    Water left, right;  ///< At the cell's two edges.
    Real bed_rise, right_face;
    Real max_velocity;  ///< The Riemann invariant |u| + 2 sqrt(g h), plus what gravity adds in a step.
  };
  struct InterfaceFlux : StepFlux<Real> {
    PartialUpdate right;
    Real upwind_velocity, max_velocity;
  };
  struct OutflowLimit {
    InterfaceFlux right_face;
    Real factor;  ///< min(1, draining time/dt), for the fluxes that leave the cell.
  };
  struct LimitedFlux : InterfaceFlux {};

  Real gravity, dt;

  SHOCKSWEEP_POINT Hydrostatic(const Real* constants, const BalanceStep<Real>& numbers,
                               const SchemeOptions& choices, int stage_number)
      : Planar<Scheme>(constants, numbers, choices, stage_number),
        gravity(constants[0]),
        dt(-this->factor * numbers.dx) {}

  /// A dry cell has no momentum.
  SHOCKSWEEP_POINT static State settled(const State& u, const Real& dry_depth) {
    return {{u[0], select(u[0] > dry_depth, u[1], Real(0))}};
  }

  SHOCKSWEEP_POINT Value value_of(const State& u, const Geometry& here) const {
    const State kept = settled(u, this->step.vacuum);
    return {
        kept, {{u[0], this->equation.primitive(kept)[1], u[0]}}, here.roughness, here.rise, here.right_face};
  }
  SHOCKSWEEP_POINT Value point(const Value& value) const { return value; }
  SHOCKSWEEP_POINT Difference face(const Value& l, const Value& r, int /*j*/) const {
    const Real dh = r.w[depth] - l.w[depth];
    return {r, {{dh, r.w[velocity] - l.w[velocity], dh + r.bed_rise}}, l.right_face};
  }

  SHOCKSWEEP_POINT Reconstruction cell(const Difference& l, const Difference& r, int /*j*/) const {
    const Value& own = l.right;
    const Water& w = own.w;
    const Real drag_dt = drag_dt_at(w[depth], own.roughness);
    Water left = w;
    Water right = w;
    if constexpr (requires { this->limiter; }) {
      const auto slopes = this->limiter.slopes(l.increment, r.increment);
      left = edge(w, slopes.left, Real(-0.5), drag_dt);
      right = edge(w, slopes.right, Real(0.5), drag_dt);
      reconstruct_discharge(l, r, slopes, drag_dt, left, right);
      // First order in a dry cell, and beside a jump, where slopes of depth and level would tilt the bed.
      const auto has_slopes = w[depth] > this->step.vacuum && min(left[depth], right[depth]) >= Real(0) &&
                              max(l.kind, r.kind) < Real(FaceKind::jump);
      left = select(has_slopes, left, w);
      right = select(has_slopes, right, w);
    }
    // Friction is a theta method. Its explicit weight is 1/2 in a one-step scheme and 1 in an integrator's
    // stage, which keeps their order; it is cut where that part would take over half of the momentum.
    const Real full_weight(has_predictor ? 0.5 : 1);
    const Real loss = drag_dt * abs(w[velocity]);
    const Real explicit_weight = full_weight / max(Real(2) * full_weight * loss, Real(1));
    State u = own.u;
    if constexpr (HasFriction) u[1] = fma(-explicit_weight * loss, u[1], u[1]);
    // Pressure gradient and bed slope within the cell: -dt/dx g (h_left + h_right)/2 (eta_right - eta_left).
    u[1] = fma(Real(0.5) * this->factor * gravity * (left[depth] + right[depth]), right[level] - left[level],
               u[1]);
    const Real gain = -this->factor * gravity * max(abs(l.increment[level]), abs(r.increment[level]));
    const Real max_velocity = fma(Real(2), sqrt(gravity * abs(w[depth])), abs(w[velocity]) + gain);
    const PartialUpdate update{u, Real(1) - explicit_weight, own.roughness};
    return {update, left, right, own.bed_rise, own.right_face, max_velocity};
  }

  SHOCKSWEEP_POINT InterfaceFlux face(const Reconstruction& left_cell, const Reconstruction& right_cell,
                                      [[maybe_unused]] int j) const {
    const auto column = [&](const Water& w, const Real& side) {  // The datum is the mean of the two beds.
      return WaterColumn<Real>{w[depth], w[velocity], fma(side, right_cell.bed_rise, w[level])};
    };
    const WaterColumn<Real> l = column(left_cell.right, Real(-0.5));
    const WaterColumn<Real> r = column(right_cell.left, Real(0.5));
    auto flux = flux_over_step<typename Scheme::RiemannSolver>(this->equation, l, r, left_cell.right_face);
    if constexpr (requires { this->end_flux; }) {
      if (j == this->end_face[0] || j == this->end_face[1]) {
        const State given = j == this->end_face[0] ? this->end_flux[0] : this->end_flux[1];
        flux = {given[0], given[1] - boundary_pressure(l), given[1] - boundary_pressure(r)};
      }
    }
    return {flux, right_cell.cell, select(flux.mass > Real(0), l.u, r.u),
            max(left_cell.max_velocity, right_cell.max_velocity)};
  }

  SHOCKSWEEP_POINT OutflowLimit cell(const InterfaceFlux& l, const InterfaceFlux& r, int /*j*/) const {
    const Real outflow = -this->factor * (max(r.mass, Real(0)) - min(l.mass, Real(0)));
    const Real h = max(l.right.u[0], Real(0));
    return {r, any(outflow > h) ? select(outflow > h, h / outflow, Real(1)) : Real(1)};
  }

  /// The upwind cell's factor scales the mass flux, and the water that it withholds keeps its momentum.
  SHOCKSWEEP_POINT LimitedFlux face(const OutflowLimit& l, const OutflowLimit& r, int /*j*/) const {
    LimitedFlux flux{l.right_face};
    flux.mass = flux.mass * select(flux.mass > Real(0), l.factor, r.factor);
    const Real withheld = (l.right_face.mass - flux.mass) * flux.upwind_velocity;
    flux.left_momentum = flux.left_momentum - withheld;
    flux.right_momentum = flux.right_momentum - withheld;
    return flux;
  }

  SHOCKSWEEP_POINT Result cell(const LimitedFlux& l, const LimitedFlux& r, int /*j*/) const {
    const PartialUpdate& own = l.right;
    State u = fma(this->factor, State{{r.mass - l.mass, r.left_momentum - l.right_momentum}}, own.u);
    u[0] = max(min(own.u[0], Real(0)), u[0]);  // Rounding, in a cell that has drained.
    const Real max_discharge = u[0] * max(l.max_velocity, r.max_velocity);
    u[1] = min(max_discharge, max(-max_discharge, u[1]));
    if constexpr (HasFriction)
      u[1] = u[0] * implicit_friction(this->equation.primitive(u)[1],
                                      own.implicit_weight * drag_dt_at(u[0], own.roughness));
    return {settled(u, this->step.vacuum), l.mass, r.mass};
  }

  SHOCKSWEEP_POINT Result finish(const Result& result, const State* /*u*/, const Geometry& /*here*/) const {
    return result;
  }

 private:
  /// dt g n^2/h^(4/3).
  SHOCKSWEEP_POINT Real drag_dt_at(const Real& h, const Real& roughness) const {
    if constexpr (HasFriction) return dt * manning_drag(gravity, roughness, max(h, this->step.vacuum));
    return Real(0);
  }

  /// The value `side` cells from the centre. MUSCL-Hancock's predictor first takes half a step of
  /// h_t = -(u h_x + h u_x) and u_t = -(u u_x + g eta_x), with friction.
  SHOCKSWEEP_POINT Water edge(const Water& w, const Water& slope, const Real& side,
                              const Real& drag_dt) const {
    Water centre = w;
    if constexpr (has_predictor) {
      const Real half = Real(0.5) * this->factor;
      const Real dh = half * fma(w[velocity], slope[depth], w[depth] * slope[velocity]);
      centre = w + Water{{dh, half * fma(w[velocity], slope[velocity], gravity * slope[level]), dh}};
      if constexpr (HasFriction) centre[velocity] = implicit_friction(centre[velocity], Real(0.5) * drag_dt);
    }
    return fma(side, slope, centre);
  }

  /// In subcritical flow over a steep bed, the discharge q = h u is smoother than u. The edges then take
  /// their velocities from its limited slope, by u_x = (q_x - u h_x)/h, but stay between the neighbours'
  /// values.
  SHOCKSWEEP_POINT void reconstruct_discharge(const Difference& l, const Difference& r,
                                              const Slopes<Water>& slopes, const Real& drag_dt, Water& left,
                                              Water& right) const {
    const Water& w = l.right.w;
    const Real h = w[depth];
    const Real u = w[velocity];
    const auto is_steep =
        max(abs(l.right.bed_rise), abs(r.right.bed_rise)) > Real(0.02) * h && u * u < gravity * h;
    if (!any(is_steep)) [[likely]]
      return;
    const Water before = w - l.increment;
    const Water& after = r.right.w;
    const StateOf<Real, 1> dq_left{{h * u - before[depth] * before[velocity]}};
    const StateOf<Real, 1> dq_right{{after[depth] * after[velocity] - h * u}};
    const auto is_smoother =
        is_steep && min(min(before[depth], after[depth]), h) > this->step.vacuum &&
        abs(dq_left[0]) + abs(dq_right[0]) < h * (abs(l.increment[velocity]) + abs(r.increment[velocity]));
    if (!any(is_smoother)) return;
    const auto dq = this->limiter.slopes(dq_left, dq_right);
    const auto edge_from = [&](Water slope, const Real& q_slope, const Real& side, const Water& neighbour) {
      slope[velocity] = (q_slope - u * slope[depth]) / h;
      Water value = edge(w, slope, side, drag_dt);
      // q/h at the edge is u + du h/h_edge, where `edge` has given u + du.
      const Real du = side * slope[velocity];
      value[velocity] =
          (value[velocity] - du) + minmod(du * h / fma(side, slope[depth], h), neighbour[velocity] - u);
      return value;
    };
    left = select(is_smoother, edge_from(slopes.left, dq.left[0], Real(-0.5), before), left);
    right = select(is_smoother, edge_from(slopes.right, dq.right[0], Real(0.5), after), right);
  }

  /// g h^2/2 at the bed level of the boundary face, which is the datum.
  SHOCKSWEEP_POINT Real boundary_pressure(const WaterColumn<Real>& w) const {
    const Real h = depth_over(Real(0), w.h, w.eta);
    return Real(0.5) * gravity * h * h;
  }
};

}  // namespace shocksweep
