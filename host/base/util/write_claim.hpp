// A lock on an output file, among processes on any machines that share its folder.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <thread>

#include "base/util/file.hpp"

namespace shocksweep {

/// Cluster file systems may have no locks, or locks that hold on one machine only. So a claim is a file that
/// only one process can create. Its owner touches it every second; one that stays untouched is taken over.
class WriteClaim {
 public:
  enum class IfHeld : std::uint8_t { refuse, wait };

  /// Throws InputError if it refuses, or the folder cannot be written.
  WriteClaim(const Path& output, IfHeld if_held);
  ~WriteClaim();

  static Path path_for(const Path& output) { return draft_path(output, ".writer"); }

  /// For a signal handler: removes the file of the latest claim.
  static void drop_before_exit();

  [[nodiscard]] bool had_to_wait() const { return had_to_wait_; }
  /// False if this process stood still for so long that another took over.
  [[nodiscard]] bool is_mine() const;
  /// Throws RunError if it is not. It looks at most once a second, which is far sooner than any takeover.
  void confirm() const;

 private:
  bool take();
  bool create(const Path& path);

  Path output_, path_;
  std::string signature_;
  int descriptor_ = -1;
  bool had_to_wait_ = false;
  mutable std::atomic<std::chrono::steady_clock::time_point> confirmed_;
  std::jthread heartbeat_;
};

}  // namespace shocksweep
