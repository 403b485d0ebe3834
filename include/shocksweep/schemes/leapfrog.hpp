#pragma once

#include "shocksweep/schemes/fluxes.hpp"

namespace shocksweep {

/// u' = u_old - lambda (f[j+1] - f[j-1]) - (epsilon/16) d2 d2 u_old, with the mean lambda of the
/// two steps that it spans. The first step is Lax-Wendroff. The second field is u_old.
template <class Equation>
struct Leapfrog : SchemeBase<Equation> {
  using Base = SchemeBase<Equation>;
  using typename Base::Real;
  using typename Base::State;

  static SchemeDescription describe() {
    return {.name = "leapfrog",
            .parameters = {{"epsilon", 0, "the strength of its fourth-order dissipation", 0, infinity,
                            "parameters.epsilon"}},
            .stencil = "leapfrog-dissipative"};
  }
  static constexpr int radius = 2;
  static constexpr int fields = 2;
  static constexpr bool leaps = true;

  struct Point {
    WithFlux<State> now;
    State old;
  };
  struct CentralFace {
    typename Base::Value right;
    State flux, old_difference;
  };
  struct SecondDifference {
    CentralFace right_face;
    State old_second;
  };
  struct Face {
    typename Base::Value right;
    State flux;
  };

  MaskOf<Real> starting;
  Real damping;

  SHOCKSWEEP_POINT Leapfrog(const Equation& law, const Step<Real>& numbers, const SchemeOptions& choices,
                            int pass)
      : Base(law, numbers, choices, pass), starting(numbers.previous_lambda == Real(0)) {
    this->factor = -(numbers.lambda + numbers.previous_lambda);
    damping = select(starting, Real(0), Real(-1.0 / 16) * numbers.parameters[0] / this->factor);
  }

  SHOCKSWEEP_POINT Point point(const typename Base::Value& value) const {
    return {with_flux(this->equation, value.u), value.second};
  }
  SHOCKSWEEP_POINT CentralFace face(const Point& l, const Point& r, int /*j*/) const {
    State flux = average(l.now.f, r.now.f);
    if (any(starting)) {
      flux = select(starting, lax_wendroff_flux(this->equation, this->step.lambda, l.now, r.now), flux);
    }
    return {{r.now.u, r.old}, flux, r.old - l.old};
  }
  SHOCKSWEEP_POINT SecondDifference cell(const CentralFace& l, const CentralFace& r, int /*j*/) const {
    return {r, r.old_difference - l.old_difference};
  }
  SHOCKSWEEP_POINT Face face(const SecondDifference& l, const SecondDifference& r, int /*j*/) const {
    return {l.right_face.right, fma(damping, r.old_second - l.old_second, l.right_face.flux)};
  }
  SHOCKSWEEP_POINT typename Base::Result cell(const Face& l, const Face& r, int /*j*/) const {
    auto result = this->advance(l.right.second, l.flux, r.flux);
    result.value.second = l.right.u;
    return result;
  }
};

}  // namespace shocksweep
