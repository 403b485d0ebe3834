// Formulas that users write in configs. docs/config.md lists the syntax.
#pragma once

#include <map>
#include <span>
#include <string>

#include "util/text.hpp"

namespace shocksweep {

using NamedNumbers = std::map<std::string, double>;

class Expression {
 public:
  /// Throws InputError, naming `key`, if the text does not parse.
  Expression(const std::string& key, std::string_view text);

  /// The names that the formula reads, but for functions and `pi`.
  [[nodiscard]] const Names& variables() const { return variables_; }

  /// `values` must hold all variables. Safe to call from several threads.
  [[nodiscard]] double evaluate(const NamedNumbers& values) const;
  /// The same for many values of `x`, which `values` need not hold.
  void evaluate(const NamedNumbers& values, std::span<const double> x, double* out) const;

 private:
  std::string text_;
  Names variables_;
};

}  // namespace shocksweep
