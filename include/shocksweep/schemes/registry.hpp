// Every scheme. One listed here runs on all back ends, for all equations.
#pragma once

#include "shocksweep/core/type_list.hpp"
#include "shocksweep/schemes/hybrid.hpp"
#include "shocksweep/schemes/iterated.hpp"
#include "shocksweep/schemes/leapfrog.hpp"
#include "shocksweep/schemes/muscl.hpp"
#include "shocksweep/schemes/two_step.hpp"
#include "shocksweep/schemes/upwind.hpp"

namespace shocksweep {

template <class Equation>
using Schemes = TypeList<Hybrid<Equation, 1, false>,  //
                         Hybrid<Equation, 1, true>,   //
                         Hybrid<Equation, 2, false>,  //
                         Hybrid<Equation, 2, true>,   //
                         Iterated<Equation>,          //
                         Richtmyer<Equation>,         //
                         MacCormack<Equation>,        //
                         Upwind<Equation>,            //
                         Leapfrog<Equation>,          //
                         Muscl<Equation>>;

}  // namespace shocksweep
