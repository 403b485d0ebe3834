#pragma once

#include "shocksweep/core/outputs.hpp"
#include "shocksweep/schemes/window.hpp"

namespace shocksweep {

/// The numerical flux of a `Formula` from a config. The compiler drops the members of a Point that it does
/// not read.
template <class Equation, class Formula>
struct FormulaFlux : FaceFlux<Equation> {
  using Base = FaceFlux<Equation>;
  using typename Base::Real;
  using typename Base::State;
  static constexpr int reach = Formula::reach;

  struct Point : Base::Point {
    Real sensor;
  };

  Formula formula;
  SchemeOptions options;

  SHOCKSWEEP_POINT FormulaFlux(const Equation& law, const Step<Real>& step, const SchemeOptions& choices,
                               int first_parameter)
      : Base(law, step, choices, first_parameter), formula(step), options(choices) {}

  SHOCKSWEEP_POINT Point point(const State& u) const {
    return {Base::point(u), sensor_value(this->equation, options, u)};
  }

  template <class Points>
  SHOCKSWEEP_POINT State at(const Points& p) const {
    return formula.at(this->equation, p, average(p[0].u, p[1].u));
  }
};

}  // namespace shocksweep
