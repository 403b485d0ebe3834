// The equations and schemes that a sweep can name.
#pragma once

#include "problem/entries.hpp"
#include "util/text.hpp"

namespace shocksweep {

/// Cases point into it, so it must outlive them.
class Catalog {
 public:
  /// The built-in entries, then those `added`. Throws InputError for one that describes itself wrongly.
  explicit Catalog(const EntryLists& added = {});
  Catalog(const Catalog&) = delete;
  Catalog& operator=(const Catalog&) = delete;

  [[nodiscard]] const auto& equations() const { return entries_.equations; }
  [[nodiscard]] const auto& schemes() const { return entries_.schemes; }
  [[nodiscard]] Names equation_names() const;

 private:
  EntryLists entries_;
};

}  // namespace shocksweep
