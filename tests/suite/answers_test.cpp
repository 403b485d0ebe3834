// References, searches and thinned snapshots, on each back end.
#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

TEST(Answers, FineRunsGiveTheSameErrorsOnEachBackEnd) {
  const std::string config = R"j({"initial": {"u": "a*sin(2*pi*x)"}, "parameters": {"a": [1, 2]},
      "boundary": "periodic", "t_end": [0.05, 0.2], "cells": 24, "theta": [0.3, 0.6],
      "reference": {"cells": 96, "scheme": "hybrid"}, "save_fields": true,
      "snapshots": [0.01], "snapshot_stride": 5, "snapshot_precision": "float32"})j";
  const Table table = solve(config);
  EXPECT_GT(table("error_l1"), table("reference_error"));
  EXPECT_EQ(table.array("snapshots.u").size(), 5U);
  expect_same(table, solve_on_reference(config, {}, 1));
}

TEST(Answers, ASearchTakesTheSameCourseOnEachBackEnd) {
  skip_if_testing_reference();
  const Config config{R"({"problem": "sod", "cells": 16, "theta": {"search": [0, 1]}, "budget": 48,
      "threshold": {"search": [0.01, 0.2]}, "minimize": "error_l1", "subject_to": "total_variation < 0.92"})"};
  const Results found = tune(config, {.backend = backend_under_test(), .threads = 3});
  const Results expected = tune(config, {.backend = "reference", .threads = 1});
  EXPECT_EQ(found["theta"], expected["theta"]);
  EXPECT_EQ(found["threshold"], expected["threshold"]);
}

}  // namespace
}  // namespace shocksweep::test
