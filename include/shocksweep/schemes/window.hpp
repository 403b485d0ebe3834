// Schemes whose face flux is one formula of the points around the face.
#pragma once

#include "shocksweep/schemes/fluxes.hpp"

namespace shocksweep {

/// Neighbouring points. Of an even number, 0 and 1 are the two beside the middle face.
template <class Point, int... I>
struct Window {
  static constexpr int size = sizeof...(I);
  Point points[size];

  SHOCKSWEEP_POINT const Point& operator[](int offset) const { return points[offset + size / 2 - 1]; }
};

/// The union of two windows that are one point apart. A stream therefore need hold only one window of each
/// level.
template <class Point, int... I>
SHOCKSWEEP_POINT Window<Point, 0, (I + 1)...> widen(const Window<Point, I...>& l,
                                                    const Window<Point, I...>& r) {
  return {{l.points[0], r.points[I]...}};
}

template <class Real, class State>
struct FluxPoint {
  State u, f;
  Real speed;  ///< The spectral radius of its Jacobian.
};

/// The largest wave speed over the FluxPoints at these offsets; for a scalar, over the range of their values.
template <int First, int... Rest, class Equation, class Points>
SHOCKSWEEP_POINT auto largest_speed(const Equation& equation, const Points& p) {
  if constexpr (requires { requires !Equation::is_convex; }) {
    auto low = p[First].u[0];
    auto high = low;
    ((low = min(p[Rest].u[0], low), high = max(p[Rest].u[0], high)), ...);
    return equation.speed_between(low, high);
  } else {
    auto speed = p[First].speed;
    ((speed = max(p[Rest].speed, speed)), ...);
    return speed;
  }
}

/// The base of a numerical flux, which adds `reach`, its points on each side of the face, and `at(window)`.
template <class EquationType>
struct FaceFlux {
  using Equation = EquationType;
  using Real = typename Equation::Real;
  using State = typename Equation::State;
  using Point = FluxPoint<Real, State>;

  Equation equation;
  Real lambda;

  /// Its own parameters are those of the step from `first_parameter` on.
  SHOCKSWEEP_POINT FaceFlux(const Equation& law, const Step<Real>& step, const SchemeOptions& /*options*/,
                            int /*first_parameter*/)
      : equation(law), lambda(step.lambda) {}

  SHOCKSWEEP_POINT Point point(const State& u) const {
    if constexpr (Equation::variable_count == 1) {
      return {u, equation.flux(u), abs(equation.wave_speed(u[0]))};
    } else {
      // A stage may pass through a state that has no speed.
      const Real speed = equation.speed(u, equation.primitive(u));
      return {u, equation.flux(u), select(speed < Real(infinity), speed, Real(0))};
    }
  }
};

/// One Euler step with a face flux.
template <class FluxType>
struct FluxScheme : Conservative<typename FluxType::Equation> {
  using Flux = FluxType;
  using Base = Conservative<typename Flux::Equation>;
  using Base::cell;
  using typename Base::Equation;
  using typename Base::Real;
  using Point = typename Flux::Point;

  static SchemeDescription describe() { return Flux::describe(); }
  static constexpr int radius = Flux::reach;

  Flux flux;

  SHOCKSWEEP_POINT FluxScheme(const Equation& law, const Step<Real>& numbers, const SchemeOptions& choices,
                              int pass)
      : Base(law, numbers, choices, pass), flux(law, numbers, choices, 0) {}

  SHOCKSWEEP_POINT Window<Point, 0> point(const typename Base::Value& value) const {
    return {{flux.point(value.u)}};
  }

  template <int... I>
  SHOCKSWEEP_POINT auto face(const Window<Point, I...>& l, const Window<Point, I...>& r, int /*j*/) const {
    const auto window = widen(l, r);
    if constexpr (sizeof...(I) + 1 < 2 * radius) {
      return window;
    } else {
      return typename Base::Face{window[1].u, flux.at(window)};
    }
  }

  template <int... I>
  SHOCKSWEEP_POINT auto cell(const Window<Point, I...>& l, const Window<Point, I...>& r, int /*j*/) const {
    return widen(l, r);
  }
};

}  // namespace shocksweep
