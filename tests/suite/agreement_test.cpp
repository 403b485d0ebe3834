// The back end under test against `reference`, for every kernel in both precisions.
#include <algorithm>

#include "model/catalog/catalog.hpp"
#include "support/residence.hpp"
#include "support/solve.hpp"
#include "support/variants.hpp"

namespace shocksweep::test {
namespace {

void expect_agreement(const std::string& config, const Sets& sets = {}) {
  const Table expected = solve_on_reference(config, sets);
  for (std::size_t row = 0; row < expected.size(); ++row) {
    ASSERT_EQ(expected.status(row), "ok") << expected.describe(row);
    ASSERT_GT(expected("steps", row), 1) << expected.describe(row);
  }
  expect_same(solve(config, sets), expected);
}

bool samples_kernels() { return backend_under_test() == "cuda" && !tests_every_kernel(); }

class Agreement : public testing::TestWithParam<std::size_t> {
 protected:
  /// A third of the table. Each scheme still meets two equations or more in each precision.
  static bool is_left_out(std::size_t position) {
    return samples_kernels() && (GetParam() + position) % 3 != 0;
  }

  const SampleEquation& equation_ = sample_equations().at(GetParam());
  int variable_count_ = built_in_entries().equations[GetParam()]->variable_count;
};

TEST_P(Agreement, EveryKernelAtEverySize) {
  ASSERT_EQ(equation_.name, Catalog().equation_names()[GetParam()]);
  const auto is_built_ahead = [](const SchemeEntry& scheme) { return scheme.source.registry_index >= 0; };
  ASSERT_EQ(kernel_rows().size(), std::ranges::count_if(built_in_entries().schemes, is_built_ahead));
  for (const auto& [precision, bytes] : {std::pair("float64", 8), std::pair("float32", 4)}) {
    std::vector<std::string> rows;
    for (std::size_t scheme = 0; scheme < kernel_rows().size(); ++scheme) {
      if (is_left_out(scheme + bytes)) continue;
      const SchemeEntry& entry = built_in_entries().schemes[scheme];
      const gpu::GridShape shape{0, entry.description.name == "iterated" ? 2 : entry.radius, variable_count_,
                                 variable_count_ * entry.fields, bytes};
      const int in_registers = last_size_in(gpu::Residence::registers, shape);
      const int in_shared = last_size_in(gpu::Residence::shared, shape);
      std::size_t ends = scheme;
      for (const int points :
           {3, 31, 32, 33, 601, 1025, 5000, in_registers, in_registers + 1, in_shared, in_shared + 1}) {
        rows.push_back(fmt::format("{}, {}", kernel_rows()[scheme], grid_row(equation_, points, ends++)));
      }
    }
    expect_agreement(variant_config(equation_, rows, 0.75),
                     {fmt::format("precision={}", precision), "lambda=0.3", "stats_from=0.5"});
  }
}

TEST_P(Agreement, EveryOption) {
  std::vector<std::string> rows;
  for (std::size_t option = 0; option < option_rows().size(); ++option) {
    if (is_left_out(option)) continue;
    std::size_t ends = 4 * option;
    for (const int points : {7, 45, 301})
      rows.push_back(fmt::format("{}, {}", option_rows()[option], grid_row(equation_, points, ends++)));
  }
  expect_agreement(variant_config(equation_, rows, 4));
}

std::size_t equations_built_ahead() {
  return std::ranges::count_if(built_in_entries().equations,
                               [](const auto& entry) { return entry->source.registry_index >= 0; });
}

INSTANTIATE_TEST_SUITE_P(, Agreement, testing::Range<std::size_t>(0, equations_built_ahead()));

TEST(LongGrids, EveryOptionAgrees) {
  const SampleEquation& gas = sample_equations().back();
  std::vector<std::string> rows;
  for (const std::string& option : option_rows())
    rows.push_back(fmt::format("{}, {}", option, grid_row(gas, 4099, rows.size())));
  expect_agreement(variant_config(gas, rows, 0.9), {"snapshots=[0.5]"});
}

// In float32, the last index of this grid is the last that a lane can count exactly.
TEST(LongGrids, TheLargestAgrees) {
  if (samples_kernels()) GTEST_SKIP() << "over a minute under the interpreter; set SHOCKSWEEP_TEST_ALL";
  const char* const config = R"({"riemann": {"left": {"u": 1}, "right": {"u": 0.25}}, "boundary": "periodic",
      "cells": 16777216, "x_max": 16777216, "lambda": 0.5, "t_end": 0.5, "switch": "trajectory", "start": 16777215,
      "precision": "float32", "save_fields": true})";
  const Table expected = solve_on_reference(config);
  EXPECT_EQ(expected("mean_perturbed"), 1);
  expect_same(solve(config), expected);
}

TEST(Batches, MixSettingsAndStepCounts) {
  for (const char* grid : {"cells=100", "cells=150"}) {
    expect_agreement(
        R"({"problem": "goldberg-abarbanel", "theta": [0.2, 0.9], "threshold": [0.05, 0.3], "t_end": [0.4, 2, 1.1],
        "cases": [{"cfl": 0.9}, {"lambda": 0.5, "last_step": "skip"}], "snapshots": [0.3], "save_fields": true})",
        {grid});
  }
}

TEST(Batches, MixProblemsAndParameters) {
  expect_agreement(
      R"({"problem": "sod", "cells": 70, "t_end": 0.05, "parameters": {"gamma": [1.4, 1.67, 1.2]},
      "riemann": {"x": [0.3, 0.5], "left": {"p": [1, 2]}}, "scheme": ["hybrid", "muscl"], "save_fields": true})");
}

// A device samples the first two for itself, and takes the third from the host.
TEST(Batches, MixClosedFormsAndOtherExactSolutions) {
  expect_agreement(R"({"cells": [60, 1100], "probe": 0.7, "max_steps": 1000, "save_fields": true, "cases": [
      {"problem": "burgers-sine", "t_end": 0.05, "parameters": {"amplitude": 1}},
      {"problem": "burgers-sine", "t_end": 0.1, "parameters": {"amplitude": -2, "mean": 0.1}},
      {"problem": "goldberg-abarbanel", "t_end": 1.2},
      {"riemann": {"left": {"u": 1}, "right": {"u": 0}}, "t_end": 0.1}]})");
}

TEST(Batches, ARowDoesNotDependOnItsNeighbours) {
  const char* const config = R"({"problem": "goldberg-abarbanel", "dx": 0.04, "save_fields": true})";
  const Table together = solve(config, {"cfl=[0.3,3,0.9]", "theta=[0,0.5,1]"});
  const Table alone = solve(config, {"cfl=[0.9]", "theta=[0.5]"});
  EXPECT_EQ(together.array("fields.u", 7), alone.array("fields.u"));
  for (const Column& column : alone.results.columns) {
    if (column.role == Column::Role::failure) {
      EXPECT_TRUE(std::isnan(together(column.name, 7))) << column.name;
    } else {
      EXPECT_EQ(together(column.name, 7), column.name == "case" ? 7 : column.values[0]) << column.name;
    }
  }
}

}  // namespace
}  // namespace shocksweep::test
