// The equations of which no kernel is built ahead.
#pragma once

#include "shocksweep/core/type_list.hpp"
#include "shocksweep/equations/mhd.hpp"

namespace shocksweep {

template <class Real>
using EquationsOnDemand = TypeList<Mhd<Real>>;

}  // namespace shocksweep
