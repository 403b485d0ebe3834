// Built once for each precision, named by SHOCKSWEEP_REAL, so that the two build in parallel.
#include "backend/dispatch.hpp"
#include "cuda/march.cuh"
#include "cuda/register_grid.cuh"
#include "cuda/tiles.cuh"

namespace shocksweep::gpu {
namespace {

struct Pick {
  template <class Scheme>
  static Kernels<typename Scheme::Real> of() {
    using Equation = typename Scheme::Equation;
    return {march<Scheme, RegisterGrid<Scheme>>, march<Scheme, SharedGrid<Scheme>>, plan_tiles<Equation>,
            step_tiles<Scheme>, record_tiles<Equation>};
  }
};

}  // namespace

template <>
Kernels<SHOCKSWEEP_REAL> find_kernels(int equation, int scheme) {
  return pick_kernel<Pick, SHOCKSWEEP_REAL>(equation, scheme);
}

}  // namespace shocksweep::gpu
