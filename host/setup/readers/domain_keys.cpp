// From the keys of a case to the boundaries and the grid of its problem. Both throw InputError.
#include "setup/readers/problem_readers.hpp"

#include "base/util/fail.hpp"

namespace shocksweep {
namespace {

Boundary read_side(ProblemKeys& keys, const Problem& problem, const std::string& key,
                   const std::string& values) {
  const std::string source = keys.given(key) ? key : "boundary";
  const auto side = static_cast<Boundary>(keys.choice(source));
  if (!keys.given_under(values + ".").empty()) {
    if (side == Boundary::periodic || (source == key && side != Boundary::outflow))
      reject("\"{}\" opens that end, so \"{}\" must be \"outflow\"", values, source);
    return Boundary::outflow;
  }
  if (side == Boundary::wall && problem.extent.reflected == 0) {
    if (problem.entry().is_from_config && problem.variables.size() > 1)
      reject("\"{}\" cannot be \"wall\" until \"wall_negates\" names the variables that it reflects", source);
    reject("\"{}\" cannot be \"wall\": this {} has no momentum to reflect", source,
           problem.entry().description.variables.empty() ? "matrix" : "equation");
  }
  return side;
}

}  // namespace

void read_boundaries(ProblemKeys& keys, Problem& problem) {
  Extent& extent = problem.extent;
  extent.left = read_side(keys, problem, "left_boundary", "left_values");
  extent.right = read_side(keys, problem, "right_boundary", "right_values");
  if ((extent.left == Boundary::periodic) != (extent.right == Boundary::periodic)) {
    reject("\"left_boundary\" and \"right_boundary\" must both be periodic, or neither");
  }
}

void read_grid(ProblemKeys& keys, const Tabulated* table, Problem& problem) {
  Grid& grid = problem.grid;
  grid.x_min = keys.number("x_min");
  grid.x_max = keys.number("x_max");
  grid.nodes = keys.choice("grid") == 1;
  const double length = grid.x_max - grid.x_min;
  if (!std::isnormal(length) || length < 0)
    reject("\"x_max\" {} must be above \"x_min\" {}", grid.x_max, grid.x_min);
  const int extra_point = grid.nodes && !problem.extent.periodic() ? 1 : 0;
  const bool by_spacing = !keys.given("cells") && keys.has("dx");
  double cells = by_spacing ? std::round(length / keys.number("dx")) : keys.number("cells");
  if (table && !keys.given("cells") && !keys.given("dx"))
    cells = static_cast<double>(table->rows()) - extra_point;
  const bool rows_are_confirmed = table && (keys.given("cells") || keys.given("dx")) &&
                                  cells + extra_point == static_cast<double>(table->rows());
  if (table && !rows_are_confirmed) refuse_gap(*table);
  if (cells + extra_point < 2 || cells + extra_point > max_points) {
    reject("\"{}\" gives a grid of {} points; a grid has from 2 to 2^24 ({})", by_spacing ? "dx" : "cells",
           with_commas(cells + extra_point), with_commas(max_points));
  }
  grid.cells = static_cast<int>(cells);
  grid.dx = length / cells;
  problem.extent.points = grid.cells + extra_point;
}

}  // namespace shocksweep
