// Schemes on problems with shocks, contacts, fans and dry beds.
#include <algorithm>

#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

/// Rows come in pairs of grids, four times finer. A smeared contact converges at order 1/2.
void expect_convergence(const Table& table, double least_order) {
  for (std::size_t row = 0; row < table.size(); row += 2) {
    EXPECT_GT(observed_order(table, row) / 2, least_order) << table.describe(row);
  }
}

TEST(Shocks, UpwindAndMusclConvergeOnAllSixGasProblems) {
  const char* const config =
      R"({"problem": ["sod", "lax", "toro-2", "toro-3", "toro-4", "toro-5"], "cells": [50, 200]})";
  expect_convergence(solve(config, {"scheme=upwind"}), 0.35);
  expect_convergence(solve(config, {"scheme=muscl"}), 0.7);
}

TEST(Shocks, UpwindAndMusclConvergeOntoADryBed) {
  const char* const config = R"({"problem": "dam-break", "riemann": {"right": {"h": [0.001, 1e-33, 0]}},
                                 "precision": ["float64", "float32"], "cells": [50, 200]})";
  expect_convergence(solve(config, {"scheme=upwind"}), 0.5);
  expect_convergence(solve(config, {"scheme=muscl"}), 0.8);
}

// Noh's problem: cold gas stops dead at a wall, and is compressed by (gamma + 1)/(gamma - 1).
TEST(Shocks, UpwindAndMusclSurviveAHypersonicImpactAndAVacuum) {
  const Table impact =
      solve(R"({"equation": "euler", "initial": {"rho": 1, "u": -1, "p": 1e-6}, "left_boundary": "wall",
      "t_end": 2, "cells": 100, "probe": 0.25, "scheme": ["upwind", "muscl"]})");
  EXPECT_NEAR(impact("probe_value", 0), 6, 0.05);
  EXPECT_NEAR(impact("probe_value", 1), 6, 0.05);
  expect_convergence(solve(R"({"problem": "sod", "riemann": {"right": {"rho": 0, "p": 0}}, "t_end": 0.05,
      "scheme": ["upwind", "muscl"], "cells": [50, 200]})"),
                     0.5);
}

// f' is 0 at both of Buckley-Leverett's states, so the step must follow the speeds between them.
TEST(Shocks, UpwindAndMusclFindTheEntropySolutionOfEveryScalarFlux) {
  expect_convergence(
      solve(R"({"equation": ["burgers", "traffic", "buckley-leverett"], "scheme": ["upwind", "muscl"],
      "cases": [{"riemann": {"left": {"u": 1}, "right": {"u": 0}}}, {"riemann": {"left": {"u": 0.4}, "right": {"u": 1}}}],
      "t_end": 0.2, "cells": [50, 200]})"),
      0.55);
}

TEST(Shocks, TheHybridTamesLaxWendroffOnSod) {
  const Table table =
      solve(R"({"problem": "sod", "cases": [{"scheme": "lax-wendroff"}, {"threshold": 0.02}]})");
  EXPECT_NEAR(table("total_variation", 0), 1.87, 0.005);
  EXPECT_NEAR(table("total_variation", 1), 0.90, 0.005);
}

TEST(Shocks, TheHybridSurvivesAStrongShockButNotANearVacuum) {
  const Table table = solve(
      R"({"cases": [{"scheme": "lax-wendroff"}, {"threshold": 0.02}], "problem": ["toro-2", "toro-3"]})");
  EXPECT_EQ(table.status(0), "nonphysical");
  EXPECT_EQ(table.status(1), "nonphysical");
  EXPECT_EQ(table.status(2), "nonphysical");
  EXPECT_EQ(table.status(3), "ok");
}

TEST(Shocks, OnlyLaxWendroffKeepsTheFalseStandingShock) {
  const Table table = solve(R"({"riemann": {"left": {"u": -1}, "right": {"u": 1}}, "t_end": 0.2, "cells": 200,
                                "scheme": ["lax-wendroff", "richtmyer", "upwind", "muscl"]})");
  EXPECT_NEAR(table("error_l1", 0), 0.2, 1e-12);  // The area between a step and the fan.
  for (const std::size_t row : {1, 2, 3}) EXPECT_LT(table("error_linf", row), 0.06) << table.describe(row);
}

// With no step shortened, the rows of a series are one run, seen after each step.
TEST(Shocks, MusclNeverAddsVariationToAScalar) {
  const Table table =
      solve(R"j({"equation": ["burgers", "advection", "traffic", "buckley-leverett"], "scheme": "muscl",
      "initial": {"u": ["x < 0.5", "sin(3000*x^2)", "0.5 + 0.5*sin(40*x)*(x < 0.7)"]}, "boundary": "periodic", "cells": 60,
      "limiter": ["mc", "minmod", "van-leer", "superbee"], "last_step": "skip",
      "t_end": {"from": 0, "to": 0.09, "count": 13}})j");
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (table("steps", row) == 0) continue;
    EXPECT_LE(table("total_variation", row), table("total_variation", row - 1) + 1e-13)
        << table.describe(row);
    EXPECT_LE(table("mean_overshoot", row), 1e-15) << table.describe(row);
  }
}

// The density of this standard problem peaks near x = 0.78.
TEST(Shocks, TheBlastWavesMeetWhereTheyShould) {
  const Table table = solve(R"({"problem": "blast", "scheme": "muscl", "cells": 400, "save_fields": true})");
  const std::vector<double>& density = table.array("fields.rho");
  EXPECT_NEAR(table.array("x")[std::ranges::max_element(density) - density.begin()], 0.78, 0.02);
}

// The shock runs at Mach 3 into a sound speed of sqrt(1.4), which the density wave barely changes.
TEST(Shocks, TheShuOsherShockRunsAtMachThree) {
  const Table table = solve(R"({"problem": "shu-osher", "scheme": "muscl", "cells": 200})");
  EXPECT_NEAR(table("shock_location"), -4 + 3 * std::sqrt(1.4) * 1.8, 0.05);
}

}  // namespace
}  // namespace shocksweep::test
