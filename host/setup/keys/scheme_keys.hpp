// The keys that choose a scheme and set it up. Most are declared by the schemes themselves.
#pragma once

#include "input/config/key.hpp"
#include "model/catalog/catalog.hpp"

namespace shocksweep {

/// The hybrid's partners for Lax-Wendroff, and for a basic scheme of high order. The first is the default.
inline const Names low_order_partners{"lax-friedrichs", "ftcs", "iterated", "upwind", "rusanov"};
inline const Names high_order_partners{"weno5-z", "weno5", "teno5", "mp5"};

/// `taken` are the other keys. Throws InputError if a scheme declares one of them.
std::vector<Key> scheme_keys(const Catalog& catalog, const std::vector<Key>& taken);

}  // namespace shocksweep
