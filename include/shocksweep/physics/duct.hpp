// Quasi-one-dimensional Euler flow in a duct of section A: (A U)_t + (A F)_x = (0, p A_x, 0).
//
// The scheme gives the planar flux F. With P = (0, p_j, 0), the cell's own pressure, the update is
//   U_j <- U_j - dt/(A_j dx) (A_(j+1/2) (F_(j+1/2) - P) - A_(j-1/2) (F_(j-1/2) - P)),
// so mass and energy are conserved, and a gas at rest stays so.
#pragma once

#include "shocksweep/physics/section_jump.hpp"
#include "shocksweep/physics/waves.hpp"

namespace shocksweep {

template <class Scheme, bool IsOfHighOrder, bool HasJumps>
struct InDuct : FaceFluxes<Scheme> {
  using FaceFluxes<Scheme>::FaceFluxes;
  using typename FaceFluxes<Scheme>::Result;
  using typename Scheme::Real;
  using typename Scheme::State;
  using Geometry = Duct<Real>;

  /// The factor on the wave speed in the CFL condition. It exceeds 1 where the faces are on average wider
  /// than the cell, as at the centre of a sphere.
  SHOCKSWEEP_POINT static Real speed_factor(const Geometry& here) {
    return max(Real(0.5) * (here.left + here.right), Real(1));
  }

  /// A one-step scheme takes its fluxes at t + dt/2, so its input gets half a step of the geometric source
  /// -(A_x/A) (F - P).
  SHOCKSWEEP_POINT typename Scheme::Value value_of(const State& u, const Geometry& here) const {
    if constexpr (Scheme::has_stages) return {u};
    const Real half_step = Real(0.5) * this->factor * (here.right - here.left);
    return {keep_positive(this->equation, fma(half_step, this->equation.flux(u) - pressure_flux(u), u), u)};
  }

  SHOCKSWEEP_POINT Advanced<Real, State> finish(Result fluxes, const State* u, const Geometry& here) const {
    if constexpr (HasJumps) {
      const auto across = [&](int offset, const State& l, const State& r) {
        const Geometry* two = &here + offset;
        return section_jump_flux(this->equation, l, r, two[0].section * two[0].right,
                                 two[1].section * two[1].left, offset < 0 ? 1 : 0);
      };
      fluxes = this->at_jumps(fluxes, &here, [u](int offset) { return u[offset]; }, across);
    }
    const State pressure = pressure_flux(*u);
    State in = here.left * (fluxes.flux_in - pressure);
    State out = here.right * (fluxes.flux_out - pressure);
    if constexpr (IsOfHighOrder) {
      // In finite differences, the numerical flux of the product A F is the product of the numerical fluxes
      // of A and of F, less A_x F_x dx^2/12.
      const State f = this->equation.flux(*u);
      in = fma(here.left_rise, this->equation.flux(u[-1]) - f, in);
      out = fma(here.right_rise, f - this->equation.flux(u[1]), out);
    }
    State next = fma(this->factor, out - in, *u);
    if constexpr (!Scheme::has_stages) {
      // The trapezoidal rule in time for the source p A_x.
      const Real p_next = max(pressure_flux(next)[1], Real(0));
      next[1] = fma(Real(0.5) * this->factor * (here.right - here.left), pressure[1] - p_next, next[1]);
    }
    return {next, here.section * in[0], here.section * out[0]};
  }

 private:
  SHOCKSWEEP_POINT State pressure_flux(const State& u) const {
    return {{Real(0), this->equation.primitive(u)[2], Real(0)}};
  }
};

}  // namespace shocksweep
