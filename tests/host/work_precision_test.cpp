// The comparison of errors with costs, in a run that is resumed.
#include "study/run/run_study.hpp"
#include "support/interrupted_summary.hpp"

namespace shocksweep::test {
namespace {

TEST(ResumedWorkPrecision, HasTheGeometricMeanOfEachGridsDraws) {
  const Config config{R"({"problem": "sine-advection", "scheme": "upwind", "cells": [16, 32], "samples": 3,
      "t_end": {"uniform": [0.1, 1]}, "work_precision": true})"};
  const Table table = solve(config);
  const Json points = interrupted_summary(RunStudy(config), table, 2, [](std::size_t) {
                        return Standing::stable;
                      }).at("work_precision");
  ASSERT_EQ(points.size(), 2U);
  for (const Json& point : points) {
    double product = 1;
    for (std::size_t row = 0; row < table.size(); ++row)
      product *= table("cells", row) == point.at("cells").get<double>() ? table("error_l1", row) : 1;
    EXPECT_NEAR(point.at("error_l1").get<double>(), std::cbrt(product), 1e-14);
  }
}

}  // namespace
}  // namespace shocksweep::test
