// Compiled code or reference solutions, kept on disk for one user. docs/kernels.md says where, and how much.
//
// An entry is one file: its bytes, then its key and a checksum. It appears by a rename, and is checked
// whenever it is read, so neither other processes nor a kill can make a run use a wrong one.
#pragma once

#include <functional>
#include <optional>

#include "base/util/file.hpp"

namespace shocksweep {

struct CacheEntry {
  Path path;
  std::string bytes;
};

class DiskCache {
 public:
  /// Each `kind` of entry has a folder of its own, whose place and bound come from the environment.
  /// Throws InputError or RunError.
  explicit DiskCache(const std::string& kind);

  /// `key` must hold all that the bytes depend on.
  [[nodiscard]] std::optional<CacheEntry> find(const std::string& key) const;
  /// Calls `make`, with an empty folder, if there is no sound entry. Others who want it wait.
  CacheEntry get(const std::string& key, const std::function<std::string(const Path& scratch)>& make) const;

  [[nodiscard]] std::size_t entry_count() const;
  [[nodiscard]] double most_bytes() const { return most_bytes_; }
  [[nodiscard]] const Path& folder() const { return folder_; }
  /// Why the folder is one that goes when the process ends; empty if it is not.
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }

 private:
  [[nodiscard]] Path path_of(const std::string& key) const;
  void evict() const;

  std::string ending_;
  Path folder_;
  std::string obstacle_;
  double most_bytes_;
};

/// Where compiled kernels are kept.
inline DiskCache kernel_cache() { return DiskCache("kernel"); }

}  // namespace shocksweep
