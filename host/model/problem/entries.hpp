// An equation and a scheme as the host sees them, whatever their types.
#pragma once

#include <bit>
#include <memory>
#include <span>

#include "shocksweep/core/clock.hpp"
#include "shocksweep/equations/scalar_law.hpp"
#include "shocksweep/schemes/description.hpp"

namespace shocksweep {

/// How the C++ text of a kernel names a type.
struct TypeSource {
  int registry_index = -1;  ///< -1 if no kernel of it is built ahead.
  std::string definitions;  ///< C++ that must come first.
  std::string type;         ///< In terms of `Real` for an equation, and of `Equation` for a scheme.
};

/// Fields are stored variable after variable.
class EquationEntry {
 public:
  EquationDescription description;
  EquationTraits traits;
  TypeSource source;
  int variable_count = 0;  ///< Those that kernels store, with the coefficients.
  int output_count = 0;
  int constant_count = 0;
  int coefficient_count = 0;  ///< The last of its variables: fields of x that its flux reads.
  bool has_roe_solver = false;
  bool is_from_config = false;  ///< The key `flux` defines it.

  virtual ~EquationEntry() = default;

  [[nodiscard]] virtual Numbers constants(const Numbers& parameters) const = 0;
  /// Completes the constants, once the primitive data are known. Throws InputError.
  virtual void adapt_to_data(Numbers& /*constants*/, const Numbers& /*field*/,
                             const Numbers& /*ends*/) const {}

  /// A scalar's; empty functions for a system.
  [[nodiscard]] virtual ScalarFlux scalar_flux(const Numbers& constants) const = 0;
  /// Empty unless this is a system with an exact solver, and both states are physical.
  [[nodiscard]] virtual std::optional<RiemannFan> solve_riemann(const Numbers& /*parameters*/,
                                                                const Numbers& /*left*/,
                                                                const Numbers& /*right*/) const {
    return std::nullopt;
  }

  /// Turns primitive fields into conserved ones.
  virtual void make_conserved(const Numbers& constants, Numbers& fields) const = 0;
  /// Turns conserved fields into outputs, which start with the primitive ones.
  virtual void make_outputs(const Numbers& constants, Numbers& fields) const = 0;
  /// A scalar's f'(u) at each point. A system leaves `speeds` alone.
  virtual void wave_speeds(const Numbers& constants, std::span<const double> u, Numbers& speeds) const = 0;

  /// Adds conserved fields to a reduction.
  virtual void reduce(const double* constants, const std::vector<double>& fields,
                      GridReducer<double>& reducer) const = 0;
  virtual void reduce(const float* constants, const std::vector<float>& fields,
                      GridReducer<float>& reducer) const = 0;
  virtual GridReduction<double> completed(const double* constants,
                                          const GridReduction<double>& reduction) const = 0;
  virtual GridReduction<float> completed(const float* constants,
                                         const GridReduction<float>& reduction) const = 0;

  /// Whether its first variable is a density or a depth, which must be positive.
  [[nodiscard]] bool has_density() const { return (positive() & 1) != 0 && !description.variables.empty(); }

  /// These two fill in the description's defaults.
  [[nodiscard]] std::uint64_t positive() const {
    return description.positive.value_or(variable_count == 1 ? 0 : 1U | 1U << description.shock_variable);
  }
  [[nodiscard]] int velocity() const {
    return description.velocity < 0 && description.reflected != 0 ? std::countr_zero(description.reflected)
                                                                  : description.velocity;
  }
};

class SchemeFormula;
struct PhysicsTerms;

/// How the C++ text of a kernel names the parts of its physics.
struct BalanceTypes {
  std::string definitions;
  std::string law = "EquationOf<Real>";
  std::string equation = law;  ///< The one that the scheme is instantiated for.
  std::string waves = "Planar<Scheme>";
  int geometry_size = 0;      ///< The numbers in its `Geometry`.
  bool treats_jumps = false;  ///< It reads a FaceKind there.
};

struct SchemeEntry {
  SchemeDescription description;
  TypeSource source;
  int radius;
  int fields;
  bool has_switch;
  bool pointwise;
  bool leaps;
  bool marks_walls;
  bool ends_in_a_flux;
  SchemeTraits traits;

  // Of a scheme that a config has put together.
  bool falls_back = false;
  bool is_face_flux = false;           ///< The key `face_flux` defines it.
  std::string basic = "Lax-Wendroff";  ///< A hybrid's, for messages.
  std::string partner_stencil = {};    ///< Empty if its first choice names the partner.
  /// From the sensor at the point left of a face, and the step's parameters. Absent for the jump.
  std::function<double(const double* sensor, const double* parameters)> indicator = {};
  /// Its `face_flux`, `limiter` or `indicator`, whose parameters follow the declared ones.
  std::shared_ptr<const SchemeFormula> formula = {};
  const PhysicsTerms* physics = nullptr;  ///< Null for a bare conservation law.
  BalanceTypes balance = {};

  /// Whether a config may choose its "{solver}", or its "{limiter}".
  [[nodiscard]] bool has_part(const char* part) const {
    return description.type_with_parts.find(part) != std::string::npos;
  }
};

struct EntryLists {
  std::vector<std::shared_ptr<EquationEntry>> equations;
  std::vector<SchemeEntry> schemes;
};

/// In the order of their registries; the schemes that are built ahead come first.
const EntryLists& built_in_entries();

}  // namespace shocksweep
