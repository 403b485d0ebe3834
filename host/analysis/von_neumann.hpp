// Von Neumann's analysis, from a scheme's coefficients: no eigenvalue of G(xi) may lie outside the unit
// circle.
#pragma once

#include <functional>

#include "analysis/amplification.hpp"

namespace shocksweep {

struct Spectrum {
  double radius = 0;  ///< The largest over all waves; exactly 1 if only rounding lifts it above.
  bool grows = false;
};

Spectrum scan_spectrum(const Amplification& g);

/// For a scheme that does not grow: false if a defective root on the unit circle makes G^n grow like n.
bool powers_stay_bounded(const Amplification& g);

/// Whether every wave but the constant one loses amplitude.
bool damps_all_waves(const Amplification& g);

/// Whether long waves grow at the small Courant number c, by too little for any rounding to show.
/// A larger one shows it, in a term of lower power than any that damps them at c.
bool grows_below_rounding(const std::function<Coefficients(double)>& scheme_at, double c);

/// The end of the stable interval that starts at 0: infinity if the scheme is stable up to 10^6,
/// and 0 if it is not at 0.001.
double largest_stable(const std::function<Coefficients(double)>& scheme_at);

}  // namespace shocksweep
