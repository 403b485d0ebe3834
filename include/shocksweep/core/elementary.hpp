// Functions that formulas take from the platform's library. The CPU's and the GPU's may round differently.
#pragma once

#include "shocksweep/core/real.hpp"

// clang-format off
#define SHOCKSWEEP_FUNCTIONS_OF_ONE(X)                                                     \
  X(exp) X(log) X(log2) X(log10) X(sin) X(cos) X(tan) X(asin) X(acos) X(atan) X(sinh) X(cosh) \
  X(tanh) X(asinh) X(acosh) X(atanh) X(erf) X(floor) X(ceil) X(rint)
#define SHOCKSWEEP_FUNCTIONS_OF_TWO(X) X(pow) X(atan2)
// clang-format on

namespace shocksweep {

#define SHOCKSWEEP_DEFINE(name)                                \
  SHOCKSWEEP_POINT double name(double a) { return ::name(a); } \
  SHOCKSWEEP_POINT float name(float a) { return ::name##f(a); }
SHOCKSWEEP_FUNCTIONS_OF_ONE(SHOCKSWEEP_DEFINE)
#undef SHOCKSWEEP_DEFINE

#define SHOCKSWEEP_DEFINE(name)                                             \
  SHOCKSWEEP_POINT double name(double a, double b) { return ::name(a, b); } \
  SHOCKSWEEP_POINT float name(float a, float b) { return ::name##f(a, b); }
SHOCKSWEEP_FUNCTIONS_OF_TWO(SHOCKSWEEP_DEFINE)
#undef SHOCKSWEEP_DEFINE

}  // namespace shocksweep
