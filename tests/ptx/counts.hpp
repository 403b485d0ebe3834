// What the stand-in runtime can tell a test. It is found with dlsym, as it is not always loaded.
#pragma once

#include <cstdint>

namespace ptx {

struct Counts {
  std::int64_t launches = 0;
  std::int64_t instructions = 0;
  std::int64_t global_accesses = 0;
  std::int64_t double_arithmetic = 0;
  /// The same, as if every thread did as much as the busiest of its warp: idle lanes cost time too.
  std::int64_t double_arithmetic_by_warp = 0;

  void add(const Counts& other) {
    launches += other.launches;
    instructions += other.instructions;
    global_accesses += other.global_accesses;
    double_arithmetic += other.double_arithmetic;
    double_arithmetic_by_warp += other.double_arithmetic_by_warp;
  }
};

}  // namespace ptx

/// Sums over the kernels with `name_part` in their name, on one device or, with -1, on all.
extern "C" void ptx_read_counts(const char* name_part, int device, ptx::Counts* counts);
