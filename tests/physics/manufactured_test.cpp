// Each kind of physics converges at its order to a manufactured solution.
#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

/// In `keys`, W is the wave 1 + sin(2 pi (x - t))/2, and DW and DDW are its derivatives by x.
std::string with_wave(std::string keys) {
  for (const auto& [name, text] :
       {std::pair<std::string_view, const char*>{"DDW", "(-2*pi^2*sin(2*pi*(x - t)))"},
        {"DW", "(pi*cos(2*pi*(x - t)))"},
        {"W", "(1 + sin(2*pi*(x - t))/2)"}}) {
    for (auto at = keys.find(name); at != std::string::npos; at = keys.find(name))
      keys.replace(at, name.size(), text);
  }
  return R"({"t_end": 0.3, "scheme": ["lax-wendroff", "muscl", "weno5-z"], "cells": [80, 160], )" + keys +
         "}";
}

/// The two one-step schemes must be of second order, and `weno5-z` of `high_order`. All keep their mass.
void expect_manufactured_orders(const std::string& keys, double high_order) {
  const Table table = solve(with_wave(keys));
  for (const std::size_t row : {0, 2, 4}) {
    EXPECT_GT(observed_order(table, row), (row == 4 ? high_order : 2) - 0.15) << table.describe(row);
    EXPECT_LT(std::abs(table("mass_defect", row)), 1e-14) << table.describe(row);
  }
}

const char* const forced_burgers =
    R"j("source": {"u": "(W - 1)*DW + W^2 - u^2"}, "initial": {"u": "W"}, "exact": {"u": "W"}, "boundary": "periodic")j";

TEST(PhysicsOrder, Source) { expect_manufactured_orders(forced_burgers, 3); }

TEST(PhysicsOrder, ASourceHasTheOrderOfEachIntegrator) {
  // With dt = dx^(5/p), an integrator of order p keeps up with the fifth order in space.
  const Table table =
      solve(with_wave(forced_burgers), {"scheme=weno5-z", "integrator=ssp-rk104,rk4", "dt=dx^(5/4)"});
  for (const std::size_t row : {0, 1})
    EXPECT_GT(std::log2(table("error_l1", row) / table("error_l1", row + 2)), 4.8);
}

TEST(PhysicsOrder, NonlinearDiffusionBetweenGivenEnds) {
  expect_manufactured_orders(
      R"j("diffusion": {"u": "0.05*u"}, "source": {"u": "(W - 1)*DW - 0.05*(W*DDW + DW^2)"},
      "left_values": {"u": "W"}, "right_values": {"u": "W"}, "initial": {"u": "W"}, "exact": {"u": "W"})j",
      2);
}

TEST(PhysicsOrder, NavierStokes) {
  // rho = 1, u = W - 1 and p = W, with (4/3) mu = 0.04 and a conductivity of 0.14.
  expect_manufactured_orders(
      R"j("equation": "euler", "viscosity": 0.03, "prandtl": 0.75, "boundary": "periodic",
      "source": {"mass": "DW", "momentum": "2*(W - 1)*DW - 0.04*DDW",
                 "energy": "(6*W - 5 + 1.5*(W - 1)^2)*DW - 0.04*(DW^2 + (W - 1)*DDW) - 0.14*DDW"},
      "initial": {"rho": 1, "u": "W - 1", "p": "W"}, "exact": {"rho": 1})j",
      2);
}

TEST(PhysicsOrder, CoefficientsInTheFlux) {
  expect_manufactured_orders(
      R"j("flux": {"u": "a*u"}, "coefficients": {"a": "2 + sin(2*pi*x)"}, "boundary": "periodic",
      "source": {"u": "(a - 1)*DW + 2*pi*cos(2*pi*x)*W"}, "initial": {"u": "W"}, "exact": {"u": "W"})j",
      3);
}

TEST(PhysicsOrder, InflowThatReadsX) {
  expect_manufactured_orders(
      R"("equation": "advection", "left_values": {"u": "W"}, "right_values": {"u": "W"},
      "initial": {"u": "W"}, "exact": {"u": "W"})",
      3);
}

TEST(PhysicsOrder, EndsThatGiveSomeVariablesOfAMovingGas) {
  // Sound with the speeds 0.3 -+ 1: the left end gives u, and the right one p.
  expect_manufactured_orders(R"j("equation": "linear-system", "matrix": [[0.3, 1], [1, 0.3]],
      "initial": {"p": "sin(6*x)", "u": "sin(6*x)"}, "exact": {"p": "sin(6*(x - 1.3*t))"},
      "left_values": {"u": "-sin(7.8*t)"}, "right_values": {"p": "sin(6 - 7.8*t)"})j",
                             2);
}

TEST(PhysicsOrder, BedAndFriction) {
  expect_manufactured_orders(
      R"j("equation": "shallow-water", "parameters": {"gravity": 1}, "boundary": "periodic",
      "bed": "0.2*sin(2*pi*x)", "manning": 0.5, "source": {"momentum": "W*(DW + 0.4*pi*cos(2*pi*x)) + 0.25/W^(1/3)"},
      "initial": {"h": "W", "u": 1}, "exact": {"h": "W"})j",
      3);
}

TEST(PhysicsOrder, Duct) {
  expect_manufactured_orders(R"j("equation": "euler", "area": "2 + sin(2*pi*x)", "boundary": "periodic",
      "coefficients": {"spread": "2*pi*cos(2*pi*x)/area"},
      "source": {"mass": "spread*W", "momentum": "spread*W", "energy": "spread*(3.5 + W/2)"},
      "initial": {"rho": "W", "u": 1, "p": 1}, "exact": {"rho": "W"})j",
                             3);
}

TEST(PhysicsOrder, HeatWithNoFluxAndAnEndThatSwings) {
  // Stokes's second problem. Its steps follow the cells, not their squares.
  const Table table =
      solve(R"j({"flux": {"u": 0}, "diffusion": {"u": 1}, "x_max": 3, "left_values": {"u": "cos(50*t)"},
      "initial": {"u": "exp(-5*x)*cos(5*x)"}, "exact": {"u": "exp(-5*x)*cos(50*t - 5*x)"}, "t_end": 3,
      "cells": [40, 80, 160], "scheme": "upwind"})j");
  EXPECT_NEAR(observed_order(table, 0), 2, 0.1);
  EXPECT_NEAR(observed_order(table, 1), 2, 0.1);
  EXPECT_LT(table("steps", 2), 2.1 * table("steps", 1));
}

}  // namespace
}  // namespace shocksweep::test
