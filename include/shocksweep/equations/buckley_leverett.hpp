#pragma once

#include <numbers>

#include "shocksweep/equations/description.hpp"

namespace shocksweep {

/// Two-phase flow in a porous medium (Buckley and Leverett 1942); u is the saturation of water. The flux is
/// not convex.
template <class Real>
struct BuckleyLeverett {
  static EquationDescription describe() {
    return {"buckley-leverett",
            "f = u^2 / (u^2 + viscosity_ratio (1 - u)^2)",
            {"u"},
            {{"viscosity_ratio", 0.5, 0}}};
  }
  static constexpr int constant_count = 4;

  /// The ratio a, then the zeros of f'', which solve 2u^3 - 3u^2 + a/(1 + a) = 0.
  static Numbers constants(const Numbers& parameters) {
    const double a = parameters[0];
    const double angle = std::acos((1 - a) / (1 + a));
    Numbers result{a};
    for (int k = 0; k < 3; ++k) result.push_back(0.5 + std::cos((angle + 2 * std::numbers::pi * k) / 3));
    return result;
  }

  Real ratio;
  StateOf<Real, 3> inflection_points;

  SHOCKSWEEP_POINT explicit BuckleyLeverett(const Real* constants)
      : ratio(constants[0]), inflection_points{{constants[1], constants[2], constants[3]}} {}

  SHOCKSWEEP_POINT Real total_mobility(const Real& u) const {
    const Real oil = Real(1) - u;
    return fma(ratio * oil, oil, u * u);
  }
  SHOCKSWEEP_POINT Real flux(const Real& u) const { return u * u / total_mobility(u); }
  SHOCKSWEEP_POINT Real wave_speed(const Real& u) const {
    const Real total = total_mobility(u);
    return Real(2) * ratio * u * (Real(1) - u) / (total * total);
  }
  SHOCKSWEEP_POINT StateOf<Real, 2> sonic_points() const { return {{Real(0), Real(1)}}; }
  SHOCKSWEEP_POINT StateOf<Real, 3> inflections() const { return inflection_points; }
};

}  // namespace shocksweep
