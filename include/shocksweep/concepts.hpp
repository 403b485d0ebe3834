// What an equation and a scheme must offer. docs/extending.md has an example of each.
#pragma once

#include <concepts>

#include "shocksweep/core/stream.hpp"
#include "shocksweep/equations/description.hpp"
#include "shocksweep/schemes/fluxes.hpp"

namespace shocksweep {

/// `u` and its increment `du` are conserved; `w` and `dw` are primitive. The first variable is the same in
/// both.
template <class Equation, class Real = typename Equation::Real, class State = typename Equation::State>
concept HasFlux =
    requires(const Equation equation, State u, State du, State w, State dw, Numbers parameters) {
      requires std::same_as<State, StateOf<Real, Equation::variable_count>>;
      requires Equation::variable_count <= max_variables&& Equation::constant_count <= max_constants;
      { Equation::describe() } -> std::same_as<EquationDescription>;
      { Equation::constants(parameters) } -> std::same_as<Numbers>;
      requires std::constructible_from<Equation, const Real*>;  // From those constants.
      { equation.primitive(u) } -> std::same_as<State>;
      { equation.conserved(w) } -> std::same_as<State>;
      { equation.flux(u) } -> std::same_as<State>;
      { equation.jacobian_times(u, du) } -> std::same_as<State>;
      { equation.primitive_jacobian_times(w, dw) } -> std::same_as<State>;
      { equation.upwind_flux(w, w) } -> std::same_as<State>;
    };

/// ScalarLaw makes one out of a flux and its derivative.
template <class Equation, class Real = typename Equation::Real>
concept ScalarEquation =
    HasFlux<Equation> && Equation::variable_count == 1 && requires(const Equation equation, Real u) {
      { equation.wave_speed(u) } -> std::same_as<Real>;
      { equation.speed_between(u, u) } -> std::same_as<Real>;
    };

/// It may add `solve_riemann(parameters, left, right)`, and `outputs(u)`.
template <class Equation, class Real = typename Equation::Real, class State = typename Equation::State>
concept SystemOfEquations =
    HasFlux<Equation> && Equation::variable_count > 1 && requires(const Equation equation, State u, State w) {
      { equation.speed(u, w) } -> std::same_as<Real>;  // The spectral radius of the Jacobian.
      { equation.least_positive(w) } -> std::same_as<Real>;
    };

template <class Equation>
concept ConservationLaw = ScalarEquation<Equation> || SystemOfEquations<Equation>;

/// Whether `Radius` pairs of `face` and `cell` lead from a `Point` to an update.
template <class Scheme, class Point, int Radius>
inline constexpr bool chain_is_whole = Radius == 0 && std::same_as<Point, typename Scheme::Result>;

template <class Scheme, class Point, int Radius>
  requires(Radius > 0) && requires { typename CellOf<Scheme, Point>; }
inline constexpr bool chain_is_whole<Scheme, Point, Radius> =
    chain_is_whole<Scheme, CellOf<Scheme, Point>, Radius - 1>;

/// Whether the last face of that chain holds the whole numerical flux, so that another flux could replace it.
template <class Scheme, class Point = PointOf<Scheme>, int Radius = Scheme::radius>
inline constexpr bool ends_in_a_flux = ends_in_a_flux<Scheme, CellOf<Scheme, Point>, Radius - 1>;

template <class Scheme, class Point>
inline constexpr bool ends_in_a_flux<Scheme, Point, 1> =
    std::derived_from<Scheme, Conservative<typename Scheme::Equation>> && Scheme::fields == 1 &&
    std::same_as<FaceOf<Scheme, Point>, FluxFace<typename Scheme::State>>;

template <class Scheme, class Equation = typename Scheme::Equation>
concept DifferenceScheme = std::derived_from<Scheme, SchemeBase<Equation>> && requires {
  { Scheme::describe() } -> std::same_as<SchemeDescription>;
  requires std::constructible_from<Scheme, Equation, Step<typename Scheme::Real>, SchemeOptions, int>;
  requires Scheme::radius >= 1 && Scheme::radius <= 8 && (Scheme::fields == 1 || Scheme::fields == 2);
  requires chain_is_whole<Scheme, PointOf<Scheme>, Scheme::radius>;
};

}  // namespace shocksweep
