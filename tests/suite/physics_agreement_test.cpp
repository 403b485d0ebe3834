// Balance laws on the back end under test, against `reference`. Their formulas are arithmetic in the state
// and in t, so the bits must be the same.
#include "support/snapshots.hpp"

namespace shocksweep::test {
namespace {

struct PhysicsSample {
  const char* precision;
  const char* keys;
};

// Together they hold every header of physics/. The cases of a batch differ, so that SIMD lanes part ways.
const std::vector<PhysicsSample> physics_samples{
    {"float32",
     R"j("flux": {"u": "u^3/3"}, "scheme": "weno5-z", "integrator": "rk4", "initial": {"u": "0.5 + 0.5*sin(x*x)"},
        "source": {"u": "-mu*u*(u - 1)*(u - 0.5)"}, "parameters": {"mu": [0.1, 5, 300]}, "diffusion": {"u": "3*u^2*(u > 0.3)"},
        "left_values": {"u": "1 - t/4"}, "right_boundary": "fixed")j"},
    {"float64",
     R"j("equation": "shallow-water", "parameters": {"gravity": 1}, "bed": "0.6*sin(x/2) - 0.3*(mod(x, 9) > 3)", "manning": [0, 0.1, 2],
        "initial": {"h": "max(0.2*cos(x*x) - bed, 0)", "u": 0}, "source": {"mass": "0.01*(x < 3)*(t < 0.7) - (h > 0)/10"},
        "left_values": {"q": "t/3"}, "right_boundary": "wall")j"},
    {"float32",
     R"j("equation": "shallow-water", "scheme": "hybrid-weno", "parameters": {"gravity": 1}, "bed": "0.2*sin(x/2) + 0.5*(mod(x, 18) > 2)",
        "manning": [0.1, 2], "initial": {"h": "1 + 0.2*cos(x*x)", "u": 0.5}, "boundary": "periodic")j"},
    {"float64",
     R"j("equation": "euler", "scheme": "hybrid", "area": "(x + 2)^2*(x < 3 ? 0.3 : 1)", "threshold": [0.02, 0.2],
        "initial": {"rho": "1 + 0.2*cos(x*x)", "u": 0, "p": 1}, "source": {"momentum": "-0.1*rho", "energy": "-0.1*momentum"},
        "left_boundary": "wall", "right_values": {"p": "2.5 + t/4"})j"},
    {"float64", R"j("equation": "euler", "scheme": "upwind5", "area": "2 + sin(x/9)", "boundary": "wall",
        "initial": {"rho": "1 + 0.2*cos(x*x)", "u": 0, "p": 1})j"},
    {"float32",
     R"j("equation": "euler", "scheme": "muscl", "fallback": true, "viscosity": [0, 0.1, 9], "boundary": "periodic",
        "initial": {"rho": "1 + 0.5*cos(x*x)", "u": "sin(x)", "p": 1})j"},
    {"float64",
     R"j("flux": {"e": "-m/rho", "m": "-e"}, "let": {"c": "sqrt(1/rho)"}, "speeds": {"slowest": "-c", "fastest": "c"},
        "coefficients": {"rho": "mod(x, 6) < 3 ? 1 : 4"}, "diffusion": {"m": "nu*rho"}, "parameters": {"nu": [0.01, 2]},
        "initial": {"e": "cos(x*x)", "m": 0}, "left_values": {"m": "t - x"}, "scheme": "muscl")j"},
    {"float64",
     R"j("flux": {"u": "v*u*(1 - u)"}, "coefficients": {"v": "mod(x, 6) < 3 ? 1 : 2"}, "scheme": "central-upwind",
        "initial": {"u": "0.5 + 0.4*cos(x*x)"}, "boundary": "periodic", "limiter": ["mc", "minmod"])j"},
    {"float32", R"j("flux": {"e": "m/z", "m": "z*e", "dye": "dye/2"}, "speeds": {"slowest": -1, "fastest": 1},
        "coefficients": {"z": "mod(x, 18) < 2 ? 1 : ratio"}, "parameters": {"ratio": [0.3, 4]},
        "initial": {"e": "cos(x*x)", "m": 0, "dye": 1}, "boundary": "periodic")j"},
    {"float64",
     R"j("equation": "shallow-water", "scheme": "upwind", "parameters": {"gravity": 1}, "bed": "-x/500",
        "manning": [0.01, 1], "initial": {"h": "1 - bed", "u": 0}, "source": {"mass": "0.1*(x < 3)"})j"},
};

void expect_physics_agree(const PhysicsSample& sample, const std::string& precision) {
  // On a GPU the shortest grid leaves threads idle, and the longest has two warps.
  const std::string config = fmt::format(
      R"({{{}, "precision": "{}", "save_fields": true, "cases": [{{"cells": 5, "x_max": 5, "t_end": 2}},
          {{"cells": 37, "x_max": 37, "t_end": 1}}, {{"cells": 515, "x_max": 515, "t_end": 0.2, "lambda": 0.1}}]}})",
      sample.keys, precision);
  const Sets snapshots{"snapshots=[0.03,0.13]"};
  const Table expected = solve_on_reference(config, snapshots);
  for (std::size_t row = 0; row < expected.size(); ++row) {
    ASSERT_EQ(expected.status(row), "ok") << expected.describe(row);
    const double section = std::string_view(sample.keys).find("(x + 2)^2") == std::string_view::npos
                               ? 1
                               : std::pow(expected("cells", row), 2);
    EXPECT_LT(std::abs(expected("mass_defect", row)),
              (precision == "float64" ? 1e-15 : 1e-6) * section * expected("cells", row))
        << expected.describe(row);
  }
  const Table observed = solve(config, snapshots);
  expect_same(observed, expected);
  expect_unobserved(observed, solve(config));
}

class PhysicsAgreement : public testing::TestWithParam<std::size_t> {};

TEST_P(PhysicsAgreement, AtEverySize) {
  const PhysicsSample& sample = physics_samples[GetParam()];
  expect_physics_agree(sample, sample.precision);
  if (tests_every_kernel())
    expect_physics_agree(sample, sample.precision == std::string("float64") ? "float32" : "float64");
}

INSTANTIATE_TEST_SUITE_P(, PhysicsAgreement, testing::Range<std::size_t>(0, physics_samples.size()));

TEST(MhdAgreement, HoldsForHlldAndTheHybrid) {
  const char* config = R"({"problem": ["brio-wu", "ryu-jones"], "t_end": 0.02, "save_fields": true, "cases": [
      {"scheme": "muscl", "cells": 20, "boundary": "wall"}, {"scheme": "muscl", "cells": 90},
      {"precision": "float32", "cells": 900, "t_end": 0.001}]})";
  const Table expected = solve_on_reference(config);
  for (std::size_t row = 0; row < expected.size(); ++row)
    ASSERT_EQ(expected.status(row), "ok") << expected.describe(row);
  expect_same(solve(config), expected);
}

}  // namespace
}  // namespace shocksweep::test
