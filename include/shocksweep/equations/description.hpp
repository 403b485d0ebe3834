// What an equation tells the host about itself.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "shocksweep/core/elementary.hpp"
#include "shocksweep/core/extension.hpp"
#include "shocksweep/core/state.hpp"

namespace shocksweep {

/// The most constants of one equation. They fit in the shared memory that a GPU's block keeps beside its
/// grid.
inline constexpr int max_constants = 128;
/// The largest matrix of `linear-system`, and of a stencil.
inline constexpr int max_matrix_rows = 4;

using Numbers = std::vector<double>;

struct Parameter {
  std::string name;
  double default_value;
  double above = -infinity;  ///< Values must exceed this.
};

struct EquationDescription {
  std::string name;
  std::string summary;
  std::vector<std::string> variables;  ///< Primitive. Empty: as many as the matrix has rows.
  std::vector<Parameter> parameters = {};
  int shock_variable = 0;
  std::uint16_t reflected = 0;  ///< Bit k: a wall negates variable k. 0: the equation has no walls.
  std::vector<std::string> conserved = {};  ///< Their names in a file, if they are not the primitive ones.
  std::vector<std::string> derived = {};    ///< Names of the `outputs` after the primitive variables.
  /// Bit k: output k must be positive. By default, a system's first variable and its shock variable.
  std::optional<std::uint64_t> positive = {};
  /// The output that falls across a shock. By default, the first that a wall negates.
  int velocity = -1;
  bool has_shocks = true;        ///< False for a linear flux.
  std::string upwind_flux = {};  ///< The `riemann_solver` that its own upwind flux is.
  /// For sources and diffusion to read: each primitive variable as an expression of the conserved ones, the
  /// parameters and the others; empty where it is conserved.
  std::vector<std::string> primitive_formulas = {};
};

/// What the host may assume of an equation's formulas. A derived type may change those, so it inherits none.
struct EquationTraits {
  bool is_linear = false;  ///< f = A u, and its parameters are the entries of A, row after row.
  /// Its variables are a density or depth, the velocities, and perhaps p and a magnetic field after it. Its
  /// first parameter is gamma, or with no p, gravity. Weak waves then obey acoustics.
  bool is_fluid = false;
  bool is_ideal_gas = false;      ///< Of (rho, u, p). It takes `viscosity` and `area`.
  bool is_shallow_water = false;  ///< Of (h, u). It takes `bed` and `manning`, and may run dry.
};

/// Specialise it for an equation that has any.
template <class Equation>
inline constexpr EquationTraits equation_traits{};

/// The exact solution of a Riemann problem, a function of xi = x/t.
struct RiemannFan {
  std::function<void(double xi, double* primitive)> sample;
  double shock_speed = missing;  ///< Of the strongest discontinuity in the shock variable.
  Numbers jump_speeds = {};      ///< Of all jumps that shock metrics may follow, if there can be several.
};

}  // namespace shocksweep
