// The kernels whose machine instructions machine_code.py counts. The compiler is given one type as SCHEME.
#include "cuda/kernels.cuh"
#include "shocksweep/equations/registry.hpp"
#include "shocksweep/schemes/parts.hpp"
#include "shocksweep/schemes/registry.hpp"

#ifndef SCHEME
#define SCHEME BurgersHybrid
#endif

namespace shocksweep::gpu {

using Gas = Euler<double>;
using BurgersHybrid = Hybrid<ScalarLaw<Burgers, double>, 1, false>;
using EulerMuscl = Muscl<Gas>;
using EulerHybridWeno = RungeKutta<
    GeneralHybrid<Upwind5<VariableFields<Gas>>, ShockCapturing<Gas, Weno5Z>, JamesonIndicator<double>>, 2>;

template __global__ void march<SCHEME, SharedGrid<SCHEME>>(DeviceBatch<double>, int);

}  // namespace shocksweep::gpu
