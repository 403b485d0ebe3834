// A scheme, as the waves' part of a balance law's step.
//
// Such a part is a scheme's chain with two more ends: `value_of` makes its input from a state and the
// geometry there, and `finish` makes the new state from its last cell.
#pragma once

#include "shocksweep/core/stream.hpp"
#include "shocksweep/physics/batch.hpp"
#include "shocksweep/physics/geometry.hpp"

namespace shocksweep {

template <class Real, class State>
struct Advanced {
  State u;
  Real flux_in, flux_out;  ///< Of the first variable, times any section.
};

/// The scheme as it is.
template <class Scheme>
struct Planar : Scheme {
  using typename Scheme::Real;
  using typename Scheme::State;
  using Geometry = NoGeometry;

  SHOCKSWEEP_POINT Planar(const Real* constants, const BalanceStep<Real>& numbers,
                          const SchemeOptions& choices, int stage_number)
      : Scheme(typename Scheme::Equation(constants), numbers.waves, choices, stage_number) {}

  SHOCKSWEEP_POINT typename Scheme::Value value_of(const State& u, const NoGeometry& /*here*/) const {
    return {u};
  }

  /// For a scheme WithEndFluxes: the states on the two sides of an end's face, which lies between `two`
  /// points.
  template <class AnyGeometry>
  SHOCKSWEEP_POINT void open_end(int side, int face, const State& l, const State& r,
                                 const AnyGeometry* /*two*/) {
    this->set_end_flux(side, face, l, r);
  }

  SHOCKSWEEP_POINT Advanced<Real, State> finish(const typename Scheme::Result& result, const State* /*u*/,
                                                const NoGeometry& /*here*/) const {
    return {result.value.u, result.flux_in, result.flux_out};
  }
};

}  // namespace shocksweep
