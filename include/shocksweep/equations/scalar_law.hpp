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

/// Sonic points or inflections whose number is known only at run time. It reads constants: their count,
/// then the points, padded with infinity for the sake of SIMD lanes that have more.
template <class Real>
class PointList {
 public:
  SHOCKSWEEP_POINT explicit PointList(const Real* constants) : points_(constants + 1) {
    while (any(Real(size_) < constants[0])) ++size_;
  }

  SHOCKSWEEP_POINT const Real& operator[](int k) const { return points_[k]; }
  friend SHOCKSWEEP_POINT int size_of(const PointList& list) { return list.size_; }

 private:
  const Real* points_;
  int size_ = 0;
};

/// `Flux` gives `describe()`, `flux(u)` and `wave_speed(u)`, and where they exist:
///   - `constant_count` and a constructor from that many constants: the parameters, unless
///     `constants(parameters)` derives others;
///   - `sonic_points()`, the zeros of f';
///   - `inflections()`, the zeros of f'';
///   - `outputs(u)`: u, then the values that `describe().derived` names.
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

  static constexpr bool is_convex = !has_inflections;  ///< Or concave.

  static EquationDescription describe() {
    EquationDescription description = Law::describe();
    description.upwind_flux = "godunov";
    return description;
  }

  static Numbers constants(const Numbers& parameters) {
    if constexpr (requires { Law::constants(parameters); }) return Law::constants(parameters);
    return parameters;
  }

  /// The functions keep a copy of the law.
  [[nodiscard]] ScalarFlux as_functions() const {
    ScalarFlux functions{[law = law_](double u) { return law.flux(u); },
                         [law = law_](double u) { return law.wave_speed(u); },
                         {}};
    if constexpr (has_inflections) {
      const auto inflections = law_.inflections();
      for (int k = 0; k < size_of(inflections); ++k) functions.inflections.push_back(inflections[k]);
    }
    return functions;
  }

  SHOCKSWEEP_POINT explicit ScalarLaw(const Law& law) : law_(law) {}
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

  SHOCKSWEEP_POINT auto outputs(const State& u) const
    requires requires(Law law, Real value) { law.outputs(value); }
  {
    return law_.outputs(u[0]);
  }

  SHOCKSWEEP_POINT State jacobian_times(const State& u, const State& change) const {
    return law_.wave_speed(u[0]) * change;
  }
  SHOCKSWEEP_POINT State primitive_jacobian_times(const State& u, const State& change) const {
    return jacobian_times(u, change);
  }

  /// The least and the greatest f' on [low, high].
  SHOCKSWEEP_POINT StateOf<Real, 2> speeds_between(const Real& low, const Real& high) const {
    Real least = min(law_.wave_speed(low), law_.wave_speed(high));
    Real greatest = max(law_.wave_speed(low), law_.wave_speed(high));
    if constexpr (has_inflections) {
      const auto inflections = law_.inflections();
      const int count = size_of(inflections);
      SHOCKSWEEP_UNROLL_SHORT
      for (int k = 0; k < count; ++k) {
        const Real speed = law_.wave_speed(clamp(inflections[k], low, high));
        least = min(speed, least);
        greatest = max(speed, greatest);
      }
    }
    return {{least, greatest}};
  }

  /// The largest |f'| there.
  SHOCKSWEEP_POINT Real speed_between(const Real& low, const Real& high) const {
    if constexpr (is_convex) return max(abs(law_.wave_speed(low)), abs(law_.wave_speed(high)));
    const auto speeds = speeds_between(low, high);
    return max(abs(speeds[0]), abs(speeds[1]));
  }

  /// Godunov's flux: the least f on [u_L, u_R] if u_L < u_R, else the greatest on [u_R, u_L] (Osher 1984).
  SHOCKSWEEP_POINT State upwind_flux(const State& left, const State& right) const {
    const Real at_left = law_.flux(left[0]);
    const Real at_right = law_.flux(right[0]);
    Real least = min(at_left, at_right);
    Real greatest = max(at_left, at_right);
    if constexpr (has_sonic_points) {
      const auto sonic_points = law_.sonic_points();
      const int count = size_of(sonic_points);
      SHOCKSWEEP_UNROLL_SHORT
      for (int k = 0; k < count; ++k) {
        const Real f = law_.flux(clamp(sonic_points[k], min(left[0], right[0]), max(left[0], right[0])));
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
