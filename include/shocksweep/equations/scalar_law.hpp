// Makes a whole equation out of a scalar flux.
#pragma once

#include "shocksweep/equations/description.hpp"

namespace shocksweep {

/// A scalar flux as plain functions, for the exact Riemann solver.
struct ScalarFlux {
  std::function<double(double)> flux;
  std::function<double(double)> wave_speed;
  Numbers inflections;
};

RiemannFan solve_scalar_riemann(const ScalarFlux& law, double left, double right);

/// `Flux` gives `describe()`, `flux(u)` and `wave_speed(u)`, and where they exist:
///   - `constant_count` and a constructor from that many constants: the parameters, unless
///     `constants(parameters)` derives others;
///   - `sonic_points()`, the zeros of f';
///   - `inflections()`, the zeros of f''.
template <template <class> class Flux, class RealType>
class ScalarLaw {
  using Law = Flux<RealType>;
  static constexpr bool has_constants = requires { Law::constant_count; };
  static constexpr bool has_sonic_points = requires(Law law) { law.sonic_points(); };
  static constexpr bool has_inflections = requires(Law law) { law.inflections(); };

  static constexpr int count_constants() {
    if constexpr (has_constants) return Law::constant_count;
    return 0;
  }

 public:
  using Real = RealType;
  using State = StateOf<Real, 1>;
  static constexpr int variable_count = 1;
  static constexpr int constant_count = count_constants();

  static EquationDescription describe() { return Law::describe(); }

  static Numbers constants(const Numbers& parameters) {
    if constexpr (requires { Law::constants(parameters); }) return Law::constants(parameters);
    return parameters;
  }

  static RiemannFan solve_riemann(const Numbers& parameters, const Numbers& left, const Numbers& right) {
    const Law law = ScalarLaw(constants(parameters).data()).law_;
    ScalarFlux functions{
        [law](double u) { return law.flux(u); }, [law](double u) { return law.wave_speed(u); }, {}};
    if constexpr (has_inflections) {
      const auto inflections = law.inflections();
      functions.inflections.assign(std::begin(inflections.values), std::end(inflections.values));
    }
    return solve_scalar_riemann(functions, left[0], right[0]);
  }

  SHOCKSWEEP_POINT explicit ScalarLaw(const Real* constants)
    requires has_constants
      : law_(constants) {}
  SHOCKSWEEP_POINT explicit ScalarLaw(const Real* /*constants*/)
    requires(!has_constants)
  {}

  SHOCKSWEEP_POINT State primitive(const State& u) const { return u; }
  SHOCKSWEEP_POINT State conserved(const State& u) const { return u; }
  SHOCKSWEEP_POINT State flux(const State& u) const { return {law_.flux(u[0])}; }
  SHOCKSWEEP_POINT Real wave_speed(const Real& u) const { return law_.wave_speed(u); }

  SHOCKSWEEP_POINT State jacobian_times(const State& u, const State& change) const {
    return law_.wave_speed(u[0]) * change;
  }
  SHOCKSWEEP_POINT State primitive_jacobian_times(const State& u, const State& change) const {
    return jacobian_times(u, change);
  }

  /// The largest |f'| on [low, high].
  SHOCKSWEEP_POINT Real speed_between(const Real& low, const Real& high) const {
    Real speed = max(abs(law_.wave_speed(low)), abs(law_.wave_speed(high)));
    if constexpr (has_inflections) {
      const auto inflections = law_.inflections();
      SHOCKSWEEP_UNROLL
      for (const Real& u : inflections.values) speed = max(abs(law_.wave_speed(clamp(u, low, high))), speed);
    }
    return speed;
  }

  /// Whether f'' changes sign strictly between `low` and `high`.
  [[nodiscard]] bool has_inflection_between(double low, double high) const {
    if constexpr (has_inflections) {
      const auto inflections = law_.inflections();
      for (const double u : inflections.values) {
        if (low < u && u < high) return true;
      }
    }
    return false;
  }

  /// Godunov's flux: the least f between the states if they rise, else the greatest (Osher 1984).
  SHOCKSWEEP_POINT State upwind_flux(const State& left, const State& right) const {
    const Real at_left = law_.flux(left[0]);
    const Real at_right = law_.flux(right[0]);
    Real least = min(at_left, at_right);
    Real greatest = max(at_left, at_right);
    if constexpr (has_sonic_points) {
      const auto sonic_points = law_.sonic_points();
      SHOCKSWEEP_UNROLL
      for (const Real& u : sonic_points.values) {
        const Real f = law_.flux(clamp(u, min(left[0], right[0]), max(left[0], right[0])));
        least = min(f, least);
        greatest = max(f, greatest);
      }
    }
    return {select(left[0] < right[0], least, greatest)};
  }

 private:
  Law law_;
};

}  // namespace shocksweep
