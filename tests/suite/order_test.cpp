// Observed orders of accuracy on smooth solutions, with a whole number of steps on each grid.
#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

struct Design {
  const char* name;
  Sets keys;
  double order;
};

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest looks for this name.
void PrintTo(const Design& design, std::ostream* out) { *out << design.name; }

class Order : public testing::TestWithParam<Design> {
 protected:
  static void expect_design_order(const std::string& problem, const std::string& figure = "error_l1") {
    Sets sets = GetParam().keys;
    sets.insert(sets.end(), {"cells=[200,400]", "lambda=0.4"});
    expect_order(observed_order(solve(problem, sets), 0, figure));
  }

  /// Errors of higher order, such as a limiter's at extrema, can only raise what is observed.
  static void expect_order(double observed) {
    EXPECT_GT(observed, GetParam().order - 0.1);
    EXPECT_LT(observed, GetParam().order + 0.5);
  }
};

TEST_P(Order, OnBurgersBeforeItBreaks) {
  expect_design_order(R"({"problem": "burgers-sine", "t_end": 0.06})");
}

TEST_P(Order, OnAcoustics) {
  expect_design_order(R"j({"equation": "linear-system", "matrix": [[0, 4], [1, 0]], "boundary": "periodic",
      "initial": {"p": "sin(2*pi*x)", "u": "0.4*sin(2*pi*x)"}, "t_end": 0.04})j",
                      "error_l1.u");
}

// A simple wave of a gas with gamma = 3 is Burgers' equation for u + c, with rho = c and p = c^3/3
// while u - c stays constant.
TEST_P(Order, OnANonlinearGasFlow) {
  const Table table = solve(R"j({"equation": "euler", "parameters": {"gamma": 3}, "boundary": "periodic",
      "initial": {"rho": "1 + 0.1*sin(2*pi*x)", "u": "0.1*sin(2*pi*x)", "p": "(1 + 0.1*sin(2*pi*x))^3/3"},
      "t_end": 0.1, "cells": [100, 200], "lambda": 0.4, "save_fields": true})j",
                            GetParam().keys);
  double errors[2] = {};
  for (int row = 0; row < 2; ++row) {
    const std::vector<double>& x = table.array("x", row);
    for (std::size_t j = 0; j < x.size(); ++j) {
      double u = 0;
      for (int i = 0; i < 40; ++i) u = 0.1 * std::sin(2 * M_PI * (x[j] - (1 + 2 * u) * 0.1));
      errors[row] += std::abs(table.array("fields.u", row)[j] - u) * table("dx", row);
    }
  }
  expect_order(std::log2(errors[0] / errors[1]));
}

INSTANTIATE_TEST_SUITE_P(
    , Order,
    testing::Values(Design{"LaxWendroff", {"scheme=lax-wendroff"}, 2},
                    Design{"LaxFriedrichs", {"scheme=lax-friedrichs"}, 1}, Design{"Ftcs", {"scheme=ftcs"}, 1},
                    Design{"Hybrid", {"scheme=hybrid"}, 2},
                    Design{"IteratedExternal", {"scheme=iterated", "theta=0.4"}, 1},
                    Design{"IteratedInternal", {"scheme=iterated", "theta=0.4", "variant=internal"}, 1},
                    Design{"Richtmyer", {"scheme=richtmyer"}, 2},
                    Design{"MacCormack", {"scheme=maccormack"}, 2},
                    Design{"Leapfrog", {"scheme=leapfrog"}, 2},
                    Design{"DissipativeLeapfrog", {"scheme=leapfrog", "epsilon=0.5"}, 2},
                    Design{"Upwind", {"scheme=upwind"}, 1}, Design{"Muscl", {"scheme=muscl"}, 2}),
    testing::PrintToStringParamName());

}  // namespace
}  // namespace shocksweep::test
