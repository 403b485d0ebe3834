// Each switch against a step worked out by hand: advection at Courant number 1/2, where the
// Lax-Friedrichs flux takes (1 - c^2)/2 = 3/8 of a jump more across a face than Lax-Wendroff's.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

/// The data are 0 1 3 7 4 5 6 6: the face jumps are 1 2 4 -3 1 1 0 and, around the ring, -6.
const char* const one_step =
    R"j({"equation": "advection", "x_max": 8, "cells": 8, "lambda": 0.5, "t_end": 0.5,
    "initial": {"u": "x < 4 ? 2^floor(x) - 1 : min(floor(x), 6)"}, "save_fields": true})j";

/// What the switch adds to Lax-Wendroff's step, in units of 3/8 theta.
void expect_change(Sets sets, const std::vector<double>& expected, double switched,
                   const std::string& boundary = "outflow") {
  sets.insert(sets.end(), {"boundary=" + boundary, "theta=0.5"});
  const Table hybrid = solve(one_step, sets);
  const Table plain = solve(one_step, {"boundary=" + boundary, "scheme=lax-wendroff"});
  std::vector<double> change(expected.size());
  for (std::size_t j = 0; j < change.size(); ++j)
    change[j] = (hybrid.array("fields.u")[j] - plain.array("fields.u")[j]) / 0.1875;
  EXPECT_EQ(change, expected);
  EXPECT_EQ(hybrid("mean_perturbed"), switched);
}

TEST(Switch, ThresholdIncludesAnEqualJump) {
  expect_change({"threshold=3"}, {0, 0, 4, -7, 3, 0, 0, 0}, 2);
  expect_change({"threshold=3.001"}, {0, 0, 4, -4, 0, 0, 0, 0}, 1);
}

// The CPU screens jumps by their squares, which underflow and overflow long before the jumps do.
TEST(Switch, ThresholdHoldsAtEveryScale) {
  for (const auto& [precision, least, most] :
       {std::tuple("float64", -1060, 980), std::tuple("float32", -140, 90)}) {
    std::vector<std::string> rows;
    for (int power = least; power <= most; ++power) {
      const double unit = std::ldexp(1, power);
      rows.push_back(fmt::format(R"({{"parameters": {{"unit": {}}}, "threshold": {}}})", unit, 3 * unit));
    }
    const Table table = solve(
        one_step, {"initial.u=(x > 2 ? 3 : 0)*unit + (x > 5 ? 2.75 : 0)*unit",
                   fmt::format("precision={}", precision), fmt::format("cases=[{}]", fmt::join(rows, ","))});
    EXPECT_THAT(table.results["mean_perturbed"], testing::Each(1)) << precision;
  }
}

TEST(Switch, GradientIsASlopeOverOneOrTwoCells) {
  expect_change({"gradient=3"}, {0, 0, 4, -7, 3, 0, 0, 0}, 2);
  expect_change({"gradient=3", "form=pointwise"}, {0, 0, 2, 0, 0, 0, 0, 0}, 1);
}

TEST(Switch, MaxGradientTakesTheOneLargestJump) {
  expect_change({"switch=max-gradient"}, {0, 0, 4, -4, 0, 0, 0, 0}, 1);
  expect_change({"switch=max-gradient", "form=pointwise"}, {0, 0, 2, 0, 0, 0, 0, 0}, 1);
  expect_change({"switch=max-gradient"}, {6, 0, 0, 0, 0, 0, 0, -6}, 1, "periodic");
}

TEST(Switch, MaxGradientGivesATieToTheLowestIndex) {
  const Sets tie{"initial.u=(x > 100) - (x > 250)", "x_max=300", "cells=300"};
  Sets by_jump = tie;
  Sets by_index = tie;
  by_jump.emplace_back("switch=max-gradient");
  by_index.insert(by_index.end(), {"switch=trajectory", "start=99"});
  expect_same(solve(one_step, by_jump), solve(one_step, by_index));
}

TEST(Switch, TrajectoryIsOnTheFaceRightOfItsPoint) {
  expect_change({"switch=trajectory", "start=1"}, {0, 2, -2, 0, 0, 0, 0, 0}, 1);
  expect_change({"switch=trajectory", "start=3", "form=pointwise"}, {0, 0, 0, -7, 0, 0, 0, 0}, 1);
}

TEST(Switch, TrajectoryLeavesAnOpenGridAndCirclesARing) {
  const Table table =
      solve(one_step, {"switch=trajectory", "start=5", "delta=1", "t_end=3", "boundary=outflow,periodic"});
  EXPECT_EQ(table("mean_perturbed", 0), 0.5);
  EXPECT_EQ(table("mean_perturbed", 1), 1);
}

TEST(Switch, EverywhereCountsEachPointOnce) {
  expect_change({"switch=everywhere"}, {1, 1, 2, -7, 4, 0, -1, 0}, 8);
}

}  // namespace
}  // namespace shocksweep::test
