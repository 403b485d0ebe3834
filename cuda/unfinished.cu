#include <cub/block/block_scan.cuh>

#include "cuda/unfinished.hpp"

namespace shocksweep::gpu {
namespace {

constexpr int listing_threads = 256;

__global__ void restart_kernel(DeviceCase* cases, int count, int* list) {
  const int index = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);
  if (index >= count) return;
  cases[index].stopped = false;
  list[index] = index;
}

/// One block: a batch has some thousands of cases. Each thread lists those of one stretch.
__global__ void list_kernel(const DeviceCase* cases, int count, int* list, int* listed) {
  using BlockScan = cub::BlockScan<int, listing_threads>;
  __shared__ typename BlockScan::TempStorage scratch;
  const int stretch = (count + listing_threads - 1) / listing_threads;
  const int first = static_cast<int>(threadIdx.x) * stretch;
  const int end = first + stretch < count ? first + stretch : count;
  int running = 0;
  for (int index = first; index < end; ++index) running += cases[index].stopped ? 0 : 1;
  int place = 0;
  BlockScan(scratch).ExclusiveSum(running, place);
  for (int index = first; index < end; ++index) {
    if (!cases[index].stopped) list[place++] = index;
  }
  if (threadIdx.x == listing_threads - 1) *listed = place;
}

}  // namespace

void Unfinished::restart(DeviceCase* cases, int count) {
  stream_.launch(restart_kernel, (count + listing_threads - 1) / listing_threads, listing_threads, 0, cases,
                 count, list_.data());
}

int Unfinished::update(const DeviceCase* cases, int count) {
  stream_.launch(list_kernel, 1, listing_threads, 0, cases, count, list_.data(), listed_.device.data());
  listed_.download(1, stream_);
  stream_.wait();
  return *listed_.host.data();
}

}  // namespace shocksweep::gpu
