// The list of cases that still have steps to take, kept on the device.
#pragma once

#include "cuda/device_batch.hpp"
#include "cuda/runtime.hpp"

namespace shocksweep::gpu {

class Unfinished {
 public:
  explicit Unfinished(const CudaStream& stream) : stream_(stream) {}

  void reserve(int cases) {
    list_.reserve(cases);
    listed_.reserve(1);
  }
  [[nodiscard]] const int* list() const { return list_.data(); }

  /// Starts a leg: lists every case.
  void restart(DeviceCase* cases, int count);
  /// Drops the cases that have stopped, and returns how many are left. Waits for the stream.
  int update(const DeviceCase* cases, int count);

 private:
  const CudaStream& stream_;
  Buffer<int> list_;
  Mirror<int> listed_;
};

}  // namespace shocksweep::gpu
