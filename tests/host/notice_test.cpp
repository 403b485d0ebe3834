// Warnings for settings that cannot do what they seem meant to, and none for those that can.
#include <gmock/gmock.h>

#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

auto one_warning(const char* words) { return ElementsAre(HasSubstr(words)); }

TEST(Notices, ASwitchThatNeverFires) {
  EXPECT_THAT(solve(fault_config("switch-never-on")).warnings,
              one_warning("the threshold 0.1 exceeds the whole range of h, 0.005"));
  EXPECT_THAT(solve(R"({"problem": "dam-break"})").warnings, one_warning("never fires"));
  EXPECT_THAT(solve(R"({"problem": "sod", "gradient": 1000})").warnings, one_warning("never fires"));
  // Only the run can tell.
  EXPECT_THAT(solve(R"({"problem": "burgers-sine", "threshold": [0.1, 1.99], "t_end": 0.17})").warnings,
              one_warning("the switch never fired in 1 of 2 cases"));
  EXPECT_THAT(solve(R"({"problem": "sine-advection", "theta": [0.2, 0.8]})").warnings,
              one_warning("never fired in 2 of 2"));
}

TEST(Notices, NoneForASwitchThatFiresOrNeedNot) {
  for (const char* config :
       {R"({"problem": "dam-break", "threshold": 1e-4})", R"({"problem": "sine-advection"})",
        R"({"problem": "toro-5"})", R"({"problem": "blast"})",
        R"({"problem": "sod", "threshold": 0.8, "stats_from": 0.1})"})
    EXPECT_THAT(solve(config).warnings, IsEmpty()) << config;
}

TEST(Notices, DataThatTheGridNeverSees) {
  const Table outflow = solve(fault_config("jump-on-the-inlet", {"left_boundary=outflow"}));
  EXPECT_THAT(outflow.warnings, one_warning(R"(flow in with "left_boundary": "fixed")"));
  EXPECT_TRUE(std::isnan(outflow("error_l1")));
  EXPECT_THAT(solve(fault_config("jump-on-the-inlet")).warnings, IsEmpty());
  const char* const config = R"({"scheme": "muscl", "cells": 100, "t_end": 0.1, "left_boundary": "fixed"})";
  EXPECT_THAT(solve(config, {"initial.u=x <= 0"}).warnings, one_warning("write an inflow as"));
  EXPECT_THAT(solve(config, {"initial.u=x + (abs(x - 0.5) < 0.002)"}).warnings,
              one_warning("never sees that the initial u is 1.5"));
  EXPECT_THAT(solve(config, {"initial.u=sin(200*pi*x)^2"}).warnings, one_warning("use more cells"));
  EXPECT_THAT(solve(config, {"initial.u=1 + 1e-8*x", "precision=float32"}).warnings,
              one_warning("float32 rounds away"));
  for (const char* seen : {"initial.u=x < 0.503", "initial.u=sin(20*pi*x)", "initial.u=1",
                           "initial.u=sqrt(x)", "initial.u=sin(1e5*(x + 1)^2)"})
    EXPECT_THAT(solve(config, {seen}).warnings, IsEmpty()) << seen;
}

TEST(Notices, AnExactSolutionThatNoLongerApplies) {
  const Table table = solve(fault_config("waves-meet-fixed-ends"));
  EXPECT_LT(table("error_l1", 0), 0.002);
  for (const char* figure : {"error_l1", "error_linf.p", "shock_error_cells"})
    EXPECT_TRUE(std::isnan(table(figure, 1)));
  EXPECT_THAT(table.warnings, one_warning("no longer applies at t = 1"));
  // The gas leaves both walls from the start, though the open fan is at rest there again by t = 3.
  for (const char* config :
       {R"({"problem": "toro-2", "boundary": "wall", "t_end": 3})",
        R"({"problem": "goldberg-abarbanel", "boundary": "fixed", "t_end": 3.5})",
        R"({"riemann": {"left": {"u": -1}, "right": {"u": 0}}, "boundary": "fixed", "t_end": 0.6})",
        R"({"problem": "burgers-sine", "x_max": 2})", R"({"problem": "sod", "boundary": "periodic"})"}) {
    const Table outlived = solve(config, {"scheme=upwind", "cells=60"});
    EXPECT_TRUE(std::isnan(outlived("error_l1"))) << config;
    EXPECT_THAT(outlived.warnings, one_warning("errors are null")) << config;
  }
  EXPECT_THAT(
      solve(R"j({"problem": "sine-advection", "exact": {"u": "cos(2*pi*(x - t))"}, "t_end": 0.3})j").warnings,
      one_warning("differs from the initial data"));
  EXPECT_THAT(
      solve(R"j({"problem": "sine-advection", "exact": {"u": "sin(2*pi*(x - t))"}, "t_end": 0.3})j").warnings,
      IsEmpty());
}

// The fan has f'(u) = 0.54/0.4 at u = 0.5802.
TEST(Notices, ACompressiveLimiterOnANonConvexFlux) {
  const Table table = solve(fault_config("non-convex-limiter", {"cells=3200", "limiter=mc,van-leer,minmod"}));
  EXPECT_GT(table("probe_error", 0), 0.01);
  for (const std::size_t row : {1, 2}) EXPECT_NEAR(table("probe_value", row), 0.5802, 0.001);
  EXPECT_NEAR(table("probe_value", 0) - table("probe_error", 0), 0.5802, 5e-5);
  EXPECT_THAT(table.warnings, one_warning("compressive limiter"));
  const auto warnings = [](Sets sets) {
    sets.insert(sets.begin(), {"cells=50", "limiter=null"});
    return solve(fault_config("non-convex-limiter", sets)).warnings;
  };
  EXPECT_THAT(warnings({"limiter=superbee"}), one_warning("entropy solution"));
  EXPECT_THAT(warnings({"scheme=hybrid"}), one_warning("a centred scheme"));
  EXPECT_THAT(warnings({"scheme=upwind,lax-friedrichs,muscl", "limiter=minmod"}), IsEmpty());
  EXPECT_THAT(warnings({"riemann.left.u=0.3"}), IsEmpty());  // Below the inflection.
}

TEST(Notices, DataBeyondFloat32AndStatisticsAfterTheEnd) {
  const char* const config =
      R"({"riemann": {"left": {"u": 1e-25}, "right": {"u": 0}}, "t_end": 1e24, "scheme": "upwind"})";
  EXPECT_THAT(solve(config, {"precision=float32"}).warnings, one_warning("float32's range"));
  EXPECT_THAT(solve(config).warnings, IsEmpty());
  EXPECT_THAT(solve(R"({"problem": "sod", "stats_from": 1})").warnings,
              one_warning(R"("stats_from" 1 is after)"));
}

TEST(Notices, TheAdviceOnAFailureWorks) {
  for (const Config& config : {fault_config("cold-gas", {"riemann.left.p=1e-6", "riemann.right.p=1e-6"}),
                               fault_config("float32-range", {"precision=float64", "scheme=hybrid"}),
                               fault_config("high-mach", {"scheme=upwind"})})
    EXPECT_THAT(solve(config).results["status"], testing::Each(0)) << config.name;
  const Table table = solve(R"({"problem": "toro-2", "scheme": ["hybrid", "lax-wendroff"]})");
  EXPECT_EQ(table.label("failure_cause", 0), "idle-switch");
  EXPECT_EQ(table.label("failure_cause", 1), "oscillation");
  EXPECT_THAT(solve(R"({"problem": "sod", "max_steps": 3})").notes, one_warning(R"(raise "max_steps")"));
}

// The blend has the viscosity q = c^2 + theta (1 - c^2), and is stable where c^2 <= q <= 1.
TEST(Notices, TellAnUnstableBlendFromItsStableNeighbours) {
  const char* const config =
      R"({"problem": "sine-advection", "cells": 8, "t_end": 0.3, "switch": "everywhere"})";
  for (const double cfl : {0.005, 0.5, 0.97, 0.999, 1.002, 1.03}) {
    for (const double theta : {-0.02, 0.0, 0.3, 1.0, 1.02}) {
      const Table table = solve(config, {fmt::format("cfl={}", cfl), fmt::format("theta={}", theta)});
      const double viscosity = cfl * cfl + theta * (1 - cfl * cfl);
      EXPECT_EQ(table.warnings.empty(), cfl * cfl <= viscosity && viscosity <= 1) << cfl << ", " << theta;
    }
  }
  EXPECT_THAT(solve(config, {"cfl=0.5", "theta=0.3,0.9,1.02"}).warnings, one_warning("theta 1.02"));
}

}  // namespace
}  // namespace shocksweep::test
