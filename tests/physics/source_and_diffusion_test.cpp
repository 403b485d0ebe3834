// Sources, diffusion, coefficients and open ends, against exact and published values.
#include <gmock/gmock.h>

#include <numbers>

#include "support/profiles.hpp"

namespace shocksweep::test {
namespace {

using std::numbers::pi;

/// Burgers' equation from sin(2 pi x), by the transformation of Cole 1951 and Hopf 1950.
double cole_hopf(double x, double t, double nu) {
  const double a = 1 / (4 * pi * nu);
  double above = 0;
  double below = std::cyl_bessel_i(0, a);
  for (int n = 1; n < 20; ++n) {
    const double weight = std::cyl_bessel_i(n, a) * std::exp(-4 * pi * pi * nu * n * n * t);
    above += n * weight * std::sin(2 * pi * n * x);
    below += 2 * weight * std::cos(2 * pi * n * x);
  }
  return 8 * pi * nu * above / below;
}

TEST(Diffusion, StrongDiffusionTakesATwentiethOfTheExplicitSteps) {
  const Table table = solve(
      R"j({"diffusion": {"u": 0.3183098861837907}, "initial": {"u": "sin(2*pi*x)"}, "boundary": "periodic",
      "cells": 1024, "scheme": "muscl", "t_end": [0.05, 2], "save_fields": true})j");
  for (const std::size_t row : {0, 1})
    EXPECT_LT(
        distance_from([&](double x) { return cole_hopf(x, table("t_end", row), 1 / pi); }, table, "u", row)
            .largest,
        1e-4);
  // Euler's method, at its limit of dx^2/(2 k), takes one evaluation a step.
  const double explicit_steps = 2 * (2 / pi) * 1024 * 1024;
  EXPECT_LT(table("steps", 1) + table("diffusion_evaluations", 1), explicit_steps / 20);
}

TEST(Diffusion, TheViscousFrontHasItsExactShape) {
  const Table table = solve_from_gallery("trixi-viscous-front", {"cells=400,800"});
  EXPECT_NEAR(observed_order(table, 0), 2, 0.15);
  EXPECT_LT(table("error_linf", 1), 3e-4);
}

TEST(Diffusion, TheSteepestSlopeIsBasdevants) {
  const Table table =
      solve(R"j({"diffusion": {"u": 0.003183098861837907}, "x_min": -1, "initial": {"u": "-sin(pi*x)"},
      "boundary": "periodic", "cells": 4000, "scheme": "muscl", "t_end": [0.49, 0.51047, 0.53], "save_fields": true})j");
  const auto slope = [&](std::size_t row) {
    return (table.array("fields.u", row)[2000] - table.array("fields.u", row)[1999]) / table("dx", row);
  };
  EXPECT_NEAR(slope(1), -152.00516, 0.02);
  EXPECT_LT(slope(1), std::min(slope(0), slope(2)));
}

TEST(Diffusion, AFrontAdvancesWhereNothingConducts) {
  // The porous medium equation has u = t - x behind a front that the end drives.
  const Table table = solve(R"j({"flux": {"u": 0}, "diffusion": {"u": "u"}, "x_max": 2, "initial": {"u": 0},
      "left_values": {"u": "t"}, "exact": {"u": "max(t - x, 0)"}, "t_end": 1, "cells": 160, "scheme": "upwind",
      "cases": [{}, {"dt": 0.01}]})j");
  for (const std::size_t row : {0, 1}) {
    EXPECT_LT(table("error_l1", row), 2e-4);
    EXPECT_LT(std::abs(table("mass_defect", row)), 1e-14);
  }
}

TEST(Diffusion, TwoMaterialsConductInSeries) {
  const Table table =
      solve(R"j({"flux": {"u": 0}, "diffusion": {"u": "k"}, "coefficients": {"k": "x < 0.5 ? 1 : 0.01"},
      "initial": {"u": 0}, "left_values": {"u": 1}, "right_values": {"u": 0}, "t_end": 200, "cells": 20,
      "exact": {"u": "x < 0.5 ? 1 - x/50.5 : (1 - x)*100/50.5"}, "scheme": "upwind"})j");
  EXPECT_LT(table("error_linf"), 1e-12);
}

TEST(Diffusion, ShortStepsAddNoViscosityToTheHybrid) {
  // Every face switches, and Lax-Friedrichs on steps this short would outweigh the diffusion.
  const Table table =
      solve(R"j({"flux": {"u": 0}, "diffusion": {"u": 1}, "initial": {"u": "100*sin(2*pi*x)"}, "cells": 100,
      "exact": {"u": "100*exp(-4*pi^2*t)*sin(2*pi*x)"}, "boundary": "periodic", "t_end": 0.01, "cases": [{}, {"dt": 1e-5}]})j");
  for (const std::size_t row : {0, 1}) EXPECT_LT(table("error_linf", row), 0.01);
}

TEST(StiffSource, LeVequeAndYeesFrontIsRightOnlyWhileTheStepResolvesIt) {
  const Table table = solve(
      R"j({"equation": "advection", "source": {"u": "-mu*u*(u - 1)*(u - 0.5)"}, "initial": {"u": "x < 0.3"},
      "scheme": ["muscl", "weno5-z"], "parameters": {"mu": [1, 100, 1e4, 1e9]}, "t_end": 0.3, "cells": 200, "save_fields": true})j");
  for (std::size_t row = 0; row < table.size(); ++row) {
    SCOPED_TRACE(table.describe(row));
    const double front = mean_size(table, "u", row);
    const double dt = (row < 4 ? 0.9 : 0.6) / 200;
    EXPECT_EQ(table("steps", row), std::ceil(0.3 / dt - 1e-6));
    EXPECT_LT(largest_size(table, "u", row), 1.001);
    EXPECT_NEAR(table("source_stiffness", row) / (dt * table("parameters.mu", row) / 2), 1, 0.01);
    EXPECT_NEAR(front, row % 4 < 2 ? 0.6 : 0.3, 0.002);
    EXPECT_LT(std::abs(table("mass_defect", row)), 1e-14);
  }
  EXPECT_THAT(table.warnings,
              testing::ElementsAre(testing::HasSubstr("faster than the step in 4 of 8 cases")));
}

TEST(StiffSource, RelaxationTendsToItsEquilibriumLaw) {
  // Jin and Xin 1995: Burgers' shock, of speed 1/2.
  const Table table = solve(R"j({"flux": {"u": "v", "v": "4*u"}, "speeds": {"slowest": -2, "fastest": 2},
      "source": {"v": "(u^2/2 - v)*1e9"}, "initial": {"u": "x < 0.3", "v": 0}, "t_end": 0.4, "scheme": "muscl", "save_fields": true})j");
  EXPECT_EQ(table("steps"), std::ceil(0.4 * 2 * 400 / 0.9));
  EXPECT_NEAR(mean_size(table, "u"), 0.5, 1e-3);
  EXPECT_NEAR(field_at(table, "v", 0.4), 0.5, 1e-3);
}

TEST(StiffSource, RobertsonsReactionsHaveTheirPublishedState) {
  // At t = 40, in Hairer and Wanner 1996.
  const Table table =
      solve(R"j({"flux": {"a": 0, "b": 0, "c": 0}, "initial": {"a": 1, "b": 0, "c": 0}, "t_end": 40,
      "source": {"a": "1e4*b*c - 0.04*a", "b": "0.04*a - 1e4*b*c - 3e7*b^2", "c": "3e7*b^2"},
      "cells": 4, "dt": 0.02, "scheme": "upwind", "save_fields": true})j");
  EXPECT_NEAR(field_at(table, "a", 0.5), 0.7158271, 1e-4);
  EXPECT_NEAR(field_at(table, "b", 0.5), 9.185535e-6, 1e-8);
  EXPECT_NEAR(field_at(table, "a", 0.5) + field_at(table, "b", 0.5) + field_at(table, "c", 0.5), 1, 1e-12);
}

TEST(Source, ActsOnConstantDataAndMakesWavesFromRest) {
  // Then u = t everywhere. No shortcut may skip it, and the steps must follow the speed that it makes.
  const Table table =
      solve(R"({"source": {"u": 1}, "initial": {"u": 0}, "exact": {"u": "t"}, "t_end": 3, "cells": 40,
      "theta": {"from": 0, "to": 1, "count": 64}})");
  EXPECT_LT(table("error_linf", 63), 1e-13);
  EXPECT_GE(table("steps", 63), 4.5 * 40 / 0.9);
  EXPECT_TRUE(std::isnan(table("mean_overshoot")));
}

TEST(Source, ABlowUpEndsItsCase) {
  const Table table =
      solve(R"({"flux": {"u": 0}, "source": {"u": "u^2"}, "initial": {"u": 1}, "t_end": [0.9, 2],
      "cells": 200, "probe": 0.5, "scheme": "upwind"})");
  EXPECT_NEAR(table("probe_value"), 10, 0.05);
  EXPECT_EQ(table.status(1), "diverged");
  EXPECT_EQ(table.label("failure_cause", 1), "forcing");
}

TEST(Coefficients, SoundMeetsAJumpOfImpedanceFromOneToSix) {
  const Table table = solve(R"j({"flux": {"e": "-m/rho", "m": "-s"}, "let": {"s": "k*e", "c": "sqrt(k/rho)"},
      "speeds": {"slowest": "-c", "fastest": "c"}, "coefficients": {"rho": "x < 0.5 ? 1 : 4", "k": "x < 0.5 ? 1 : 9"},
      "initial": {"e": "exp(-((x - 0.25)/0.04)^2)", "m": "-exp(-((x - 0.25)/0.04)^2)"},
      "t_end": 0.42, "cells": 800, "scheme": "muscl", "save_fields": true})j");
  EXPECT_NEAR(field_at(table, "s", 0.33), 5.0 / 7, 0.005);
  EXPECT_NEAR(field_at(table, "s", 0.755), 12.0 / 7, 0.01);
}

TEST(Coefficients, TrafficQueuesAtABottleneck) {
  // The slow road passes at most 1/4, and the queue has that flux on the fast one.
  const Table table = solve(
      R"j({"flux": {"u": "v*u*(1 - u)"}, "coefficients": {"v": "x < 0.5 ? 2 : 1"}, "initial": {"u": 0.3},
      "t_end": 0.5, "scheme": "muscl", "save_fields": true})j");
  EXPECT_NEAR(field_at(table, "u", 0.45), 0.5 + std::sqrt(0.125), 1e-4);
}

TEST(OpenEnds, InflowLeavesTheRangeOfTheData) {
  // Buckley-Leverett: f' is 0 in both states, and the front has the speed (1 + sqrt(3))/2.
  const Table table =
      solve(R"j({"flux": {"u": "u^2/(u^2 + 0.5*(1 - u)^2)"}, "initial": {"u": 0}, "left_values": {"u": 1},
      "t_end": 0.5, "scheme": "muscl", "limiter": "minmod"})j");
  EXPECT_NEAR(table("shock_location"), (1 + std::numbers::sqrt3) / 4, table("dx"));
}

TEST(OpenEnds, AStandingWaveBetweenThemNeverGrows) {
  const Table table =
      solve(R"j({"equation": "linear-system", "matrix": [[0, 1], [1, 0]], "left_values": {"u": 0},
      "right_values": {"p": 0}, "initial": {"p": "cos(6.5*pi*x)", "u": 0}, "t_end": 300, "scheme": ["lax-wendroff", "muscl"],
      "cells": [30, 100], "save_fields": true})j");
  for (std::size_t row = 0; row < table.size(); ++row)
    EXPECT_LT(std::max(largest_size(table, "p", row), largest_size(table, "u", row)), 1)
        << table.describe(row);
}

TEST(OpenEnds, AVelocityAloneIsAPiston) {
  const Table table = solve(R"({"equation": "euler", "initial": {"rho": 1, "u": 0, "p": 1}, "t_end": 0.5,
      "left_values": {"u": "t > 0.1 ? 0.5 : 0"}, "scheme": "muscl"})");
  EXPECT_NEAR(table("shock_location"), 0.4 * (0.3 + std::sqrt(0.09 + 1.4)), 2 * table("dx"));
}

}  // namespace
}  // namespace shocksweep::test
