// The fields of x of one problem: its coefficients, and a bed or an area.
#pragma once

#include <algorithm>

#include "input/formula/expression.hpp"
#include "model/problem/problem.hpp"

namespace shocksweep {

class Medium {
 public:
  [[nodiscard]] bool has(const std::string& name) const { return fields_.contains(name); }
  /// Whether it comes from a table, or from a formula with a comparison or a rounding in it.
  [[nodiscard]] bool is_piecewise(const std::string& name) const { return fields_.at(name).is_piecewise; }

  /// The expression may read x, `parameters`, and fields that are there already. `key` is for messages.
  void add(const std::string& name, const std::string& key, const Expression& expression,
           const NamedNumbers& parameters);
  /// One that `is_tabulated` is known only within the domain.
  void add_sampler(const std::string& name, const std::string& key, Sampler sampler, bool is_tabulated) {
    fields_[name] = {key, std::move(sampler), is_tabulated};
  }

  /// Reads x and the fields at those places, `t` if it is given, and any other name from `values`.
  void evaluate(const Expression& expression, const NamedNumbers& values, std::span<const double> x,
                double* out, std::optional<double> t = {}) const;

  [[nodiscard]] Numbers sample(const std::string& name, std::span<const double> x) const;
  /// On the grid and its ghost cells. Beyond a boundary that `extrapolates`, left or right, the field
  /// continues smoothly; beyond any other it follows the state's boundary condition. "x" is a field too.
  /// Throws InputError if it is not finite.
  [[nodiscard]] Numbers sample_with_ghosts(const std::string& name, const Problem& problem,
                                           std::array<bool, 2> extrapolates) const;

 private:
  struct Field {
    std::string key;
    Sampler sampler;
    bool is_tabulated;  ///< It is known only within the domain.
    bool is_piecewise = is_tabulated;
  };

  std::map<std::string, Field> fields_{
      {"x",
       {"x", [](double /*t*/, std::span<const double> x, double* out) { std::ranges::copy(x, out); },
        false}}};
};

}  // namespace shocksweep
