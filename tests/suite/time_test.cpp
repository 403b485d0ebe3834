// How a case steps through time, and how it ends.
#include <gmock/gmock.h>

#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

using testing::HasSubstr;

const char* const tiny =
    R"({"equation": "advection", "initial": {"u": "x"}, "boundary": "periodic", "x_max": 4, "cells": 4,
                             "t_end": 1})";

TEST(Time, TheLastStepIsShortenedOrSkipped) {
  const Table table = solve(tiny, {"lambda=0.3", "last_step=clip,skip"});
  EXPECT_EQ(table("steps", 0), 4);
  EXPECT_EQ(table("t_final", 0), 1);
  EXPECT_EQ(table("steps", 1), 3);
  EXPECT_NEAR(table("t_final", 1), 0.9, 1e-15);
}

TEST(Time, ManySmallStepsAddUpExactly) {
  const Table table = solve(tiny, {"lambda=1e-5", "precision=float64,float32"});
  for (std::size_t row = 0; row < 2; ++row) {
    EXPECT_EQ(table("steps", row), 100000);
    EXPECT_EQ(table("t_final", row), 1);
  }
}

TEST(Time, AdvectionAtCourantNumberOneIsExact) {
  const Table table = solve(
      R"j({"equation": "advection", "parameters": {"speed": [1, -2]}, "boundary": "periodic", "cells": 50,
      "initial": {"u": "sin(2*pi*x) + (x < 0.5)"}, "grid": ["centres", "nodes"], "cfl": 1, "t_end": 0.7,
      "scheme": ["lax-wendroff", "lax-friedrichs", "hybrid", "upwind", "muscl", "richtmyer", "maccormack"]})j");
  for (std::size_t row = 0; row < table.size(); ++row)
    EXPECT_LT(table("error_linf", row), 1e-14) << table.describe(row);
  EXPECT_THAT(table.warnings, testing::IsEmpty());
}

TEST(Time, NothingMovesIfNoWaveDoes) {
  const Table table = solve(R"({"initial": {"u": 0}, "exact": {"u": 0}, "t_end": 1, "cells": 20,
                                "cases": [{"cfl": 0.9}, {"lambda": 1}], "scheme": ["hybrid", "lax-friedrichs"]})");
  for (std::size_t row = 0; row < table.size(); ++row) {
    EXPECT_EQ(table.status(row), "ok");
    EXPECT_EQ(table("t_final", row), 1);
    EXPECT_EQ(table("error_linf", row), 0);
    EXPECT_TRUE(std::isnan(table("shock_location", row)));
  }
}

TEST(Failure, TheStepLimitEndsACase) {
  const Table table = solve(tiny, {"lambda=0.1", "max_steps=[9,10]"});
  EXPECT_EQ(table.status(0), "step-limit");
  EXPECT_EQ(table("steps", 0), 9);
  EXPECT_TRUE(std::isnan(table("t_final", 0)));
  EXPECT_EQ(table.status(1), "ok");
}

// One huge value overflows in a single step and leaves NaNs, which a running maximum would drop.
TEST(Failure, ABlowUpIsSeenInWhicheverCell) {
  for (const int cells : {37, 300}) {
    const Table table =
        solve(R"({"initial": {"u": "floor(x) == at ? huge : 0.1"}, "lambda": 0.5, "t_end": 1e6,
        "cases": [{"precision": "float64", "parameters": {"huge": 1e200}}, {"precision": "float32", "parameters": {"huge": 1e25}}]})",
              {fmt::format("cells={}", cells), fmt::format("x_max={}", cells),
               fmt::format(R"(parameters.at={{"from": 0, "to": {}, "step": {}}})", cells - 1,
                           cells == 37 ? 1 : 13)});
    for (std::size_t row = 0; row < table.size(); ++row) {
      EXPECT_EQ(table.status(row), "diverged") << table.describe(row);
      EXPECT_EQ(table("steps", row), 1) << table.describe(row);
    }
  }
}

TEST(Failure, ADivergedCaseStopsEarlyAndLeavesItsNeighboursAlone) {
  const char* const config =
      R"({"problem": "gaussian-pulse", "cells": 50, "t_end": 20, "save_fields": true})";
  const Table mixed = solve(config, {"cfl=[0.8,1.5,0.9,2,0.7]"});
  const Table sound = solve(config, {"cfl=[0.8,0.9,0.7]"});
  for (const std::size_t row : {1, 3}) {
    EXPECT_EQ(mixed.status(row), "diverged");
    EXPECT_LT(mixed("steps", row), 100);
    EXPECT_TRUE(std::isnan(mixed("error_l1", row)));
  }
  for (std::size_t row = 0; row < 3; ++row)
    EXPECT_EQ(mixed.array("fields.u", 2 * row), sound.array("fields.u", row));
  EXPECT_THAT(mixed.warnings,
              testing::ElementsAre(HasSubstr("above the scheme's linear stability limit, 1")));
}

TEST(Failure, ASpeedThatGrowsPastTheLimitDrawsOneWarning) {
  const Table table = solve(
      R"({"problem": "sod", "scheme": "upwind", "cells": 50, "lambda": [0.3, 0.48, 0.49], "t_end": 0.1})");
  EXPECT_THAT(table.warnings,
              testing::ElementsAre(HasSubstr("2 of 3 cases ran above the linear stability limit")));
}

TEST(Failure, NegativeDataAreNonphysicalForThatCaseAlone) {
  const Table gas = solve(
      R"({"problem": "sod", "cells": 40, "riemann": {"right": {"rho": [0.125, -0.1], "p": [0.1, -0.1]}}})");
  const Table water =
      solve(R"({"problem": "dam-break", "cells": 40, "riemann": {"right": {"h": [0.001, -0.001]}}})");
  EXPECT_EQ(gas.results["status"], (std::vector<double>{0, 2, 2, 2}));
  EXPECT_EQ(gas.status(1), "nonphysical");
  EXPECT_EQ(water.results["status"], (std::vector<double>{0, 2}));
}

TEST(Failure, ADepthThatTurnsNegativeIsNotClamped) {
  const Table table = solve(R"({"problem": "dam-break", "cells": 40, "scheme": "lax-wendroff",
                                "riemann": {"left": {"u": -1}, "right": {"u": 1}}})");
  EXPECT_EQ(table.status(), "nonphysical");
  EXPECT_GT(table("steps"), 0);
}

}  // namespace
}  // namespace shocksweep::test
