#pragma once

#include "config/key.hpp"

namespace shocksweep {

/// The keys of `shocksweep run`.
const KeyTable& run_keys();

}  // namespace shocksweep
