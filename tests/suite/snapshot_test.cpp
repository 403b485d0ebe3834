// Snapshots are the solution at their times, and leave the run alone.
#include <gmock/gmock.h>

#include "base/util/text.hpp"
#include "support/snapshots.hpp"
#include "support/variants.hpp"

namespace shocksweep::test {
namespace {

std::vector<double> snapshot_of(const Table& table, const std::string& field, std::size_t time,
                                std::size_t row = 0) {
  const auto points = std::ssize(table.array("x", row));
  const auto first =
      table.array("snapshots." + field, row).begin() + static_cast<std::ptrdiff_t>(time) * points;
  return {first, first + points};
}

Sets with_set(Sets sets, const std::string& added) {
  sets.push_back(added);
  return sets;
}

/// Also that each snapshot has the bits of a run that ends at its time.
void expect_snapshots_are_short_runs(const std::string& config, const Sets& sets, const Names& times) {
  const Table observed = solve(config, with_set(sets, "snapshots=[" + join(times) + "]"));
  expect_unobserved(observed, solve(config, sets));
  for (std::size_t time = 0; time < times.size(); ++time) {
    const Table ended = solve(config, with_set(sets, "t_end=" + times[time]));
    for (std::size_t row = 0; row < ended.size(); ++row) {
      ASSERT_EQ(ended.status(row), "ok") << ended.describe(row);
      for (const CaseArray& field : ended.results.arrays[row]) {
        if (field.group != "fields") continue;
        EXPECT_TRUE(have_same_bits(snapshot_of(observed, field.name, time, row), field.values))
            << field.name << " at " << times[time] << " with " << ended.describe(row);
      }
    }
  }
}

// On the CPU the small grid has cases in lanes, and the others segments; on a GPU they are in registers,
// shared memory and tiles.
TEST(Snapshots, AreShortRunsInEveryStore) {
  const SampleEquation& gas = sample_equations().back();
  const bool on_device = backend_under_test() == "cuda" && !tests_every_kernel();
  Names rows;
  std::size_t number = 0;
  for (const Names* table : {&kernel_rows(), &option_rows()}) {
    for (const std::string& scheme : *table) {
      if (number++ % 4 != 0 && on_device) continue;
      for (const int points : {23, 301, 2100})
        rows.push_back(fmt::format("{}, {}", scheme, grid_row(gas, points, rows.size())));
    }
  }
  expect_snapshots_are_short_runs(variant_config(gas, rows, 1.1), {"precision=float64"},
                                  {"0.2", "0.25", "0.9"});
}

// Lanes pause at different steps and are filled again. Cases share a prefix, and skip their constant ends.
TEST(Snapshots, AreShortRunsInABatch) {
  const char* const config = R"({"problem": "goldberg-abarbanel", "dx": 0.1, "t_end": 1, "save_fields": true,
      "precision": ["float64", "float32"], "theta": {"from": 0.1, "to": 1, "count": 16}, "threshold": [0.1, 0.2, 0.3, 0.4],
      "cases": [{"cfl": 0.9}, {"cfl": 0.55}, {"lambda": 0.5}]})";
  expect_snapshots_are_short_runs(config, {}, {"0", "0.3", "0.3000000001", "0.77", "1"});
}

TEST(Snapshots, AreShortRunsWithStages) {
  expect_snapshots_are_short_runs(
      R"({"problem": "sod", "scheme": "weno5-z", "precision": "float32", "integrator": ["ssp-rk3", "ssp-rk104"],
          "cells": [30, 70], "t_end": 0.03, "save_fields": true})",
      {}, {"0.004", "0.021"});
}

TEST(Snapshots, AreShortRunsWithEveryOtherScheme) {
  if (backend_under_test() == "cuda")
    GTEST_SKIP() << "stencils run on the CPU, and the stores are tested above";
  const char* const config =
      R"({"problem": "sine-advection", "cells": 20, "t_end": 0.3, "save_fields": true})";
  for (const char* schemes :
       {"scheme=hybrid-weno,weno5,weno5-z,teno5,mp5,upwind5,central6,rusanov,central-upwind",
        "scheme=crank-nicolson,implicit-upwind,iterated-lax-wendroff"})
    expect_snapshots_are_short_runs(config, {schemes, "cfl=0.4"}, {"0.05", "0.123"});
  for (const char* name : {"heat", "leapfrog-exact-start", "wave-start"}) {
    const std::string stencil = source_file(fmt::format("configs/linear/{}.json", name));
    expect_snapshots_are_short_runs(stencil, {"t_end=0.1", "cells=40", "save_fields=true"},
                                    {"0.033", "0.071"});
  }
}

TEST(Snapshots, LandOnTheirTimesWithinASkippedLastStep) {
  const char* const config = R"({"problem": "sine-advection", "cells": 10, "lambda": 0.8, "t_end": 0.3,
      "scheme": "upwind", "last_step": "skip", "save_fields": true})";
  const Table table = solve(config, {"snapshots=[0.28,0.3]"});
  expect_unobserved(table, solve(config));
  const Table clipped = solve(config, {"t_end=[0.28,0.3]", "last_step=clip"});
  for (const std::size_t time : {0, 1})
    EXPECT_EQ(snapshot_of(table, "u", time), clipped.array("fields.u", time));
}

TEST(Snapshots, BetweenTheStepsOfAThreeLevelStencilDrawAWarning) {
  if (backend_under_test() == "cuda") GTEST_SKIP() << "stencils run on the CPU";
  const char* const config =
      R"({"problem": "sine-advection", "scheme": "leapfrog-dissipative", "cells": 100, "dt": 0.005, "t_end": 1})";
  EXPECT_THAT(solve(config, {"snapshots=[0.005,0.3,1]"}).warnings, testing::IsEmpty());
  EXPECT_THAT(solve(config, {"snapshots=[0.005,0.0099]"}).warnings,
              testing::ElementsAre(testing::HasSubstr("t = 0.0099 holds t = 0.005")));
}

TEST(Snapshots, EndWhereACaseFails) {
  const char* const config =
      R"({"problem": "gaussian-pulse", "cells": 30, "t_end": 20, "scheme": "lax-wendroff",
      "save_fields": true, "cases": [{"cfl": 2}, {"cfl": 0.9, "max_steps": 20}, {"cfl": 0.9}]})";
  const Table table = solve(config, {"snapshots=[0.1,19]"});
  expect_unobserved(table, solve(config));
  for (std::size_t row = 0; row < 3; ++row) {
    EXPECT_EQ(table.status(row), (Names{"diverged", "step-limit", "ok"})[row]);
    EXPECT_FALSE(std::isnan(snapshot_of(table, "u", 0, row)[0]));
    EXPECT_EQ(std::isnan(snapshot_of(table, "u", 1, row)[0]), row < 2);
  }
}

TEST(Snapshots, OfAHopelessCaseDoNotShowInItsRow) {
  const char* const config = R"({"problem": "sine-advection", "cells": 10, "scheme": "lax-wendroff",
      "cases": [{"t_end": 1}, {"t_end": 1e12, "cfl": 3}]})";
  const Table table = solve(config, {"snapshots=[0.5]"});
  expect_unobserved(table, solve(config));
  EXPECT_EQ(table.status(1), "step-limit");
  EXPECT_FALSE(std::isnan(snapshot_of(table, "u", 0, 1)[0]));
}

// Lax-Wendroff damps less in a shorter step. Here the first whole step keeps the pressure positive.
TEST(Snapshots, AreNanIfOnlyTheirShortStepFails) {
  const char* const config = R"({"problem": "sod", "cells": 20, "scheme": "lax-wendroff", "t_end": 0.1,
      "riemann": {"right": {"rho": 0.01, "p": 0.001}}, "save_fields": true})";
  ASSERT_EQ(solve(config, {"t_end=0.01"}).status(), "nonphysical");
  const Table table = solve(config, {"snapshots=[0.01,0.1]"});
  expect_unobserved(table, solve(config));
  EXPECT_THAT(snapshot_of(table, "p", 0), testing::Each(testing::IsNan()));
  EXPECT_EQ(snapshot_of(table, "p", 1), table.array("fields.p"));
  EXPECT_THAT(table.warnings, testing::Contains(testing::HasSubstr("the snapshot at t = 0.01")));
}

// u' = 1 for 0.3 < t < 0.6; and the heat equation from a step, at times far below t_end. Central differences
// alone take a step to the sums of exp(-z) I_m(z), with z = 2 k t/dx^2, which leaves the error in time.
TEST(Snapshots, FollowJumpsInTimeAndEarlyDiffusion) {
  const char* const config = R"j({"equation": "advection", "parameters": {"speed": 0}, "scheme": "upwind",
      "source": {"u": "rate*(t > 0.3)*(t < 0.6)"}, "diffusion": {"u": "k"}, "initial": {"u": "x < 0"}, "x_min": -1,
      "x_max": 1, "save_fields": true, "cases": [
        {"cells": 4, "t_end": 1e5, "parameters": {"rate": 1, "k": 0}},
        {"cells": 4, "t_end": 1, "parameters": {"rate": 1, "k": 0}},
        {"cells": 64, "t_end": 1e4, "parameters": {"rate": 0, "k": 0.04}}]})j";
  const std::vector<double> times{0.25, 0.3, 0.45, 0.6, 0.9};
  const Table table = solve(config, {"snapshots=[0.25,0.3,0.45,0.6,0.9]"});
  expect_unobserved(table, solve(config));
  for (std::size_t time = 0; time < times.size(); ++time) {
    for (const std::size_t row : {0, 1}) {  // Jumps in time are located to the rounding of t_end.
      EXPECT_NEAR(snapshot_of(table, "u", time, row)[3], std::clamp(times[time] - 0.3, 0.0, 0.3),
                  1e-12 * table("t_final", row));
    }
    const std::vector<double> u = snapshot_of(table, "u", time, 2);
    const double z = 2 * 0.04 * times[time] * 32 * 32;
    const double tolerance = 2 * 0.9 / 64;  // Of each step; the method is of second order.
    double exact = 0.5 * (1 + std::exp(-z) * std::cyl_bessel_i(0, z));
    for (int m = 0; m < 16; ++m) {
      exact -= std::exp(-z) * std::cyl_bessel_i(m, z);
      EXPECT_NEAR(u[32 + m], exact, tolerance * tolerance);
    }
  }
}

// The default hybrid is Lax-Friedrichs at this jump, which would move by 0.25 in a step of any length.
TEST(Snapshots, WithPhysicsAreContinuousInTime) {
  const Table table = solve(R"({"diffusion": {"u": 0.001}, "riemann": {"left": {"u": 1}, "right": {"u": 0}},
      "cells": 20, "t_end": 0.3, "snapshots": [0, 1e-9]})");
  EXPECT_THAT(snapshot_of(table, "u", 1),
              testing::Pointwise(testing::DoubleNear(1e-7), snapshot_of(table, "u", 0)));
}

}  // namespace
}  // namespace shocksweep::test
