// The keys that choose a scheme and set it up. Most are declared by the schemes themselves.
#pragma once

#include "input/config/key.hpp"
#include "model/catalog/catalog.hpp"

namespace shocksweep {

/// A key that takes one of these names.
inline Key one_of(const char* name, const char* default_value, Names choices, const char* help,
                  KeyType type = KeyType::choice) {
  return {name, type, default_value, help, {}, std::move(choices)};
}

inline Key with_rivals(Key key, Names rivals) {
  key.rivals = std::move(rivals);
  return key;
}

/// The hybrid's partners for Lax-Wendroff, and for a basic scheme of high order. The first is the default.
inline const Names low_order_partners{"lax-friedrichs", "ftcs", "iterated", "upwind", "rusanov"};
inline const Names high_order_partners{"weno5-z", "weno5", "teno5", "mp5"};

/// `taken` are the other keys. Throws InputError if a scheme declares one of them.
std::vector<Key> scheme_keys(const Catalog& catalog, const std::vector<Key>& taken);

}  // namespace shocksweep
