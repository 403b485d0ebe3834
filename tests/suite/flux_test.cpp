// Equations that configs define, on the back end under test.
#include <gmock/gmock.h>

#include "base/util/roots.hpp"
#include "base/util/text.hpp"
#include "support/own_equations.hpp"
#include "support/solve.hpp"
#include "support/variants.hpp"

namespace shocksweep::test {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

/// The sample data of a built-in equation, with `own_keys` in its place if they are given.
std::string sample_config(const std::string& equation, const std::string& own_keys, const Names& rows) {
  const auto& sample = *std::ranges::find(sample_equations(), equation, &SampleEquation::name);
  return fmt::format(R"({{{}, {}, "cases": [{{{}}}], "cfl": 0.7, "t_end": 2, "save_fields": true}})",
                     own_keys.empty() ? fmt::format(R"("equation": "{}")", equation) : own_keys, sample.keys,
                     join(rows, "}, {"));
}

void expect_match(const std::string& equation, const std::string& own_keys, Names schemes,
                  const Names& fields) {
  if (tests_every_kernel())
    schemes.insert(schemes.end(), {"richtmyer", "maccormack", "iterated", "leapfrog"});
  const auto& sample = *std::ranges::find(sample_equations(), equation, &SampleEquation::name);
  Names rows;
  for (const std::string& scheme : schemes)
    rows.push_back(fmt::format(R"("scheme": "{}", {})", scheme, grid_row(sample, 50, rows.size())));
  const Table own = solve(sample_config(equation, own_keys, rows));
  const Table built_in = solve(sample_config(equation, "", rows));
  for (std::size_t row = 0; row < own.size(); ++row) {
    SCOPED_TRACE(equation + " " + own.describe(row));
    EXPECT_EQ(own("steps", row), built_in("steps", row));
    EXPECT_LT(std::abs(own("mass_defect", row)), 1e-13);
    for (const std::string& name : fields)
      EXPECT_THAT(own.array("fields." + name, row),
                  Pointwise(DoubleNear(1e-13), built_in.array("fields." + name, row)));
  }
}

TEST(OwnFlux, ScalarsMatchTheBuiltInsToRounding) {
  expect_match("burgers", R"("flux": {"u": "u^2/2"})", {"lax-wendroff", "lax-friedrichs", "hybrid", "upwind"},
               {"u"});
  expect_match("traffic", R"j("flux": {"u": "u*(1 - u)"})j", {"lax-wendroff", "hybrid"}, {"u"});
  expect_match("buckley-leverett", R"j("flux": {"u": "u^2/(u^2 + 0.5*(1 - u)^2)"})j", {"muscl"}, {"u"});
}

TEST(OwnFlux, SystemsMatchTheBuiltInsToRounding) {
  expect_match("shallow-water", own_shallow_water,
               {"lax-wendroff", "lax-friedrichs", "ftcs", "hybrid", "muscl"}, {"h", "u"});
  expect_match("euler", own_euler, {"lax-wendroff", "lax-friedrichs", "ftcs", "hybrid", "maccormack"},
               {"rho", "u", "p"});
}

TEST(OwnFlux, EverySchemeGivesTheReferencesBits) {
  const std::string scalar = R"j("flux": {"u": "u < 0.6 ? u*s - u^3 : abs(u - 1)*sqrt(u)*k"},
      "let": {"s": "sqrt(1 + u^2)", "k": "(sqrt(1.36) - 0.36)*sqrt(0.6)/0.4"})j";
  for (std::size_t scheme = 0; scheme < kernel_rows().size(); ++scheme) {
    for (std::size_t variant = 0; variant < 4; ++variant) {
      if (!tests_every_kernel() && variant != (scheme + scheme / 4) % 4) continue;
      const bool gas = variant % 2 == 1;
      const SampleEquation& sample = gas ? sample_equations().back() : sample_equations()[2];
      const char* sensor = scheme >= 4 ? "" : (gas ? R"(, "sensor": "c")" : R"(, "sensor": "s")");
      Names rows;
      for (const int points : {20, 301, 12500 / (gas ? 3 : 1)}) {
        if (tests_every_kernel() || points == 301 || (points == 20) == (scheme % 2 == 0))
          rows.push_back(fmt::format("{}, {}{}", kernel_rows()[scheme],
                                     grid_row(sample, points, scheme + rows.size()), sensor));
      }
      const std::string config = sample_config(sample.name, gas ? own_euler : scalar, rows);
      const Sets sets{variant < 2 ? "precision=float64" : "precision=float32", "t_end=0.7", "lambda=0.3",
                      "snapshots=[0.3]"};
      const Table expected = solve_on_reference(config, sets);
      ASSERT_EQ(expected("steps"), 3);
      expect_same(solve(config, sets), expected);
    }
  }
}

TEST(OwnFlux, TwelveVariablesRun) {
  Names fluxes{R"("rho": "m", "m": "m*v + rho")"};
  Names data{R"j("rho": "1 + 0.3*sin(x)", "m": 0.2)j"};
  for (int k = 1; k <= 10; ++k) {
    fluxes.push_back(fmt::format(R"("y{0}": "y{0}*v")", k));
    data.push_back(fmt::format(R"j("y{0}": "{0}*(1 + 0.3*sin(x))")j", k));
  }
  const Table table =
      solve(fmt::format(R"({{"flux": {{{}}}, "initial": {{{}}}, "let": {{"v": "m/rho"}}, "wall_negates": "m",
      "speeds": {{"slowest": "v - 1", "fastest": "v + 1"}}, "boundary": "wall", "scheme": "leapfrog", "cfl": 0.5, "t_end": 1,
      "cases": [{{"cells": 30, "x_max": 30}}, {{"cells": 400, "x_max": 400}}], "save_fields": true}})",
                        join(fluxes), join(data)));
  // A tracer keeps its share of the density.
  for (std::size_t row = 0; row < table.size(); ++row) {
    std::vector<double> expected = table.array("fields.rho", row);
    EXPECT_GT(std::abs(expected[5] - (1 + 0.3 * std::sin(5.5))), 0.01);
    for (double& value : expected) value *= 10;
    EXPECT_THAT(table.array("fields.y10", row), Pointwise(DoubleNear(1e-12), expected));
  }
}

// The GPU's library may round these differently from the CPU's.
TEST(OwnFlux, LibraryFunctionsAgreeToRounding) {
  const std::string config =
      R"j({"flux": {"u": "exp(u)/3 + log(1 + u) + u^a + tanh(u) + floor(u/9)"}, "parameters": {"a": 1.7},
      "initial": {"u": "1 + 0.5*sin(2*pi*x)"}, "boundary": "periodic", "cells": 40, "lambda": 0.1, "t_end": 0.02,
      "scheme": "lax-wendroff", "precision": ["float64", "float32"], "save_fields": true})j";
  const Table expected = solve_on_reference(config);
  const Table table = solve(config);
  const double share = backend_under_test() == "cuda" ? 1 : 0;
  EXPECT_THAT(table.array("fields.u", 0),
              Pointwise(DoubleNear(share * 1e-14), expected.array("fields.u", 0)));
  EXPECT_THAT(table.array("fields.u", 1), Pointwise(DoubleNear(share * 5e-6), expected.array("fields.u", 1)));
}

TEST(OwnFlux, ADryBedAndAFailureAreHandledAsBuiltInOnes) {
  const std::string dam = R"("parameters": {"gravity": 1}, "t_end": 0.1, "cells": 60, "save_fields": true,
      "riemann": {"left": {"h": 1, "u": 0}, "right": {"h": 0, "u": 0}}, "scheme": ["muscl", "lax-wendroff"])";
  const Table own = solve(fmt::format("{{{}, {}}}", own_shallow_water, dam));
  const Table built_in = solve(fmt::format(R"({{"equation": "shallow-water", {}}})", dam));
  EXPECT_THAT(own.array("fields.h"), Pointwise(DoubleNear(1e-12), built_in.array("fields.h")));
  EXPECT_EQ(own.status(1), built_in.status(1));

  const std::string blast =
      fmt::format(R"({{{}, "problem": "toro-2", "cells": 50, "scheme": "lax-wendroff"}})", own_euler);
  const Table failed = solve(blast);
  EXPECT_EQ(failed.status(), "nonphysical");
  EXPECT_EQ(failed.label("failure_variable"), "p");
  EXPECT_NEAR(failed("failure_x"), 0.5, 0.03);
  // Undeclared, a negative pressure shows as a speed that is no number.
  const Table undeclared = solve(blast, {"positive=null"});
  EXPECT_EQ(undeclared.status(), "diverged");
  EXPECT_EQ(undeclared("steps"), failed("steps"));
  EXPECT_EQ(undeclared.label("failure_variable"), "c");
}

Table solve_example(const std::string& name, Sets sets) {
  sets.emplace_back("save_fields=true");
  return solve(source_file("configs/flux/" + name + ".json"), sets);
}

double value_near(const Table& table, const std::string& array, double x, std::size_t row = 0) {
  const auto& points = table.array("x", row);
  return table.array(array, row).at(std::ranges::lower_bound(points, x) - points.begin());
}

// From 4, the tangent to u^3/3 touches at -2 and has the slope 4. A fan, u = -sqrt(x/t), leads on to -3.
TEST(FluxExamples, TheCubicHasAShockAndAFan) {
  const Table table = solve_example("cubic", {"cases=null", "scheme=upwind", "cells=100,200"});
  const auto& x = table.array("x", 1);
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double xi = (x[j] - 0.3) / 0.06;
    EXPECT_NEAR(table.array("exact.u", 1)[j], xi < 4 ? 4 : -std::sqrt(std::min(xi, 9.0)), 1e-9) << xi;
  }
  EXPECT_NEAR(table("shock_location", 1), 0.54, 1.5 * 0.005);
  EXPECT_GT(observed_order(table, 0), 0.7);
}

// With p = v^-2 and v = 1/2 behind them, the jump conditions give shocks of speed sqrt(6).
TEST(FluxExamples, ThePSystemHasItsTwoShocks) {
  const Table table =
      solve_example("p-system", {"parameters.gamma=2", "scheme=muscl", "cells=100", "exact=null"});
  EXPECT_NEAR(value_near(table, "fields.v", 0.3), 0.5, 0.002);
  EXPECT_NEAR(value_near(table, "fields.p", -0.3), 4, 0.03);
  EXPECT_NEAR(table("shock_location"), -0.25 * std::sqrt(6), 0.02);
  // With no velocity to go by, a fan could pass for a shock.
  const Table fans =
      solve_example("p-system", {"parameters.gamma=2", "scheme=muscl", "cells=50", "exact=null",
                                 "wall_negates=null", "initial.u=0.2*sign(x)", "parameters.squeezed=null"});
  EXPECT_TRUE(std::isnan(fans("shock_location")));
}

// Arriving at 1.5 times its speed of sound, the gas is compressed fourfold by a shock of speed 1/2.
TEST(FluxExamples, IsothermalGasIsStoppedByAWall) {
  const Table table = solve_example("isothermal", {"parameters.r=2", "scheme=muscl", "cells=60"});
  EXPECT_NEAR(value_near(table, "fields.rho", 0.25), 4, 0.02);
  EXPECT_NEAR(table("shock_location"), 0.5, 1.0 / 60);
  EXPECT_LT(std::abs(table("shock_error_cells")), 1);
}

// The pressure equation of Toro 2009, chapter 4, with each side's own gamma: a fan to the left, a shock to
// the right.
TEST(FluxExamples, TwoGasesReachTheirExactStarState) {
  constexpr double left = 1.4;
  constexpr double right = 1.6;
  const auto behind_shock = [](double p) {
    return (p - 0.1) * std::sqrt(2 / ((right + 1) * 0.125) / (p + 0.1 * (right - 1) / (right + 1)));
  };
  const auto behind_fan = [](double p) {
    return 2 * std::sqrt(left) / (left - 1) * (1 - std::pow(p, (left - 1) / (2 * left)));
  };
  const double p = find_root([&](double trial) { return behind_shock(trial) - behind_fan(trial); }, 0.1, 1);
  const double shock_speed = (p - 0.1) / (0.125 * behind_shock(p));
  const Table table = solve_example("two-species", {"parameters.gamma_2=1.6", "cells=200"});
  for (const double x : {0.6, 0.8}) {
    EXPECT_NEAR(value_near(table, "fields.p", x), p, 0.01 * p);
    EXPECT_NEAR(value_near(table, "fields.v", x), behind_shock(p), 0.01 * behind_shock(p));
    EXPECT_NEAR(value_near(table, "fields.gamma", x), x < 0.7 ? left : right, 1e-4);
  }
  EXPECT_NEAR(table("shock_location"), 0.5 + 0.2 * shock_speed, 0.005);
}

// The plateaus of Brio & Wu 1988, from the jump conditions with the compound wave.
TEST(FluxExamples, MagnetohydrodynamicsReachesBrioAndWusStates) {
  const Table table = solve_example("mhd", {"cells=400"});
  for (const auto& [xi, density] :
       {std::pair(-0.6, 0.67639), {0.2, 0.69686}, {1.05, 0.23536}, {2.4, 0.11699}})
    EXPECT_NEAR(value_near(table, "fields.rho", 0.5 + 0.1 * xi), density, 0.02 * density) << xi;
  EXPECT_NEAR(value_near(table, "fields.u", 0.56), 0.59867, 0.02 * 0.59867);
  EXPECT_NEAR(value_near(table, "fields.p", 0.56), 0.51577, 0.02 * 0.51577);
}

}  // namespace
}  // namespace shocksweep::test
