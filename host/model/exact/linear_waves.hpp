#pragma once

#include "shocksweep/equations/description.hpp"

namespace shocksweep {

/// One family of waves of u_t + A u_x = 0.
struct LinearWave {
  double speed;
  Numbers projector;  ///< The spectral projector on its eigenspace, row after row.
};

/// The distinct speeds of a matrix, rising. Throws InputError unless it is hyperbolic.
std::vector<LinearWave> linear_waves(const Numbers& matrix);

}  // namespace shocksweep
