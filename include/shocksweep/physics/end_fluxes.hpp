// Characteristic boundary conditions. A boundary that prescribes only some variables reflects waves. With
// ghost cells alone, each reflection would be too weak at first order, or else slightly too strong, which
// makes a standing wave grow. So the boundary face takes the flux of a state that has the prescribed values
// exactly.
#pragma once

#include "shocksweep/equations/hll.hpp"
#include "shocksweep/physics/rows.hpp"
#include "shocksweep/schemes/fluxes.hpp"

namespace shocksweep {

/// A scheme whose flux at a boundary face can be overridden. Side 0 is the left.
template <class Scheme>
struct WithEndFluxes : Scheme {
  using Scheme::cell;
  using Scheme::Scheme;
  using typename Scheme::State;

  State end_flux[2]{};
  int end_face[2]{nowhere, nowhere};

  /// From the conserved states on the two sides of the face.
  SHOCKSWEEP_POINT void set_end_flux(int side, int face, const State& l, const State& r) {
    end_flux[side] = this->equation.upwind_flux(this->equation.primitive(l), this->equation.primitive(r));
    end_face[side] = face;
  }

  SHOCKSWEEP_POINT FluxFace<State> at_end(FluxFace<State> face, int side, int j) const {
    if (j == end_face[side]) face.flux = end_flux[side];
    return face;
  }

  SHOCKSWEEP_POINT auto cell(const FluxFace<State>& l, const FluxFace<State>& r, int j) const {
    return Scheme::cell(at_end(l, 0, j - 1), at_end(r, 1, j), j);
  }
};

/// The combination of the fastest incoming waves, one for each `Named` variable, that changes those variables
/// by `wanted`. NaN if those waves cannot.
///
/// Subspace iteration finds the waves, so no equation need supply eigenvectors. `shifted_jacobian(d)` is
/// (A - s I) d, with s the speed of the fastest outgoing wave, which makes the incoming ones dominant. `span`
/// is the range of all wave speeds. Vector k starts as `seed`, with 1 in variable k.
template <unsigned Named, class Jacobian, class Real, int... K>
SHOCKSWEEP_POINT auto incoming_change(const Jacobian& shifted_jacobian, const Real& span,
                                      const Components<Real, K...>& wanted,
                                      const Components<Real, K...>& seed) {
  using State = Components<Real, K...>;
  State waves[sizeof...(K)]{};  // Wave k changes variable k by 1, and no other named one.
  for_each_row<Named>([&](int k) {
    waves[k] = seed;
    waves[k][k] = Real(1);
  });
  for (int iteration = 0; iteration < 12; ++iteration) {
    for_each_row<Named>([&](int k) { waves[k] = shifted_jacobian(waves[k]); });
    // Gauss-Jordan elimination on the named variables.
    for_each_row<Named>([&](int k) {
      const Real pivot = waves[k][k];
      waves[k] = (Real(1) / select(abs(pivot) > Real(1e-3) * span, pivot, Real(missing))) * waves[k];
      for_each_row<Named>([&](int i) {
        if (i != k) waves[i] = fma(-waves[i][k], waves[k], waves[i]);
      });
    });
  }
  State change{};
  for_each_row<Named>([&](int k) { change = fma(wanted[k], waves[k], change); });
  return change;
}

}  // namespace shocksweep
