#include <numeric>

#include "support/solve.hpp"
#include "support/variants.hpp"

namespace shocksweep::test {
namespace {

double sum(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

/// All schemes but the pointwise hybrids, each on a grid with the given ends.
std::vector<std::string> conservative_rows(const std::string& grid) {
  std::vector<std::string> rows;
  for (const auto* list : {&kernel_rows(), &option_rows()}) {
    for (const std::string& row : *list) {
      if (row.find("pointwise") == std::string::npos) rows.push_back(fmt::format("{}, {}", row, grid));
    }
  }
  return rows;
}

TEST(Conservation, TheDefectIsRoundingAtAllEnds) {
  for (const SampleEquation& equation : sample_equations()) {
    for (std::size_t ends = 0; ends < (equation.has_walls ? 5 : 3); ++ends) {
      const Table table = solve(variant_config(equation, conservative_rows(grid_row(equation, 40, ends)), 2),
                                {"precision=float64"});
      for (std::size_t row = 0; row < table.size(); ++row) {
        EXPECT_LT(std::abs(table("mass_defect", row)), 1e-13) << equation.name << " " << table.describe(row);
      }
    }
  }
}

TEST(Conservation, ARingKeepsItsSum) {
  const SampleEquation& burgers = sample_equations()[0];
  const std::string config = variant_config(burgers, conservative_rows(grid_row(burgers, 40, 0)), 4);
  const Table table = solve(config, {"precision=float64", "t_end=[0,4]"});
  for (std::size_t row = 0; row < table.size(); row += 2) {
    EXPECT_NEAR(sum(table.array("fields.u", row + 1)), sum(table.array("fields.u", row)), 1e-13)
        << table.describe(row);
  }
}

// A shock 1 | 0 moves at 1/2, so mass that is lost holds it back by exactly as much.
TEST(Conservation, ThePointwiseFormLosesMassAndItsShockDrifts) {
  const Table table =
      solve(R"({"riemann": {"x": 0.2, "left": {"u": 1}, "right": {"u": 0}}, "cells": 400, "threshold": 0.2,
                                "form": ["conservative", "pointwise"], "t_end": [0.6, 1.2]})");
  EXPECT_LT(std::abs(table("shock_error_cells", 0)), 0.5);
  EXPECT_LT(std::abs(table("shock_error_cells", 1)), 0.5);
  EXPECT_GT(std::abs(table("shock_error_cells", 2)), 2);
  EXPECT_NEAR(table("shock_error_cells", 3) / table("shock_error_cells", 2), 2, 0.3);
  EXPECT_NEAR(table("mass_defect", 3) / table("dx", 3), table("shock_error_cells", 3), 0.5);
}

TEST(Conservation, WallsKeepMassAndEnergy) {
  const SampleEquation gas{
      "euler", R"j("initial": {"rho": "1 + 0.3*sin(0.2*x)", "u": "0.2", "p": "1 + 0.2*cos(0.1*x)"})j", true};
  const std::string walls = R"("cells": 40, "x_max": 40, "boundary": "wall")";
  const Table table =
      solve(variant_config(gas, conservative_rows(walls), 4), {"precision=float64", "t_end=[0,4]"});
  const auto energy = [&](std::size_t row) {
    double total = 0;
    for (std::size_t j = 0; j < 40; ++j) {
      const double u = table.array("fields.u", row)[j];
      total += table.array("fields.p", row)[j] / 0.4 + 0.5 * table.array("fields.rho", row)[j] * u * u;
    }
    return total;
  };
  for (std::size_t row = 0; row < table.size(); row += 2) {
    EXPECT_NEAR(sum(table.array("fields.rho", row + 1)), sum(table.array("fields.rho", row)), 1e-13)
        << table.describe(row);
    EXPECT_NEAR(energy(row + 1), energy(row), 1e-12) << table.describe(row);
  }
}

TEST(Conservation, StillWaterStaysStill) {
  const SampleEquation lake{"shallow-water", R"("initial": {"h": 0.7, "u": 0}, "exact": {"h": 0.7, "u": 0})",
                            true};
  std::vector<std::string> rows = conservative_rows(grid_row(lake, 20, 3));
  rows.push_back(R"("form": "pointwise", "switch": "max-gradient", )" + grid_row(lake, 20, 4));
  const Table table = solve(variant_config(lake, rows, 2), {"precision=float64"});
  for (std::size_t row = 0; row < table.size(); ++row) {
    EXPECT_GT(table("steps", row), 5);
    EXPECT_EQ(table("error_linf.h", row) + table("error_linf.u", row), 0) << table.describe(row);
  }
}

}  // namespace
}  // namespace shocksweep::test
