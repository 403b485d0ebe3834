// The formulas of a definition, as a kernel and the host need them.
#pragma once

#include "input/formula/syntax_tree.hpp"
#include "model/physics/definition.hpp"

namespace shocksweep {

struct EndTerms {
  SyntaxTree values;
  unsigned named = 0;  ///< Bit k: variable k is given.
  unsigned reading_x = 0;
  bool is_conserved = false;
};

/// A formula as it was written, for the host to try on the initial data.
struct WrittenTerm {
  std::string key;
  SyntaxTree tree;
  bool is_positive = false;  ///< It must not be negative.
  int side = -1;             ///< Of a boundary value; -1 for any other term.
  bool reads_t = false;
  SyntaxTree parts_of_x = {};  ///< The largest that vary with x alone.
  int source_row = -1;
};

/// With n conserved variables, input k of a tree is variable k, and input 2 n + k is `inputs[k]`. A kernel's
/// trees read only the state and t of those, and then the results of `fields` and of `constants`.
struct PhysicsTerms {
  PhysicsDefinition definition;
  Names conserved;
  NamedTexts inputs;  ///< Parameters, x, t and fields, each with the first key that reads it.

  SyntaxTree constants;
  SyntaxTree fields;  ///< All parts that vary with x alone. The host computes them once.
  std::vector<WrittenTerm> written;

  SyntaxTree source, source_jacobian;
  SyntaxTree source_switches;  ///< The comparisons in it that read its own rows.
  bool source_has_switches = false;
  unsigned source_rows = 0;
  bool source_is_implicit = false;

  /// Each term of diffusion adds (conductivity potential_x)_x to its row. Its mobility is the derivative of
  /// the potential by the variable of that row.
  SyntaxTree conductivities, potentials, mobilities;
  std::vector<int> diffusion_rows;  ///< Of each term.
  bool diffusion_is_linear = true;
  bool conductivities_read_x = false;
  bool conductivities_read_state = false;

  std::array<EndTerms, 2> ends;

  [[nodiscard]] int first_input() const { return 2 * static_cast<int>(conserved.size()); }
  [[nodiscard]] int first_field() const { return first_input() + static_cast<int>(inputs.size()); }
  [[nodiscard]] int first_constant() const { return first_field() + static_cast<int>(fields.results.size()); }
};

/// All results of a tree, as [result][point].
inline std::vector<double> values_of(const SyntaxTree& tree, std::span<const Input<double>> inputs,
                                     std::size_t points) {
  std::vector<double> values(tree.results.size() * points);
  tree.evaluate(inputs, points, values.data());
  return values;
}

/// Throws InputError.
PhysicsTerms derive_terms(const PhysicsDefinition& definition);

/// The C++ of `shocksweep::from_config::Terms<Real>`. No text of the config is in it.
std::string terms_source(const PhysicsTerms& terms);

}  // namespace shocksweep
