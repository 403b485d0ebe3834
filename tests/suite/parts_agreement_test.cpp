// Schemes that are put together from parts, on the back end under test against `reference`.
#include <algorithm>

#include "study/run/run_study.hpp"
#include "support/own_equations.hpp"
#include "support/residence.hpp"
#include "support/solve.hpp"
#include "support/variants.hpp"

namespace shocksweep::test {
namespace {

/// CI runs each on one equation in one precision; together they hold every part.
struct Combination {
  const char* keys;
  const char* equation;
  const char* precision;
};

const std::vector<Combination> combinations{
    {R"("scheme": "weno5-z")", "euler", "float32"},
    {R"("scheme": "hybrid-weno", "fallback": true)", "shallow-water", "float64"},
    {R"("scheme": "weno5", "integrator": "rk4")", "buckley-leverett", "float32"},
    {R"("scheme": "teno5", "integrator": "ssp-rk104")", "advection", "float64"},
    {R"("basic": "central6", "partner": "mp5", "switch": "max-gradient", "integrator": "euler")", "traffic",
     "float32"},
    {R"("scheme": "upwind5", "integrator": "ssp-rk2")", "linear-system", "float32"},
    {R"("scheme": "muscl", "riemann_solver": "roe", "fallback": true)", "euler", "float64"},
    {R"j("scheme": "central-upwind", "limiter": "max(0, min(2*r, (k + r)/(k + 1), 2))", "parameters.k": 2)j",
     "burgers", "float64"},
    {R"j("partner": "rusanov", "indicator": "abs(s[2] - s[-1])/dx")j", "burgers", "float32"},
    {R"j("face_flux": "flux((u[0] + u[1])/2) - lambda^2*jacobian(f[1] - f[0]) - k*speed*abs(s[2] - s[-1])*(u[1] - u[0])",
        "parameters.k": 0.3, "integrator": "ssp-rk2")j",
     "own", "float64"},
};

/// With a fallback, the data have patches that are all but empty.
SampleEquation sample_for(const std::string& name, bool falls_back) {
  const bool is_gas = name == "euler" || name == "own";
  SampleEquation sample =
      *std::ranges::find(sample_equations(), is_gas ? "euler" : name, &SampleEquation::name);
  if (falls_back && is_gas) {
    sample.keys =
        R"j("initial": {"rho": "mod(x, 23) < 9 ? 1 : 1e-5*(2 + sin(x))", "u": "cos(x)", "p": "1e-6*(2 + sin(x*x))"})j";
  } else if (falls_back && name == "shallow-water") {
    sample.keys =
        R"j("parameters.gravity": 1, "initial": {"h": "(mod(x, 23) < 9)*(1 + 0.2*sin(x))", "u": "0.5*cos(x)"})j";
  }
  return sample;
}

std::string parts_config(const std::string& equation, const SampleEquation& sample, const Combination& scheme,
                         const std::string& precision, const Names& grids) {
  return fmt::format(
      R"({{{}, {}, {}, "precision": "{}", "cases": [{{{}}}], "lambda": 0.25, "t_end": 0.4, "save_fields": true}})",
      equation == "own" ? own_euler : fmt::format(R"("equation": "{}")", equation), sample.keys, scheme.keys,
      precision, join(grids, "}, {"));
}

void expect_parts_agree(const Combination& scheme, const std::string& equation,
                        const std::string& precision) {
  SCOPED_TRACE(fmt::format("{} for {} in {}", scheme.keys, equation, precision));
  const bool falls_back = std::string_view(scheme.keys).find("fallback") != std::string_view::npos;
  const SampleEquation sample = sample_for(equation, falls_back);
  const RunStudy study(Config{parts_config(equation, sample, scheme, precision, {grid_row(sample, 9, 0)})});
  const KernelKey& kernel = study.kernels()[0];
  const int variables = kernel.equation->variable_count;
  const gpu::GridShape shape{0, kernel.layout.ghosts, variables, variables * kernel.scheme->fields,
                             precision == "float64" ? 8 : 4};
  const int in_registers = last_size_in(gpu::Residence::registers, shape);
  const int in_shared = last_size_in(gpu::Residence::shared, shape);
  // On the CPU, the small grids are cases in lanes, and the large ones segments in lanes.
  Names grids;
  for (std::size_t ends = 0; ends < (sample.has_walls ? 5 : 3); ++ends) {
    for (const int points : {4, in_registers, in_registers + 1, in_shared + 1})
      grids.push_back(grid_row(sample, points, ends));
  }
  grids.push_back(grid_row(sample, in_shared, 0));
  const std::string config = parts_config(equation, sample, scheme, precision, grids);
  const Table expected = solve_on_reference(config);
  for (std::size_t row = 0; row < expected.size(); ++row) {
    ASSERT_EQ(expected.status(row), "ok") << expected.describe(row);
    // On the long grids, the figure's own sums round by more than the steps do.
    if (expected("cells", row) > in_registers + 1) continue;
    const double rounding = (precision == "float64" ? 1e-15 : 1e-6) * expected("cells", row);
    EXPECT_LT(std::abs(expected("mass_defect", row)), 4 * rounding) << expected.describe(row);
  }
  if (falls_back && equation == scheme.equation) {
    EXPECT_GT(expected("fallback_faces", expected.size() - 1), 0);
  }
  expect_same(solve(config), expected);
}

class PartsAgreement : public testing::TestWithParam<std::size_t> {};

TEST_P(PartsAgreement, AtEveryEndAndSize) {
  const Combination& scheme = combinations[GetParam()];
  if (!tests_every_kernel()) return expect_parts_agree(scheme, scheme.equation, scheme.precision);
  for (const char* precision : {"float64", "float32"}) {
    for (const SampleEquation& equation : sample_equations())
      expect_parts_agree(scheme, equation.name, precision);
    if (std::string_view(scheme.keys).find("roe") == std::string_view::npos)
      expect_parts_agree(scheme, "own", precision);
  }
}

INSTANTIATE_TEST_SUITE_P(, PartsAgreement, testing::Range<std::size_t>(0, combinations.size()));

// Lanes end at different times, skip the constant ends between stages, and are filled again.
TEST(PartsInBatches, AgreementHoldsOverManySteps) {
  for (
      const char* config :
      {R"({"problem": "sod", "scheme": "weno5-z", "precision": "float32", "integrator": ["ssp-rk3", "ssp-rk104"],
            "t_end": [0.02, 0.03, 0.05], "boundary": ["fixed", "wall"], "snapshots": [0.01]})",
       R"({"problem": "dam-break", "riemann": {"right": {"h": 0}}, "scheme": "hybrid-weno", "fallback": true, "t_end": 2,
            "threshold": [0.002, 0.1, 0.3], "theta": [0.5, 1], "boundary": "periodic"})"}) {
    const Sets sets{"cells=70", "save_fields=true"};
    expect_same(solve(config, sets), solve_on_reference(config, sets));
  }
}

}  // namespace
}  // namespace shocksweep::test
