// Finite differences of high order, with the flux split into (f + alpha u)/2 and (f - alpha u)/2
// (Jiang and Shu 1996).
#pragma once

#include "shocksweep/schemes/reconstructions.hpp"
#include "shocksweep/schemes/riemann_solvers.hpp"
#include "shocksweep/schemes/window.hpp"

namespace shocksweep {

/// Component-wise splitting: each variable is a field of its own, and alpha is the largest speed of all.
template <class Equation>
struct VariableFields : FaceFlux<Equation> {
  using Base = FaceFlux<Equation>;
  using Base::Base;
  using typename Base::Real;
  using typename Base::State;

  struct Fields {
    State alpha;

    SHOCKSWEEP_POINT State strengths(const State& change) const { return change; }
    SHOCKSWEEP_POINT State sum(const State& amplitudes) const { return amplitudes; }
  };

  template <class Points>
  SHOCKSWEEP_POINT Fields fields(const Points& p) const {
    return {broadcast(largest_speed<-2, -1, 0, 1, 2, 3>(this->equation, p), p[0].u)};
  }

  /// How much each field's speed differs between the outer points.
  template <class Points>
  SHOCKSWEEP_POINT State speed_variation(const Points& p) const {
    return broadcast(abs(p[3].speed - p[-2].speed), p[0].u);
  }

 private:
  template <int... K>
  SHOCKSWEEP_POINT static State broadcast(const Real& value, const Components<Real, K...>& /*like*/) {
    return {{(static_cast<void>(K), value)...}};
  }
};

/// Characteristic-wise splitting, with the eigenvectors at the mean of the two primitive states beside the
/// face. Each field's alpha is its own largest speed.
template <class Equation>
struct CharacteristicFields : FaceFlux<Equation> {
  using Base = FaceFlux<Equation>;
  using Base::Base;
  using typename Base::State;

  struct Point {
    State u, f, w, speeds;
  };
  struct Fields : Equation::Waves {
    State alpha;
  };

  SHOCKSWEEP_POINT Point point(const State& u) const {
    const State w = this->equation.primitive(u);
    return {u, this->equation.flux(u), w, abs(this->equation.waves(w).speeds())};
  }

  template <class Points>
  SHOCKSWEEP_POINT Fields fields(const Points& p) const {
    return {this->equation.waves(typename Base::Real(0.5) * (p[0].w + p[1].w)),
            max(max(max(p[-2].speeds, p[-1].speeds), max(p[0].speeds, p[1].speeds)),
                max(p[2].speeds, p[3].speeds))};
  }

  template <class Points>
  SHOCKSWEEP_POINT State speed_variation(const Points& p) const {
    return abs(p[3].speeds - p[-2].speeds);
  }
};

template <class Equation>
using BestFields =
    std::conditional_t<HasWaves<Equation>, CharacteristicFields<Equation>, VariableFields<Equation>>;

inline constexpr const char* upwind5_stencil =
    R"j({"current": {"-3": "(c + abs(c))/60", "-2": "-(3*c + 2*abs(c))/20",
    "-1": "(3*c + abs(c))/4", "0": "1 - abs(c)/3", "1": "(abs(c) - 3*c)/4", "2": "(3*c - 2*abs(c))/20",
    "3": "(abs(c) - c)/60"}})j";

/// A template, so that NVRTC, which has no strings, never looks into it.
template <class Description>
Description describe_high_order(const char* name, const char* stencil) {
  return {.name = name,
          .integrator = "ssp-rk3",
          .default_cfl = 0.6,
          .stencil = stencil,
          .shortcuts = {.skips_constant_ends = true}};
}

/// F = (37 (f[0] + f[1]) - 8 (f[-1] + f[2]) + (f[-2] + f[3]))/60.
template <class Real, class Points>
SHOCKSWEEP_POINT auto sixth_order_flux(const Points& p) {
  return fma(Real(37.0 / 60), p[0].f + p[1].f,
             fma(Real(-8.0 / 60), p[-1].f + p[2].f, Real(1.0 / 60) * (p[-2].f + p[3].f)));
}

template <class Equation>
struct Central6 : FaceFlux<Equation> {
  using FaceFlux<Equation>::FaceFlux;

  static SchemeDescription describe() {
    return describe_high_order<SchemeDescription>("central6", R"j({"current": {"-3": "c/60", "-2": "-3*c/20",
        "-1": "3*c/4", "0": 1, "1": "-3*c/4", "2": "3*c/20", "3": "-c/60"}})j");
  }
  static constexpr int reach = 3;

  template <class Points>
  SHOCKSWEEP_POINT auto at(const Points& p) const {
    return sixth_order_flux<typename Equation::Real>(p);
  }
};

/// With the linear weights, the two split fluxes add up to the sixth-order central flux, less alpha/60 times
/// the fifth difference of u.
template <class Splitting>
struct Upwind5 : Splitting {
  using Splitting::Splitting;
  using typename Splitting::Real;

  static SchemeDescription describe() {
    return describe_high_order<SchemeDescription>("upwind5", upwind5_stencil);
  }
  static constexpr int reach = 3;

  template <class Points>
  SHOCKSWEEP_POINT auto at(const Points& p) const {
    const auto fields = this->fields(p);
    const auto d5u = fma(Real(10), p[1].u - p[0].u, fma(Real(-5), p[2].u - p[-1].u, p[3].u - p[-2].u));
    return fma(Real(-1.0 / 60), fields.sum(fields.alpha * fields.strengths(d5u)), sixth_order_flux<Real>(p));
  }
};

template <class Equation, class Reconstruction>
struct ShockCapturing : BestFields<Equation> {
  using Base = BestFields<Equation>;
  using typename Base::Real;
  using typename Base::State;

  static SchemeDescription describe() {
    auto description = describe_high_order<SchemeDescription>(Reconstruction::name, upwind5_stencil);
    description.is_nonlinear = true;
    if constexpr (requires { Reconstruction::default_epsilon; }) {
      description.parameters = {
          {"epsilon", Reconstruction::default_epsilon, "the roughness below which data count as smooth", 0}};
    }
    if constexpr (requires { Reconstruction::default_cfl; })
      description.default_cfl = Reconstruction::default_cfl;
    return description;
  }
  static constexpr int reach = 3;

  /// For f +- alpha u, which are twice the split fluxes.
  Real epsilon;

  SHOCKSWEEP_POINT ShockCapturing(const Equation& law, const Step<Real>& step, const SchemeOptions& options,
                                  int first_parameter)
      : Base(law, step, options, first_parameter), epsilon(Real(4) * step.parameters[first_parameter]) {}

  template <class Points>
  SHOCKSWEEP_POINT State at(const Points& p) const {
    const State alpha = splitting_speeds(p);
    return from_increments(p, alpha, increments<1>(p, alpha), increments<-1>(p, alpha));
  }

  // Its parts, for a back end that gives each a loop of its own.

  /// The splitting's alpha, with a margin of 5%. With none, one split flux has a critical point at the
  /// fastest point of every stencil, where the weights of WENO-Z and TENO lose an order. The margin fades
  /// where the speed is constant, and that split flux with it.
  template <class Points>
  SHOCKSWEEP_POINT State splitting_speeds(const Points& p) const {
    const State largest = this->fields(p).alpha;
    return largest + min(Real(0.05) * largest, Real(1e4) * this->speed_variation(p));
  }

  /// Each field's reconstructed increment to the face: of f + alpha u from the left if `Direction` is 1,
  /// of f - alpha u from the right if it is -1.
  template <int Direction, class Points, int... K>
  SHOCKSWEEP_POINT State increments(const Points& p, const Components<Real, K...>& alpha) const {
    const auto fields = this->fields(p);
    const Jump d[]{jump(fields, p, -2 * Direction), jump(fields, p, -Direction), jump(fields, p, 0),
                   jump(fields, p, Direction)};
    return {{increment(d, K, Direction > 0 ? alpha[K] : -alpha[K])...}};
  }

  /// F = (f[0] + f[1] + R (left - right - alpha L (u[1] - u[0])))/2, with the right and left eigenvectors R
  /// and L.
  template <class Points, int... K>
  SHOCKSWEEP_POINT State from_increments(const Points& p, const Components<Real, K...>& alpha,
                                         const State& left, const State& right) const {
    const auto fields = this->fields(p);
    const State across = jump(fields, p, 0).u;
    const State corrections{{fma(-alpha[K], across[K], left[K] - right[K])...}};
    return Real(0.5) * ((p[0].f + p[1].f) + fields.sum(corrections));
  }

 private:
  /// The differences between two points, projected on each field.
  struct Jump {
    State f, u;
  };

  template <class Fields, class Points>
  SHOCKSWEEP_POINT static Jump jump(const Fields& fields, const Points& p, int from) {
    return {fields.strengths(p[from + 1].f - p[from].f), fields.strengths(p[from + 1].u - p[from].u)};
  }

  SHOCKSWEEP_POINT Real increment(const Jump* d, int k, const Real& alpha) const {
    const StateOf<Real, 4> differences{{fma(alpha, d[0].u[k], d[0].f[k]), fma(alpha, d[1].u[k], d[1].f[k]),
                                        fma(alpha, d[2].u[k], d[2].f[k]), fma(alpha, d[3].u[k], d[3].f[k])}};
    return Reconstruction::increment(differences, epsilon);
  }
};

}  // namespace shocksweep
