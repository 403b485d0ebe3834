// Compiles C++ with the machine's compiler, and loads it into this process.
#pragma once

#include "base/util/disk_cache.hpp"
#include "base/util/text.hpp"

namespace shocksweep {

/// A source that may include the embedded headers, and defines `extern "C" shocksweep_module()`.
struct HostModule {
  std::string title;     ///< For messages.
  std::string preamble;  ///< The includes that many modules begin with, which can be parsed once for all.
  std::string source;
  Names flags;

  /// Its key in the cache, if `load` would have to compile; empty if not, or if there is no compiler.
  [[nodiscard]] std::string key_if_uncompiled() const;
  /// What that function returns. The code stays loaded.
  /// Throws InputError if there is no compiler, or it refuses the source.
  [[nodiscard]] const void* load() const;
  /// Into the cache, unless it is there. Throws likewise.
  [[nodiscard]] CacheEntry compile() const;

  /// A wheel carries some modules in its folder "kernels", under a name that depends on no compiler.
  [[nodiscard]] std::string shipped_name() const;
  /// Empty if it is not there.
  [[nodiscard]] Path shipped_file() const;
};

/// Defines that function, to return the address of `object`.
std::string module_entry_point(std::string_view object);

/// Empty if there is none.
Path find_host_compiler();

}  // namespace shocksweep
