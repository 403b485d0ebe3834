#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

namespace shocksweep {

/// Initial data held in memory: for each variable, the same number of profiles, one after another.
struct Profiles {
  std::size_t points = 0;
  std::vector<std::pair<std::string, std::vector<double>>> variables;
};

/// A config, not yet checked. docs/config.md describes its contents.
struct Config {
  std::string text;                    ///< JSON.
  std::string name = "config";         ///< How messages refer to it.
  std::filesystem::path folder = {};   ///< Its paths are relative to this.
  std::vector<std::string> sets = {};  ///< KEY=VALUE overrides, applied in order.
  Profiles profiles = {};              ///< Takes the place of `initial`; the key `profile` picks one.

  /// Throws InputError if the file cannot be read.
  static Config from_file(const std::filesystem::path& path);
};

}  // namespace shocksweep
