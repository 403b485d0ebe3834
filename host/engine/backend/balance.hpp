// Runs cases of a balance law, on any back end: all but the kernel's launch is the same on each.
#pragma once

#include "engine/backend/measure.hpp"
#include "shocksweep/physics/batch.hpp"

namespace shocksweep {

BalanceShape balance_shape(const KernelKey& kernel);

/// Where a back end keeps the arrays of a BalanceBatch.
class BalanceDevice {
 public:
  struct Bytes {
    std::size_t given, state, work;
  };
  struct OnHost {
    BalanceClock* clocks;
    void* given;
    void* state;
  };

  virtual ~BalanceDevice() = default;
  virtual OnHost reserve(std::size_t clocks, const Bytes& bytes) = 0;
  /// Call once the host's arrays are filled.
  virtual void upload() {}
  /// Runs the kernel on all groups, with the device's own arrays, and brings the clocks back.
  virtual void march(BalanceBatch batch) = 0;
  virtual void download_state() {}
  virtual void save_state() = 0;
  virtual void restore_state() = 0;
};

/// All cases at once, in groups of `lanes`.
void solve_balance(const Batch& batch, int lanes, BalanceDevice& device, Measurer& measurer);

/// One group after the other, with the BalanceKernel at `kernel`.
void solve_balance_on_host(const Batch& batch, const void* kernel, Measurer& measurer);

}  // namespace shocksweep
