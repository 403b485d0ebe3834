#pragma once

#include "input/config/key.hpp"
#include "model/catalog/catalog.hpp"

namespace shocksweep {

/// The keys of `shocksweep run`. Throws InputError if a scheme's own clash with them.
KeyTable run_keys(const Catalog& catalog);
/// With the built-in equations and schemes alone.
const KeyTable& run_keys();
/// The keys of `shocksweep stability`.
const KeyTable& stability_keys();

}  // namespace shocksweep
