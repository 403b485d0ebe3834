// Takes a batch of a balance law that fits in memory through a GPU. Its figures are measured on the host.
#pragma once

#include <algorithm>

#include "cuda/device_kernels.hpp"
#include "cuda/runtime.hpp"
#include "engine/backend/balance.hpp"

namespace shocksweep::gpu {

class BalanceRunner final : private BalanceDevice {
 public:
  BalanceRunner(const CudaStream& stream, const CudaLimits& limits) : stream_(stream), limits_(limits) {}

  static double bytes_per_case(const Batch& batch) {
    const std::size_t reals = balance_shape(batch.kernel()).total_size(batch.request.states());
    return static_cast<double>(sizeof(BalanceClock) + reals * shape_of(batch.kernel()).real_bytes);
  }

  void run(const Batch& batch, const Kernels& kernels) {
    kernel_ = kernels.step;
    solve_balance(batch, 1, *this, measurer_);
  }

 private:
  OnHost reserve(std::size_t clocks, const Bytes& bytes) override {
    count_ = static_cast<int>(clocks);
    bytes_ = bytes;
    clocks_.reserve(count_);
    given_.reserve(bytes.given);
    state_.reserve(bytes.state);
    work_.reserve(bytes.work);
    return {clocks_.host.data(), given_.host.data(), state_.host.data()};
  }

  void upload() override {
    given_.upload(bytes_.given, stream_);
    state_.upload(bytes_.state, stream_);
  }

  void march(BalanceBatch batch) override {
    constexpr int points_of_thread = 8;
    const int warps =
        std::clamp(batch.shape.points / (points_of_thread * warp_size), 1, max_block_size / warp_size);
    const double updates = static_cast<double>(count_) * batch.shape.points * batch.shape.variables;
    batch.budget = static_cast<int>(
        std::clamp<double>(limits_.launch_updates / updates, 16, std::max(batch.budget, 16)));
    batch.clocks = clocks_.device.data();
    batch.given = given_.device.data();
    batch.state = state_.device.data();
    batch.work = work_.data();
    clocks_.upload(count_, stream_);
    stream_.launch(kernel_, count_, warps * warp_size, 0, batch);
    clocks_.download(count_, stream_);
    stream_.wait();
  }

  void download_state() override {
    state_.download(bytes_.state, stream_);
    stream_.wait();
  }

  void save_state() override { saved_.save(state_.device.data(), bytes_.state, stream_); }
  void restore_state() override { saved_.restore(stream_); }

  const CudaStream& stream_;
  CudaLimits limits_;
  Measurer measurer_;
  Function kernel_ = nullptr;
  int count_ = 0;
  Bytes bytes_{};
  Mirror<BalanceClock> clocks_;
  Mirror<std::byte> given_, state_;
  SavedArray<std::byte> saved_;
  Buffer<std::byte> work_;
};

}  // namespace shocksweep::gpu
