// A linear scheme whose coefficients are expressions. docs/stability.md gives the format.
#pragma once

#include <functional>

#include "input/formula/expression.hpp"
#include "model/stencil/coefficients.hpp"

namespace shocksweep {

class Stencil {
 public:
  /// `text` is the name of an entry or a JSON object. Parsed once and kept; safe from any thread.
  /// Throws InputError.
  static const Stencil& find(const std::string& text);

  explicit Stencil(const std::string& json);
  /// A scalar scheme for advection, from a function of the Courant number.
  explicit Stencil(std::function<Coefficients(double)> step);

  /// What its expressions read, but for `xi`.
  [[nodiscard]] const Names& names() const { return names_; }
  /// The number that its limit is on: "c", or "r" for a diffusion scheme.
  [[nodiscard]] const std::string& limit_on() const { return limit_on_; }
  [[nodiscard]] int variables() const { return variables_; }
  [[nodiscard]] bool two_dimensional() const { return two_dimensional_; }
  [[nodiscard]] bool three_levels() const { return !previous_.empty(); }
  [[nodiscard]] bool iterates() const { return iterates_; }
  /// Whether it solves u_t + A u_x = 0, so that the problem's exact solution applies.
  [[nodiscard]] bool transports() const { return transports_; }
  /// Where a variable lies, in cells and in steps from the grid's own points and times.
  [[nodiscard]] std::pair<double, double> stagger(int variable) const;
  [[nodiscard]] bool staggered() const { return !stagger_.empty(); }

  /// Throws InputError if a coefficient is not finite.
  [[nodiscard]] Coefficients at(const NamedNumbers& values) const;
  /// In a step, the equation multiplies the mode exp(i j xi) by exp(-decay - i phase).
  [[nodiscard]] std::pair<double, double> exact_decay_and_phase(NamedNumbers values, double xi) const;

  struct Formula {
    int x, y;
    std::vector<Expression> entries;
  };

 private:
  std::function<Coefficients(double)> step_;
  std::vector<Formula> next_, current_, previous_;
  Expression decay_{"", "0"};
  Expression phase_{"", "0"};
  std::vector<std::pair<double, double>> stagger_;
  Names names_;
  std::string limit_on_ = "c";
  int variables_ = 0;
  bool two_dimensional_ = false;
  bool iterates_ = false;
  bool transports_ = true;
};

/// The named entries, as JSON.
const std::map<std::string, std::string>& named_stencils();

/// A parameter such as `beta_dt`, which stands for a rate times the step.
inline bool scales_with_step(const std::string& name) { return name.ends_with("_dt"); }

}  // namespace shocksweep
