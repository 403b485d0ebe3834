// Turns a kernel key into template arguments.
#pragma once

#include "shocksweep/equations/registry.hpp"
#include "shocksweep/schemes/registry.hpp"

namespace shocksweep {

/// `Pick::of<Scheme>()` for the scheme and equation at these places in their registries.
template <class Pick, class Real>
auto pick_kernel(int equation, int scheme) {
  decltype(Pick::template of<Upwind<ScalarLaw<Burgers, Real>>>()) picked{};
  Equations<Real>::visit(equation, [&](auto law) {
    Schemes<typename decltype(law)::type>::visit(
        scheme, [&](auto method) { picked = Pick::template of<typename decltype(method)::type>(); });
  });
  return picked;
}

}  // namespace shocksweep
