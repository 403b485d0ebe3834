#include "cuda/launch_plan.hpp"

#include <algorithm>

namespace shocksweep::gpu {
namespace {

/// Every GPU gives a block 48 KiB; the kernels' fixed variables take under 2.
constexpr int shared_capacity = 46 * 1024;
/// Smaller, so that several tiles share a multiprocessor and hide each other's loads.
constexpr int tile_capacity = 16 * 1024;

int divide_up(int a, int b) { return (a + b - 1) / b; }

/// Long segments spread a thread's fixed work (halo, reduction) over many points.
int threads_for(int points, int segment) {
  return std::min(warp_size * divide_up(points, warp_size * segment), max_block_size);
}

}  // namespace

LaunchPlan plan_launch(const GridShape& grid) {
  const int padded = grid.points + 2 * grid.ghosts;
  if (padded <= warp_size * (grid.variable_count == 1 ? points_in_registers<1> : points_in_registers<2>)) {
    return {Residence::registers, warp_size, 0, 1, grid.points};
  }
  const int point_bytes = grid.components * grid.real_bytes;
  const auto bytes_for = [&](int points) {
    return static_cast<std::size_t>(points + 2 * grid.ghosts) * point_bytes;
  };
  if (padded <= shared_capacity / point_bytes) {
    return {Residence::shared, threads_for(grid.points, grid.variable_count == 1 ? 23 : 11),
            bytes_for(grid.points), 1, grid.points};
  }
  const int tile_points = tile_capacity / point_bytes - 2 * grid.ghosts;
  return {Residence::global, threads_for(tile_points, 9), bytes_for(tile_points),
          divide_up(grid.points, tile_points), tile_points};
}

}  // namespace shocksweep::gpu
