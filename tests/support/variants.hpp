// Sweeps that reach every kernel, for comparing back ends. Grids have dx = 1.
#pragma once

#include <string>
#include <vector>

namespace shocksweep::test {

struct SampleEquation {
  std::string name;
  std::string keys;  ///< Rough initial data, with jumps that turn switches on.
  bool has_walls;
};

/// One for each equation of the registry, in its order.
const std::vector<SampleEquation>& sample_equations();

/// Rows of `cases`, without their braces. The first has one for each scheme of the registry, in its
/// order; the second has the choices that kernels make at run time.
const std::vector<std::string>& kernel_rows();
const std::vector<std::string>& option_rows();

/// The keys of a grid. `ends` is any number; it picks the boundaries.
std::string grid_row(const SampleEquation& equation, int points, std::size_t ends);

/// A config with saved fields.
std::string variant_config(const SampleEquation& equation, const std::vector<std::string>& rows,
                           double t_end);

}  // namespace shocksweep::test
