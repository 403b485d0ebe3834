// The arithmetic that point formulas may use. `Real` is float, double or a SIMD pack; each gives
// these functions the same rounding, which is why all back ends agree bit for bit.
#pragma once

#include <cfloat>
#include <cmath>
#include <limits>

// A formula that is merely `inline` can be compiled for the wrong SIMD target and lose lanes.
// A kernel on demand has one target, and GCC compiles it far faster if it may inline all levels at once.
#ifdef __CUDACC__
#define SHOCKSWEEP_POINT __host__ __device__ __forceinline__
#elif defined(SHOCKSWEEP_ON_DEMAND) && !defined(__clang__)
#define SHOCKSWEEP_POINT inline
#else
#define SHOCKSWEEP_POINT inline __attribute__((always_inline))
#endif

// For a formula that is too long to be compiled anew wherever it is called.
#ifdef __CUDACC__
#define SHOCKSWEEP_LONG_FORMULA SHOCKSWEEP_POINT
#else
#define SHOCKSWEEP_LONG_FORMULA __attribute__((noinline, flatten))
#endif

#ifdef __CUDA_ARCH__
#define SHOCKSWEEP_UNROLL _Pragma("unroll")
#define SHOCKSWEEP_UNROLL_SHORT SHOCKSWEEP_UNROLL
#define SHOCKSWEEP_NO_UNROLL _Pragma("unroll 1")
#elif defined(__CUDACC__)
#define SHOCKSWEEP_UNROLL
#define SHOCKSWEEP_UNROLL_SHORT
#define SHOCKSWEEP_NO_UNROLL
#else
#define SHOCKSWEEP_UNROLL _Pragma("GCC unroll 8")
// For a loop of few rounds, whose number may be unknown.
#define SHOCKSWEEP_UNROLL_SHORT _Pragma("GCC unroll 3")
// For a loop whose copies would only lengthen the kernel.
#define SHOCKSWEEP_NO_UNROLL _Pragma("GCC unroll 1")
#endif

namespace shocksweep {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
/// Stands for "no value", and is written as JSON's null.
inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

SHOCKSWEEP_POINT double fma(double a, double b, double c) { return ::fma(a, b, c); }
SHOCKSWEEP_POINT float fma(float a, float b, float c) { return ::fmaf(a, b, c); }
SHOCKSWEEP_POINT double sqrt(double a) { return ::sqrt(a); }
SHOCKSWEEP_POINT float sqrt(float a) { return ::sqrtf(a); }
SHOCKSWEEP_POINT double abs(double a) { return ::fabs(a); }
SHOCKSWEEP_POINT float abs(float a) { return ::fabsf(a); }

// NVIDIA's compiler turns a choice between a and the constant 0 into PTX's min or max, which order -0 below
// +0. It cannot if one of the two is a copy that it knows nothing of.
SHOCKSWEEP_POINT double select(bool condition, double yes, double no) {
#ifdef __CUDA_ARCH__
  asm("" : "+d"(no));
#endif
  return condition ? yes : no;
}
SHOCKSWEEP_POINT float select(bool condition, float yes, float no) {
#ifdef __CUDA_ARCH__
  asm("" : "+f"(no));
#endif
  return condition ? yes : no;
}

// As on x86: a NaN or a tie gives `b`.
SHOCKSWEEP_POINT double min(double a, double b) { return select(a < b, a, b); }
SHOCKSWEEP_POINT float min(float a, float b) { return select(a < b, a, b); }
SHOCKSWEEP_POINT double max(double a, double b) { return select(a > b, a, b); }
SHOCKSWEEP_POINT float max(float a, float b) { return select(a > b, a, b); }

/// Whether a condition holds in some lane.
SHOCKSWEEP_POINT bool any(bool condition) { return condition; }
/// True if |a| >= limit in some lane. A pack may also say so when that is not the case.
SHOCKSWEEP_POINT bool may_reach(double a, double limit) { return abs(a) >= limit; }
SHOCKSWEEP_POINT bool may_reach(float a, float limit) { return abs(a) >= limit; }

template <class Real>
SHOCKSWEEP_POINT Real clamp(Real value, Real low, Real high) {
  return min(max(value, low), high);
}

/// The least normal number of the argument's precision.
SHOCKSWEEP_POINT double least_normal(double /*like*/) { return DBL_MIN; }
SHOCKSWEEP_POINT float least_normal(float /*like*/) { return FLT_MIN; }

/// Whether `Real` has float's narrow range.
template <class Real>
inline constexpr bool is_single = sizeof(Real) == sizeof(float);
template <class Real>
  requires requires { typename Real::Lane; }
inline constexpr bool is_single<Real> = is_single<typename Real::Lane>;

/// 1/a, and 0 where that could overflow: a vacuum or a dry bed has no velocity.
template <class Real>
SHOCKSWEEP_POINT Real reciprocal_or_zero(Real a) {
  return select(abs(a) >= least_normal(a), Real(1) / a, Real(0));
}

/// The type of a comparison of two `Real`s.
template <class Real>
using MaskOf = decltype(Real() < Real());

}  // namespace shocksweep
