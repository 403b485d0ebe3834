// The list of cases that still have steps to take, kept on the device.
#pragma once

#include "cuda/device_batch.hpp"
#include "cuda/device_kernels.hpp"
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
  void restart(const CommonKernels& kernels, DeviceCase* cases, int count) {
    stream_.launch(kernels.restart_cases, (count + max_block_size - 1) / max_block_size, max_block_size, 0,
                   cases, count, list_.data());
  }

  /// Drops the cases that have stopped, and returns how many are left. Waits for the stream.
  int update(const CommonKernels& kernels, const DeviceCase* cases, int count) {
    stream_.launch(kernels.list_unfinished, 1, max_block_size, 0, cases, count, list_.data(),
                   listed_.device.data());
    listed_.download(1, stream_);
    stream_.wait();
    return *listed_.host.data();
  }

 private:
  const CudaStream& stream_;
  Buffer<int> list_;
  Mirror<int> listed_;
};

}  // namespace shocksweep::gpu
