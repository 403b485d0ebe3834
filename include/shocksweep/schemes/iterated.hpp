#pragma once

#include "shocksweep/schemes/fluxes.hpp"

namespace shocksweep {

/// Iterated Lax-Wendroff (Goldberg 1973, (3) and (3a)). With P the increment of a Lax-Wendroff step, each
/// pass over the grid sets
///   v = u + theta P v + (1 - theta) P u (external), or v = u + P(theta v + (1 - theta) u) (internal).
/// The second field is the iterate v, which equals u between steps.
template <class Equation>
struct Iterated : SchemeBase<Equation> {
  using Base = SchemeBase<Equation>;
  using Base::Base;
  using typename Base::State;

  static SchemeDescription describe() {
    return {.name = "iterated",
            .parameters = {{"theta", 0.5, "the iterate's weight"}},
            .choices = {{"variant", {"external", "internal"}, "average the steps, or the states"}},
            .passes = {"iterations", 2, "1 is Lax-Wendroff", 1, 16},
            .stencil = "iterated"};
  }
  static constexpr int fields = 2;

  struct Point {
    WithFlux<State> current, iterate;
  };

  SHOCKSWEEP_POINT Point point(const typename Base::Value& value) const {
    const State v = is_external() ? value.second : mix(value.u, value.second);
    return {with_flux(this->equation, value.u), with_flux(this->equation, v)};
  }

  SHOCKSWEEP_POINT FluxFace<State> face(const Point& l, const Point& r, int /*j*/) const {
    State flux = lax_wendroff_flux(this->equation, this->step.lambda, l.iterate, r.iterate);
    if (is_external()) {
      flux = mix(lax_wendroff_flux(this->equation, this->step.lambda, l.current, r.current), flux);
    }
    return {r.current.u, flux};
  }

  SHOCKSWEEP_POINT typename Base::Result cell(const FluxFace<State>& l, const FluxFace<State>& r,
                                              int /*j*/) const {
    auto result = this->advance(l.right_u, l.flux, r.flux);
    if (!this->last_pass) result.value.u = l.right_u;
    return result;
  }

 private:
  [[nodiscard]] SHOCKSWEEP_POINT bool is_external() const { return this->options.choices[0] == 0; }

  /// (1 - theta) a + theta b.
  SHOCKSWEEP_POINT State mix(const State& a, const State& b) const {
    return fma(this->step.parameters[0], b - a, a);
  }
};

}  // namespace shocksweep
