// The memory that a kernel may touch, with checks of bounds and races.
#pragma once

#include <map>

#include "ptx/program.hpp"

namespace ptx {

/// Stretches of this process's memory.
class Regions {
 public:
  void add(const void* start, std::size_t bytes) { sizes_[reinterpret_cast<Word>(start)] = bytes; }
  /// Returns its size; 0 if no region starts there.
  std::size_t remove(const void* start);
  /// Whether one region holds all of these bytes.
  [[nodiscard]] bool holds(Word address, std::size_t bytes) const;

 private:
  std::map<Word, std::size_t> sizes_;
};

/// Two threads race if they touch one byte between the same two barriers, and one of them writes.
/// That holds within a warp too, whose threads need not run in step.
class SharedMemory {
 public:
  explicit SharedMemory(std::size_t bytes) : bytes_(bytes), history_(bytes) {}

  /// Fills the memory with NaNs, for a new block.
  void reset();
  void pass_barrier() { ++epoch_; }
  /// Throws Fault if the access is out of bounds or races.
  char* access(Word address, std::size_t bytes, int thread, bool writes);

 private:
  static constexpr std::int16_t nobody = -1;
  static constexpr std::int16_t several = -2;

  struct History {
    std::uint32_t epoch = 0;
    std::int16_t writer = nobody;
    std::int16_t reader = nobody;
  };

  std::vector<char> bytes_;
  std::vector<History> history_;
  std::uint32_t epoch_ = 0;
};

}  // namespace ptx
