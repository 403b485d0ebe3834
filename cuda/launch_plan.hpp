// Which kernel a grid gets, and in what shape it is launched.
#pragma once

#include <cstddef>
#include <cstdint>

namespace shocksweep::gpu {

inline constexpr int warp_size = 32;
inline constexpr int max_block_size = 256;

/// The points that each thread keeps in the register kernel, unless a wide scheme needs more.
template <int VariableCount>
inline constexpr int points_in_registers = VariableCount == 1 ? 4 : 2;

/// Of the kernel that writes outputs.
inline constexpr int points_in_output_block = 4096;

enum class Residence : std::uint8_t { registers, shared, global };

struct GridShape {
  int points;
  int ghosts;
  int variable_count;
  int components;
  int real_bytes;
};

struct LaunchPlan {
  Residence residence;
  int threads;
  std::size_t shared_bytes;
  int tiles;  ///< Blocks for each case.
  int tile_points;
};

LaunchPlan plan_launch(const GridShape& grid);

}  // namespace shocksweep::gpu
