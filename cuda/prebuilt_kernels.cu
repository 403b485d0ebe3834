#include "cuda/kernels.cuh"
#include "cuda/prebuilt_kernels.hpp"
#include "kernels/prebuilt.hpp"

namespace shocksweep::gpu {
namespace {

template <class... Parameters>
const void* handle_of(void (*kernel)(Parameters...)) {
  return reinterpret_cast<const void*>(kernel);
}

template <class Equation>
struct InDouble;
template <template <class> class System, class Real>
struct InDouble<System<Real>> {
  using Type = System<double>;
};
template <template <class> class Flux, class Real>
struct InDouble<ScalarLaw<Flux, Real>> {
  using Type = ScalarLaw<Flux, double>;
};

template <class Scheme>
Kernels kernels_in(Residence residence) {
  using Equation = typename Scheme::Equation;
  const void* outputs = handle_of(write_outputs<typename InDouble<Equation>::Type, typename Scheme::Real>);
  if (residence == Residence::registers) return {outputs, handle_of(march<Scheme, RegisterGrid<Scheme>>)};
  if (residence == Residence::shared) return {outputs, handle_of(march<Scheme, SharedGrid<Scheme>>)};
  return {outputs, handle_of(step_tiles<Scheme>), handle_of(plan_tiles<Equation>),
          handle_of(record_tiles<Equation>)};
}

struct Pick {
  template <class Scheme>
  static auto of() -> Kernels (*)(Residence) {
    if constexpr (SHOCKSWEEP_ALL_GPU_KERNELS || FirstKernels::contains<Scheme>) {
      return kernels_in<Scheme>;
    } else {
      return nullptr;
    }
  }
};

}  // namespace

Kernels prebuilt_kernels(int equation, int scheme, bool in_double, Residence residence) {
  const auto find = in_double ? pick_prebuilt<Pick, double>(equation, scheme)
                              : pick_prebuilt<Pick, float>(equation, scheme);
  return find == nullptr ? Kernels{} : find(residence);
}

}  // namespace shocksweep::gpu
