// Compiled code, kept on disk for one user. docs/kernels.md says where, and how much.
//
// An entry is one file: the code, then its key and a checksum. It appears by a rename, and is checked
// whenever it is read, so neither other processes nor a kill can make a run use a wrong one.
#pragma once

#include <functional>
#include <optional>

#include "util/file.hpp"

namespace shocksweep {

struct CachedCode {
  Path path;
  std::string code;
};

class KernelCache {
 public:
  /// Takes its folder and its bound from the environment. Throws InputError or RunError.
  KernelCache();

  /// `key` must hold all that the code depends on.
  [[nodiscard]] std::optional<CachedCode> find(const std::string& key) const;
  /// Calls `compile`, with an empty folder, if there is no sound entry. Others who want it wait.
  CachedCode get(const std::string& key,
                 const std::function<std::string(const Path& scratch)>& compile) const;

  [[nodiscard]] const Path& folder() const { return folder_; }
  /// Why the folder is one that goes when the process ends; empty if it is not.
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }

 private:
  [[nodiscard]] Path path_of(const std::string& key) const;
  void evict() const;

  Path folder_;
  std::string obstacle_;
  double most_bytes_;
};

}  // namespace shocksweep
