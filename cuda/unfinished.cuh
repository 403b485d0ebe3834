// The list of cases that still have steps to take, kept on the device.
#pragma once

#include "cuda/block_reduce.cuh"
#include "cuda/device_batch.hpp"

namespace shocksweep::gpu {

template <int Threads>
__global__ void restart_cases(DeviceCase* cases, int count, int* list) {
  const int index = static_cast<int>(blockIdx.x) * Threads + thread_index();
  if (index >= count) return;
  cases[index].stopped = false;
  list[index] = index;
}

/// One block: a batch has some thousands of cases. Each thread lists those of one stretch.
template <int Threads>
__global__ void list_unfinished(const DeviceCase* cases, int count, int* list, int* listed) {
  __shared__ int in_warp[Threads / warp_size];
  const int stretch = (count + Threads - 1) / Threads;
  const int first = thread_index() * stretch;
  const int end = first + stretch < count ? first + stretch : count;
  int running = 0;
  for (int index = first; index < end; ++index) running += cases[index].stopped ? 0 : 1;
  // A prefix sum by doubling, first within each warp.
  int place = 0;
  for (int mask = 1; mask < warp_size; mask *= 2) {
    const int others = exchange(running, mask);
    if ((thread_index() & mask) != 0) place += others;
    running += others;
  }
  if (thread_index() % warp_size == 0) in_warp[thread_index() / warp_size] = running;
  __syncthreads();
  for (int warp = 0; warp < thread_index() / warp_size; ++warp) place += in_warp[warp];
  for (int index = first; index < end; ++index) {
    if (!cases[index].stopped) list[place++] = index;
  }
  if (thread_index() == Threads - 1) *listed = place;
}

}  // namespace shocksweep::gpu
