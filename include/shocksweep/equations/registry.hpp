// Every equation. One listed here runs on all back ends; docs/extending.md shows how to add one.
#pragma once

#include "shocksweep/core/type_list.hpp"
#include "shocksweep/equations/advection.hpp"
#include "shocksweep/equations/buckley_leverett.hpp"
#include "shocksweep/equations/burgers.hpp"
#include "shocksweep/equations/euler.hpp"
#include "shocksweep/equations/linear_system.hpp"
#include "shocksweep/equations/scalar_law.hpp"
#include "shocksweep/equations/shallow_water.hpp"
#include "shocksweep/equations/traffic.hpp"

namespace shocksweep {

template <class Real>
using Equations = TypeList<ScalarLaw<Burgers, Real>,          //
                           ScalarLaw<Advection, Real>,        //
                           ScalarLaw<Traffic, Real>,          //
                           ScalarLaw<BuckleyLeverett, Real>,  //
                           LinearSystem<Real>,                //
                           ShallowWater<Real>,                //
                           Euler<Real>>;

}  // namespace shocksweep
