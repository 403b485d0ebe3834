// Random Fourier series on the domain. docs/data-sets.md gives their laws.
#pragma once

#include "problem/problem.hpp"

namespace shocksweep {

struct FourierLaw {
  enum class Normalization : std::uint8_t { none, rms, sum };

  int modes;
  int terms;  ///< 0: one for each mode.
  double decay;
  Normalization normalization;
};

/// A function of x that depends on the law, the stream and the domain, but not on the grid.
Sampler fourier_series(const FourierLaw& law, std::uint64_t stream, const Grid& domain);

}  // namespace shocksweep
