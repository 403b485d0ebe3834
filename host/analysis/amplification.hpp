// The amplification matrix G of a linear scheme, for the mode exp(i j xi + i k eta).
#pragma once

#include "base/util/matrix.hpp"
#include "model/stencil/coefficients.hpp"

namespace shocksweep {

struct Wave {
  double xi = 0;
  double eta = 0;
};

/// The eigenvalues of G: at most two for each of four variables.
struct Roots {
  std::array<Complex, 8> values;
  int count = 0;

  [[nodiscard]] const Complex* begin() const { return values.data(); }
  [[nodiscard]] const Complex* end() const { return values.data() + count; }
  [[nodiscard]] double radius() const;
};

class Amplification {
 public:
  explicit Amplification(Coefficients coefficients);

  /// The size of G.
  [[nodiscard]] int order() const { return scheme_.variables * (scheme_.previous.empty() ? 1 : 2); }
  [[nodiscard]] const Coefficients& coefficients() const { return scheme_; }
  /// How far rounding in the coefficients can move an entry of G. It is large for a wave that the
  /// implicit part nearly cancels.
  [[nodiscard]] double rounding_error(Wave wave = {}) const;

  [[nodiscard]] ComplexMatrix matrix(Wave wave) const;
  /// Infinite where the implicit part is singular.
  [[nodiscard]] Roots roots(Wave wave) const;
  /// Whether a root lies outside the unit circle by more than rounding explains. Rounding moves a
  /// double root by the square root of what it moves a simple one, so no fixed tolerance would do.
  [[nodiscard]] bool grows(Wave wave) const;

 private:
  Coefficients scheme_;
  double rounding_ = 0;  ///< The rounding error of a symbol.
};

/// The roots of a z^2 + b z + c, the larger first, without cancellation.
std::pair<Complex, Complex> quadratic_roots(Complex a, Complex b, Complex c);

}  // namespace shocksweep
