// The configs of tests/data/faults that have physics, and others of their kinds: each has its right value, or
// a warning that names the cause.
#include <gmock/gmock.h>

#include "model/physics/physics.hpp"
#include "study/checks/physics_checks.hpp"
#include "support/profiles.hpp"

namespace shocksweep::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

struct KnownValue {
  const char* name;
  const char* cells;
  double value, tolerance;
  const char* origin;
};

const std::vector<KnownValue> known_values{
    {"lane-drop", "1600", 0.4, 2e-4, "the fan below the bottleneck"},
    {"shelf-step", "400", 200.160, 2e-4, "2 c1/(c1 + c2)"},
    {"duct-jump", "400", 1.000182, 5e-7, "2 A1/(A1 + A2)"},
    {"river-outflow", "100", 1.46856, 1e-4, "Manning's normal depth"},
    {"melting-front", "400", 1.50381, 1e-3, "Neumann"},
    {"closed-valve", "400", 3.2593, 1e-3, "Rankine-Hugoniot"},
    {"wetting-front", "400", 0.94629, 1e-4, "Philip"},
    {"brief-storm", "50,100", 0.00834, 1e-9, "the rain's integral"},
    {"high-ground-float32", "200", 0.000897, 2e-6, "the kinematic wave"},
    {"infiltration", "100", 0, 0, "the soil takes all"},
    {"kinematic-rain", "400", 0.0038032, 2e-5, "the steady state, whose slope is infinite at the top"},
    {"two-media", "500", 9.0884e-10, 1e-13, "2 Z2/(Z1 + Z2)"},
};

TEST(KnownProblems, HaveTheirValuesWithNoWarning) {
  for (const KnownValue& known : known_values) {
    const Table table = solve(fault_config(known.name, {fmt::format("cells={}", known.cells)}));
    EXPECT_THAT(table.warnings, IsEmpty()) << known.name;
    for (std::size_t row = 0; row < table.size(); ++row) {
      EXPECT_EQ(table.status(row), "ok") << known.name;
      EXPECT_NEAR(table("probe_value", row), known.value, known.tolerance)
          << known.name << ": " << known.origin;
    }
  }
  EXPECT_NEAR(solve(fault_config("lane-drop", {"cells=400", "probe=-0.05"}))("probe_value"), 2.7247, 1e-4);
}

TEST(KnownProblems, ThoseThatTheMethodCannotSolveSayWhy) {
  for (const auto& [name, cause] : {std::pair("flood-inlet", "not convex"),
                                    {"thin-feature", "never sees that \"bed\" is 3"},
                                    {"stiff-relaxation", "false diffusion"}})
    EXPECT_THAT(solve(fault_config(name, {"cells=400"})).warnings, Contains(HasSubstr(cause))) << name;
  // The cures that they name give Welge's value, and a dry land side.
  EXPECT_NEAR(
      solve(fault_config("flood-inlet", {"cells=1600", "scheme=muscl", "limiter=minmod"}))("probe_value"),
      0.58916, 2e-3);
  const Table resolved = solve(fault_config("thin-feature", {"cells=1000"}));
  EXPECT_THAT(resolved.warnings, IsEmpty());
  EXPECT_EQ(resolved("probe_value"), 0);
}

TEST(KnownProblems, FrictionNeedsNoGuardOnADryBed) {
  const auto front = [](const std::string& source) {
    const Table table = solve(fault_config("dry-friction", {"source.momentum=" + source, "probe=1200"}));
    EXPECT_EQ(table.status(), "ok") << source;
    return table("probe_value");
  };
  EXPECT_NEAR(front("-9.81/40^2*u*abs(u)"), front("h > 1e-6 ? -9.81/40^2*u*abs(u) : 0"), 1e-4);
  // Manning's law is 0/0 there. The key for it is computed in another way.
  const Table by_key =
      solve(fault_config("dry-friction", {"source.momentum=0", "manning=0.03", "probe=1200"}));
  EXPECT_NEAR(front("-9.81*0.03^2*u*abs(u)/h^(1/3)"), by_key("probe_value"), 0.02);
}

TEST(KnownProblems, ASourceStopsOnItsOwnSwitch) {
  // Coulomb's friction, against a force that is weaker or stronger.
  const Table table = solve(
      R"j({"flux": {"u": 0}, "source": {"u": "force - sign(u)"}, "parameters": {"force": [0, 0.5, -1.5]},
      "initial": {"u": 1}, "t_end": 3, "cells": 400, "probe": 0.5})j");
  EXPECT_EQ(table("probe_value", 0), 0);
  EXPECT_EQ(table("probe_value", 1), 0);
  EXPECT_NEAR(table("probe_value", 2), -0.5 * (3 - 1 / 2.5), 0.01);
}

TEST(KnownProblems, ASwitchActsFromTheFirstStep) {
  const Table table =
      solve(R"j({"flux": {"u": 0}, "source": {"u": "force - sign(u)"}, "parameters": {"force": 3},
      "initial": {"u": 0}, "t_end": 3, "dt": 1, "probe": 0.5})j");
  EXPECT_NEAR(table("probe_value"), 6, 1e-5);
}

TEST(KnownProblems, Float32SaysWhatItRoundsAway) {
  const Table table =
      solve(R"j({"flux": {"u": 0}, "source": {"u": "slow + (50 < t < 50 + w)/w"}, "precision": "float32",
      "initial": {"u": 300}, "t_end": 100, "dt": 0.01, "cells": 4,
      "cases": [{"parameters": {"slow": 0, "w": 1}}, {"parameters": {"slow": 0, "w": 1e-4}}, {"parameters": {"slow": 1e-3, "w": 1}}]})j");
  EXPECT_THAT(table.warnings,
              Contains(HasSubstr(
                  "float32 rounds part of the physics away in 2 of 3 cases; in case 1, a pulse at t = 50")));
}

TEST(KnownProblems, NoPulseIsTooBrief) {
  const char* config = R"j({"flux": {"u": 0}, "initial": {"u": 0}, "t_end": 1000, "probe": 0.5, "cells": 200,
      "source": {"u": "(box*(abs(t - 617) < w/2) + bell*exp(-((t - 617)/w)^2)/sqrt(pi) + train*(mod(t, 50) < w/20))/w"},
      "cases": [{"parameters": {"box": 1, "bell": 0, "train": 0}}, {"parameters": {"box": 0, "bell": 1, "train": 0}},
                {"parameters": {"box": 0, "bell": 0, "train": 1}}], "parameters": {"w": [1e-3, 0.1, 10]}})j";
  const Table table = solve(config);
  EXPECT_THAT(table.warnings, IsEmpty());
  for (std::size_t row = 0; row < table.size(); ++row)
    EXPECT_NEAR(table("probe_value", row), 1, 5e-3) << table.describe(row);
  const Table fixed = solve(config, {"dt=7"});
  EXPECT_THAT(fixed.warnings, Contains(HasSubstr("faster than the fixed step")));
  for (const std::size_t row : {0, 1, 2, 6, 7, 8})
    EXPECT_NEAR(fixed("probe_value", row), 1, 1e-3) << fixed.describe(row);
  EXPECT_THAT(solve(config, {"t_end=1e7", "parameters.w=10", "cells=4"}).warnings,
              Contains(HasSubstr("10,000 jumps")));
}

TEST(KnownProblems, ABriefPulseAtAnEndIsDataAndDrawsAWarning) {
  const Table table =
      solve(R"j({"equation": "advection", "initial": {"u": 0}, "left_values": {"u": "abs(t - 0.2371) < w"},
      "parameters": {"w": [0.05, 1e-5]}, "t_end": 0.5, "scheme": "muscl", "save_fields": true})j");
  EXPECT_EQ(table.status(1), "ok");
  EXPECT_NEAR(mean_size(table, "u", 0), 0.1, 1e-3);
  EXPECT_THAT(table.warnings, Contains(HasSubstr("too brief for the grid in 1 of 2 cases; in case 1")));
}

TEST(KnownProblems, AStepThatNoRetryMendsIsReported) {
  BalanceClock balance;
  balance.tolerance = 0.1;
  CaseSettings& settings = balance.clock.settings;
  settings.dx = settings.cfl = settings.t_end = 1;
  settings.max_steps = 10;
  TrialReduction<double> found{};
  balance.judge({}, found);
  found.greatest[TrialReduction<double>::speed_met] = 1e300;  // However short the step.
  int tries = 0;
  for (bool accepted = false; !accepted && tries < 100; ++tries) {
    balance.plan({});
    accepted = balance.judge({}, found);
  }
  EXPECT_EQ(tries, 31);

  auto problem = std::make_shared<Problem>();
  problem->physics = std::make_shared<Physics>();
  Case job;
  job.problem = problem;
  job.outcome.figures.steps = balance.clock.steps;
  job.outcome.balance.forced_steps = balance.forced_steps;
  const auto checks = checks_after_run(job);
  const auto check = std::ranges::find(checks, std::string_view("forced-steps"), &PhysicsCheck::topic);
  ASSERT_NE(check, checks.end());
  EXPECT_THAT(physics_warning(check->topic, "1 case", check->find(job)),
              HasSubstr("after 30 retries, and was kept, in 1 case; 1 of 1 steps"));
}

TEST(KnownProblems, FlowsThatMeetAtAJumpDrawAWarning) {
  EXPECT_THAT(
      solve(
          R"({"flux": {"u": "v*u"}, "coefficients": {"v": "x < 0.5 ? 1 : -1"}, "initial": {"u": 1}, "t_end": 0.1})")
          .warnings,
      Contains(HasSubstr("no single bounded solution")));
}

TEST(KnownProblems, WhatTheGridOrThePrecisionMissesDrawsAWarning) {
  const auto warnings = [](const std::string& source) {
    return solve(
               fmt::format(
                   R"({{"flux": {{"u": 0}}, "initial": {{"u": 0}}, "t_end": 1, "cells": 100, "source": {{"u": "{}"}}}})",
                   source))
        .warnings;
  };
  EXPECT_THAT(warnings("abs(x - 0.5) < 1e-3"),
              Contains(HasSubstr("never sees that a factor of \"source.u\" is 1")));
  EXPECT_THAT(warnings("x < 1e-3"), Contains(HasSubstr("never sees")));
  EXPECT_THAT(warnings("abs(x - 0.505) < 1e-3"), Contains(HasSubstr("the grid sees 4")));
  for (const char* resolved : {"1/x^2", "x < 0.3", "sin(20*pi*x)", "abs(x - 0.5)", "exp(-(x/0.05)^2)"})
    EXPECT_THAT(warnings(resolved), IsEmpty()) << resolved;
  EXPECT_THAT(solve(fault_config("shelf-step", {"cells=400", "precision=float32", "t_end=0",
                                                "initial.h=-bed + 0.01*(x < -5e4)"}))
                  .warnings,
              Contains(HasSubstr("the initial level varies by 0.01")));
  EXPECT_THAT(
      solve(fault_config("lane-drop", {"cells=400", "t_end=0", "scheme=hybrid", "form=pointwise"})).warnings,
      Contains(HasSubstr("the medium jumps at x = ")));
}

}  // namespace
}  // namespace shocksweep::test
