// Errors against a fine run or a file. tests/program/test_reference.py compares them with exact solutions at
// length.
#include <numbers>

#include "support/input_file.hpp"

namespace shocksweep::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* own_tube =
    R"({"problem": "sod", "cells": 50, "scheme": "muscl", "reference": {"cells": 1600}})";

TEST(FineRun, GivesTheErrorsAndShockOfTheExactSolution) {
  const Table exact = solve(own_tube, {"reference=null", "probe=0.4"});
  const Table table = solve(own_tube, {"probe=0.4"});
  for (const char* figure : {"error_l1", "error_l2.u", "error_linf.p"})
    EXPECT_NEAR(table(figure) / exact(figure), 1, 0.05) << figure;
  EXPECT_NEAR(table("probe_error"), exact("probe_error"), 1e-3);
  EXPECT_NEAR(table("shock_error_cells"), exact("shock_error_cells"), 0.02);
  EXPECT_EQ(table("shock_width"), exact("shock_width"));
  EXPECT_THAT(table.warnings, IsEmpty());
}

TEST(FineRun, EstimatesItsOwnError) {
  const double true_error = solve(own_tube, {"reference=null", "cells=1600"})("error_l1");
  EXPECT_NEAR(std::log2(solve(own_tube)("reference_error") / true_error), 0, 1);
  EXPECT_THAT(solve(own_tube, {"reference.cells=200"}).warnings,
              Contains(HasSubstr("within 10 times that of their reference")));
}

TEST(FineRun, FollowsEachProblemAndEndTime) {
  const std::string config =
      R"({"riemann": {"left": {"u": [1, 2]}, "right": {"u": 0}}, "t_end": [0.103, 0.207],
      "cells": 40, "scheme": ["upwind", "muscl"], "reference": {"dx": 0.001}})";
  const Table exact = solve(config, {"reference=null"});
  const Table table = solve(config);
  for (std::size_t row = 0; row < table.size(); ++row)
    EXPECT_NEAR(table("error_l1", row) / exact("error_l1", row), 1, 0.05) << table.describe(row);
}

TEST(FineRun, TakesTheOneSchemeOfTheConfigUnlessItNamesItsOwn) {
  const std::string config =
      R"({"problem": "sine-advection", "cells": 64, "scheme": "upwind", "cfl": 0.5, "reference": {"cells": 64}})";
  EXPECT_LT(solve(config)("error_linf"), 1e-14);
  // At a Courant number of 1, upwind is exact.
  EXPECT_NEAR(solve(config, {"reference.cfl=1"})("error_l1"), solve(config, {"reference=null"})("error_l1"),
              1e-12);
  const Table schemes = solve(config, {"scheme=upwind,muscl", "cfl=null"});
  EXPECT_GT(schemes("error_l1", 0), 1e-3);
  EXPECT_LT(schemes("error_l1", 1), 1e-14);
}

TEST(FineRun, CanBeAnAxisOrBelongToSomeRows) {
  const Table axis = solve(own_tube, {"reference.cells=400,1600"});
  EXPECT_GT(axis("reference_error", 0), 2 * axis("reference_error", 1));
  const Table rows = solve(own_tube, {"reference=null", R"(cases=[{}, {"reference": {"cells": 1600}}])"});
  EXPECT_EQ(rows("error_l1", 0), solve(own_tube, {"reference=null"})("error_l1"));
  EXPECT_TRUE(std::isnan(rows("reference_error", 0)));
  EXPECT_EQ(rows("error_l1", 1), axis("error_l1", 1));
}

TEST(FineRun, ThatFailsLeavesErrorsNullAndSaysSo) {
  const Table table = solve(own_tube, {"reference.cfl=3"});
  EXPECT_EQ(table.status(), "ok");
  EXPECT_TRUE(std::isnan(table("error_l1")));
  EXPECT_THAT(table.warnings, Contains(HasSubstr("the run of \"reference\" failed")));
}

TEST(FineRun, RefusesWhatWouldGiveWrongErrors) {
  EXPECT_THAT(refusal(own_tube, {"last_step=skip"}), HasSubstr("may not reach"));
  EXPECT_THAT(refusal(own_tube, {"reference.cells=null", "reference.scheme=upwind"}),
              HasSubstr("needs \"cells\""));
  EXPECT_THAT(refusal(own_tube, {"reference.t_end=1"}), HasSubstr("unknown key"));
  EXPECT_THAT(refusal(own_tube, {"reference.theta=1"}),
              HasSubstr("no case of this sweep uses \"reference.theta\""));
  EXPECT_THAT(
      refusal(own_tube, {"problem=sine-advection", "scheme=crank-nicolson", "reference.scheme=muscl"}),
      HasSubstr("linear stencil"));
}

using ReferenceFile = InputFile;

TEST_F(ReferenceFile, MayHoldSomeOfTheVariables) {
  write("known.csv", "x,density,remark\n0,1,a\n1,3,b\n");
  const Table table = run_file(R"({"equation": "euler", "initial": {"rho": 1, "u": 0, "p": 1}, "t_end": 0.1,
      "cells": 10, "reference": {"file": "known.csv"}})");
  EXPECT_NEAR(table("error_l1"), 1, 1e-14);  // The integral of 2x.
  EXPECT_NEAR(table("error_linf"), 1.9, 1e-14);
  EXPECT_TRUE(std::isnan(table("error_l1.p")));
}

TEST_F(ReferenceFile, HasItsJumpFollowed) {
  write("known.csv", "x,u\n0,1\n0.3,1\n0.6,1\n0.6,0\n0.8,0\n1,0\n");
  const std::string config =
      R"({"riemann": {"left": {"u": 1}, "right": {"u": 0}}, "t_end": 0.2, "cells": 64)";
  const Table exact = solve(config + "}");
  const Table table = run_file(config + R"(, "reference": {"file": "known.csv"}})");
  for (const char* figure : {"error_l1", "shock_error_cells", "shock_width"})
    EXPECT_NEAR(table(figure), exact(figure), 1e-9) << figure;
  write("known.csv", "x,u\n0,1\n0.2,1\n0.4,1\n0.7,0\n0.8,0\n1,0\n");  // A ramp is none.
  EXPECT_TRUE(std::isnan(run_file(config + R"(, "reference": {"file": "known.csv"}})")("shock_error_cells")));
}

TEST_F(ReferenceFile, WarnsIfItIsCoarseOrForOneOfSeveralTimes) {
  std::string rows = "x,u\n";
  for (int i = 0; i < 16; ++i) rows += fmt::format("{},{}\n", i / 16.0, std::sin(i * std::numbers::pi / 8));
  write("known.csv", rows);
  const std::string config = R"({"problem": "sine-advection", "reference": {"file": "known.csv"}, "t_end": )";
  EXPECT_THAT(run_file(config + "1}").warnings, Contains(HasSubstr("within 10 times")));
  EXPECT_THAT(run_file(config + "[1, 2]}").warnings, Contains(HasSubstr("\"t_end\" varies")));
  write("known.csv", "x,v\n0,1\n1,1\n");
  EXPECT_THAT([&] { std::ignore = run_file(config + "1}"); }, refuses_with("reference.columns.u"));
}

TEST_F(ReferenceFile, LeavesColumnsOfSuchNamesAsRemarks) {
  EXPECT_EQ(run_cases("theta,reference,budget,terms,modes\n0.5,12,3,4,5\n").size(), 1U);
}

}  // namespace
}  // namespace shocksweep::test
