// The exact solutions, against star states that were computed independently and against closed forms.
#include <array>

#include "model/catalog/catalog.hpp"
#include "model/exact/solutions.hpp"
#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

RiemannFan fan_of(const std::string& equation, const Numbers& parameters, const Numbers& left,
                  const Numbers& right) {
  const Catalog catalog;
  const EquationEntry& entry = *catalog.equations()[index_of(catalog.equation_names(), equation)];
  if (entry.variable_count == 1)
    return solve_scalar_riemann(entry.scalar_flux(entry.constants(parameters)), left[0], right[0]);
  return entry.solve_riemann(parameters, left, right).value_or(RiemannFan{});
}

void expect_state(const RiemannFan& fan, double xi, const Numbers& expected) {
  std::array<double, max_variables> state{};
  fan.sample(xi, state.data());
  for (std::size_t k = 0; k < expected.size(); ++k) {
    EXPECT_NEAR(state.at(k), expected[k], 1e-8 * std::abs(expected[k]) + 1e-15)
        << "variable " << k << " at " << xi;
  }
}

TEST(ExactEuler, GivesTheStarStatesOfThePresets) {
  struct Star {
    const char* problem;
    double p, u, left_rho, right_rho;
  };
  for (const Star& star : {Star{"sod", 0.3031301781, 0.92745262, 0.4263194282, 0.2655737117},
                           Star{"toro-2", 0.00189387342, 0, 0.02185211821, 0.02185211821},
                           Star{"toro-3", 460.8937875, 19.59745139, 0.5750622985, 5.999240705},
                           Star{"toro-4", 46.09504425, -6.19632825, 5.992416864, 0.5751127898},
                           Star{"toro-5", 1691.646955, 8.689774412, 14.28234995, 31.04260164},
                           Star{"lax", 2.466097919, 1.528723027, 0.3445684742, 1.304084532}}) {
    SCOPED_TRACE(star.problem);
    const Table table =
        solve(fmt::format(R"({{"problem": "{}", "scheme": "upwind", "save_fields": true}})", star.problem));
    const auto contact = static_cast<std::size_t>((0.5 + star.u * table("t_final")) * 400);
    for (const auto& [j, rho] :
         {std::pair(contact - 2, star.left_rho), std::pair(contact + 2, star.right_rho)}) {
      EXPECT_NEAR(table.array("exact.rho")[j], rho, 1e-8 * rho);
      EXPECT_NEAR(table.array("exact.u")[j], star.u, 1e-8 * std::abs(star.u) + 1e-15);
      EXPECT_NEAR(table.array("exact.p")[j], star.p, 1e-8 * star.p);
    }
  }
}

TEST(ExactEuler, TheShockObeysRankineHugoniot) {
  const double speed = 0.2655737117 * 0.92745262 / (0.2655737117 - 0.125);
  EXPECT_NEAR(fan_of("euler", {1.4}, {1, 0, 1}, {0.125, 0, 0.1}).shock_speed, speed, 1e-8);
  EXPECT_NEAR(fan_of("euler", {1.4}, {0.125, 0, 0.1}, {1, 0, 1}).shock_speed, -speed, 1e-8);
  EXPECT_TRUE(std::isnan(fan_of("euler", {1.4}, {1, -2, 0.4}, {1, 2, 0.4}).shock_speed));
}

// With gamma = 3 and rho = c, u + c is constant across a left fan, in which u - c = xi.
TEST(ExactEuler, ExpandsIntoAVacuum) {
  const RiemannFan given = fan_of("euler", {3}, {1, 0, 1.0 / 3}, {0, 0, 0});
  expect_state(given, 0, {0.5, 0.5, 0.125 / 3});
  expect_state(given, 1.01, {0, 0, 0});
  const RiemannFan opened = fan_of("euler", {3}, {1, -2, 1.0 / 3}, {1, 2, 1.0 / 3});
  expect_state(opened, -2, {0.5, -1.5, 0.125 / 3});
  expect_state(opened, 0.99, {0, 0, 0});
  expect_state(opened, 2, {0.5, 1.5, 0.125 / 3});
}

TEST(ExactShallowWater, GivesTheDamBreaks) {
  const RiemannFan small = fan_of("shallow-water", {9.81}, {0.005, 0}, {0.001, 0});
  expect_state(small, 0.15, {0.002539357172, 0.1272797184});
  EXPECT_NEAR(small.shock_speed, 0.2099634001, 1e-9);
  const RiemannFan large = fan_of("shallow-water", {1}, {3, 0}, {1, 0});
  expect_state(large, 1, {1.848576603, 0.744854217});
  EXPECT_NEAR(large.shock_speed, 1.622623194, 1e-8);
}

// At the dam the depth is 4/9 of the reservoir's, and the front runs at twice its wave speed.
TEST(ExactShallowWater, RunsOntoADryBed) {
  for (const double depth : {0.0, 1e-33}) {
    expect_state(fan_of("shallow-water", {1}, {1, 0}, {depth, 0}), 0, {4.0 / 9, 2.0 / 3});
    expect_state(fan_of("shallow-water", {1}, {1, 0}, {depth, 0}), 2.001, {depth, 0});
    expect_state(fan_of("shallow-water", {1}, {depth, 0}, {1, 0}), 0, {4.0 / 9, -2.0 / 3});
  }
}

TEST(ExactScalar, ConvexFluxesGiveAShockOrAFan) {
  EXPECT_EQ(fan_of("burgers", {}, {3}, {-1}).shock_speed, 1);
  expect_state(fan_of("burgers", {}, {3}, {-1}), 0.99, {3});
  expect_state(fan_of("burgers", {}, {-1}, {1}), 0.3, {0.3});
  expect_state(fan_of("traffic", {}, {1}, {0}), 0.4, {0.3});
  EXPECT_NEAR(fan_of("traffic", {}, {0.4}, {1}).shock_speed, -0.4, 1e-15);
  expect_state(fan_of("advection", {-2}, {1}, {5}), -1.9, {5});
}

// Welge's tangent from 0 touches at u^2 = a/(1 + a), with the slope (1 + 1/u)/2.
TEST(ExactScalar, BuckleyLeverettJoinsAFanToAShock) {
  const RiemannFan fan = fan_of("buckley-leverett", {0.5}, {1}, {0});
  const double speed = (1 + std::sqrt(3)) / 2;
  EXPECT_NEAR(fan.shock_speed, speed, 1e-12);
  expect_state(fan, speed - 1e-10, {std::sqrt(1.0 / 3)});
  expect_state(fan, speed + 1e-10, {0});
  expect_state(fan, 0.16 / (0.66 * 0.66), {0.8});  // f'(0.8).
}

TEST(ExactLinear, SplitsAJumpIntoWaves) {
  const RiemannFan fan = fan_of("linear-system", {0, 4, 1, 0}, {1, 0}, {0, 0});
  expect_state(fan, -2.1, {1, 0});
  expect_state(fan, 0, {0.5, 0.25});
  expect_state(fan, 2.1, {0, 0});
  // Sound in steel, in SI units.
  expect_state(fan_of("linear-system", {0, 2e11, 1 / 8e3, 0}, {1e6, 0}, {0, 0}), 0, {5e5, 5e5 / 4e7});
}

TEST(ExactBurgersSine, IsConstantOnCharacteristicsAndHasAShockOnceItBreaks) {
  for (const double amplitude : {1.0, -0.5}) {
    const ExactSolution solution = burgers_sine_solution(0.25, amplitude);
    for (const double t : {0.1, 0.4}) {
      const double foot = amplitude > 0 ? 0.1 : 0.4;
      const double u = 0.25 + amplitude * std::sin(2 * M_PI * foot);
      const double x = foot + u * t;
      double value = 0;
      solution.sample(t, {&x, 1}, &value);
      EXPECT_NEAR(value, u, 1e-13);
    }
    EXPECT_TRUE(std::isnan(solution.jumps(0.1)[0].from));
    EXPECT_NEAR(solution.jumps(0.4)[0].from, amplitude > 0 ? 0.6 : 0.1, 1e-15);
  }
  EXPECT_NEAR(
      observed_order(solve(R"({"problem": "burgers-sine", "scheme": "upwind", "cells": [400, 800]})"), 0), 1,
      0.1);
}

TEST(ExactSolutions, AreDroppedWhereTheyNoLongerHold) {
  const auto has_error = [](const char* config, const Sets& sets) {
    return !std::isnan(solve(config, sets)("error_l1"));
  };
  const char* const paper = R"({"problem": "goldberg-abarbanel", "dx": 0.1})";
  EXPECT_TRUE(has_error(paper, {"t_end=0.5", "grid=centres", "x_max=3"}));
  for (const char* set : {"initial.u=x", "equation=traffic", "boundary=periodic", "x_min=-0.5"})
    EXPECT_FALSE(has_error(paper, {set})) << set;
  const char* const tube = R"({"problem": "sod", "cells": 50, "boundary": "wall"})";
  EXPECT_TRUE(has_error(tube, {"t_end=0.25"}));
  EXPECT_FALSE(has_error(tube, {"t_end=0.3"}));  // The shock reaches the wall at 0.285.
  EXPECT_FALSE(has_error(tube, {"boundary=periodic"}));
}

}  // namespace
}  // namespace shocksweep::test
