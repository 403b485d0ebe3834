// A `face_flux`, a `limiter` or an `indicator` that a config gives as an expression.
#pragma once

#include <optional>

#include "base/util/text.hpp"
#include "input/formula/syntax_tree.hpp"
#include "model/stencil/coefficients.hpp"

namespace shocksweep {

/// `parameters` are always those of a step.
class SchemeFormula {
 public:
  enum class Role : std::uint8_t { face_flux, limiter, indicator };

  /// Its own parameters will be those of the step from `first_parameter` on. Throws InputError.
  SchemeFormula(Role role, std::string_view text, int first_parameter);

  [[nodiscard]] const std::string& key() const { return key_; }
  /// `dx` is one of them, if it is read.
  [[nodiscard]] const Names& parameters() const { return parameters_; }
  /// How many points it reads on each side of the face.
  [[nodiscard]] int reach() const { return reach_; }
  [[nodiscard]] bool reads_sensor() const { return reads(Kind::sensor); }
  [[nodiscard]] bool reads_flux() const { return reads(Kind::flux) || reads(Kind::flux_call); }
  /// The C++ of `shocksweep::from_config::Formula<Real>`.
  [[nodiscard]] const std::string& source() const { return source_; }

  /// `sensor` points to the value on the left of the face.
  [[nodiscard]] double indicator(const double* sensor, const double* parameters) const;

  // Of a face flux, for a linear equation with the Courant number c.
  [[nodiscard]] bool is_linear() const { return is_linear_; }
  /// Whether it gives f for a constant state.
  [[nodiscard]] bool is_consistent(double c, const double* parameters) const;
  /// Its Euler step near a constant state. Absent if it has no derivative there, as with a limiter.
  [[nodiscard]] std::optional<Weights> linearised(double c, const double* parameters) const;

 private:
  enum class Kind : std::uint8_t {
    state,
    flux,
    sensor,
    ratio,
    speed,
    lambda,
    parameter,
    flux_call,
    jacobian_call
  };
  struct Operand {
    Kind kind;
    int index = 0;  ///< An offset, a place among the step's parameters, or the number of a call.
  };

  Operand classify(const std::string& name, int first_parameter);
  [[nodiscard]] bool reads(Kind kind) const;
  [[nodiscard]] std::string operand_text(const Operand& operand) const;
  [[nodiscard]] std::string whole_flux_text() const;
  void write_source();
  void derive_model();
  [[nodiscard]] bool has_kink(double c, const double* parameters) const;
  [[nodiscard]] std::vector<double> model_at(double c, const double* parameters, const double* du) const;

  Role role_;
  std::string key_;
  SyntaxTree tree_;
  std::vector<Operand> operands_;  ///< The inputs of the tree.
  Names parameters_;
  int reach_ = 1;
  std::string source_;
  SyntaxTree model_;  ///< The flux for a linear equation, then its derivatives by the six points.
  bool is_linear_ = false;
};

}  // namespace shocksweep
