#pragma once

#include "shocksweep/equations/description.hpp"

namespace shocksweep {

// `matrix` is square, row after row. These throw InputError unless it is hyperbolic.
Numbers linear_system_constants(const Numbers& matrix);
RiemannFan solve_linear_riemann(const Numbers& matrix, const Numbers& left, const Numbers& right);
/// Bit k: x -> -x maps solutions to solutions if variable k is negated. 0 if there is no such symmetry.
std::uint8_t linear_system_reflection(const Numbers& matrix);

/// u_t + A u_x = 0 with a constant matrix. Smaller systems are padded with zeros to 4 x 4.
template <class RealType>
class LinearSystem {
 public:
  using Real = RealType;
  static constexpr int variable_count = max_matrix_rows;
  using State = StateOf<Real, variable_count>;
  /// The constants are columns: of A, of |A|, of the right and the left eigenvectors, one of the
  /// eigenvalues, and one that starts with the least, the greatest and the spectral radius.
  static constexpr int of_matrix = 0, of_modulus = 4, of_right = 8, of_left = 12, of_speeds = 16,
                       of_bounds = 17;
  static constexpr int constant_count = (of_bounds + 1) * variable_count;

  static EquationDescription describe() {
    return {.name = "linear-system",
            .summary = "f = matrix u, up to 4 x 4",
            .variables = {},
            .upwind_flux = "godunov"};
  }
  static Numbers constants(const Numbers& matrix) { return linear_system_constants(matrix); }
  static RiemannFan solve_riemann(const Numbers& matrix, const Numbers& left, const Numbers& right) {
    return solve_linear_riemann(matrix, left, right);
  }

  /// Keeps the pointer: so many constants would crowd a kernel's registers.
  SHOCKSWEEP_POINT explicit LinearSystem(const Real* constants) : constants_(constants) {}

  SHOCKSWEEP_POINT State primitive(const State& u) const { return u; }
  SHOCKSWEEP_POINT State conserved(const State& u) const { return u; }
  SHOCKSWEEP_POINT State flux(const State& u) const { return times(of_matrix, u); }
  SHOCKSWEEP_POINT State jacobian_times(const State& /*u*/, const State& change) const {
    return flux(change);
  }
  SHOCKSWEEP_POINT State primitive_jacobian_times(const State& /*u*/, const State& change) const {
    return flux(change);
  }
  SHOCKSWEEP_POINT Real speed(const State& /*u*/, const State& /*primitive*/) const {
    return column(of_bounds)[2];
  }
  SHOCKSWEEP_POINT Real least_positive(const State& /*primitive*/) const { return Real(1); }

  /// A+ left + A- right, with A+- = (A +- |A|)/2.
  SHOCKSWEEP_POINT State upwind_flux(const State& left, const State& right) const {
    return Real(0.5) * (flux(left + right) - times(of_modulus, right - left));
  }
  SHOCKSWEEP_POINT StateOf<Real, 2> outer_speeds(const State& /*u*/) const {
    return {{column(of_bounds)[0], column(of_bounds)[1]}};
  }

  struct Waves;
  SHOCKSWEEP_POINT Waves waves(const State& /*u*/) const { return {*this}; }
  SHOCKSWEEP_POINT State roe_average(const State& left, const State& /*right*/) const { return left; }

 private:
  SHOCKSWEEP_POINT State column(int index) const {
    const Real* c = constants_ + index * variable_count;
    return {{c[0], c[1], c[2], c[3]}};
  }
  SHOCKSWEEP_POINT State times(int first, const State& u) const {
    return fma(u[3], column(first + 3),
               fma(u[2], column(first + 2), fma(u[1], column(first + 1), u[0] * column(first))));
  }

  const Real* constants_;
};

template <class Real>
struct LinearSystem<Real>::Waves {
  LinearSystem system;

  SHOCKSWEEP_POINT State speeds() const { return system.column(of_speeds); }
  SHOCKSWEEP_POINT State strengths(const State& change) const { return system.times(of_left, change); }
  SHOCKSWEEP_POINT State sum(const State& amplitudes) const { return system.times(of_right, amplitudes); }
};

template <class Real>
inline constexpr EquationTraits equation_traits<LinearSystem<Real>>{.is_linear = true};

}  // namespace shocksweep
