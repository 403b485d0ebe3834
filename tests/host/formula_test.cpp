// The point formulas against their definitions. All back ends share them, so agreement proves nothing here.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "shocksweep/equations/registry.hpp"
#include "shocksweep/schemes/limiters.hpp"
#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

struct LimiterDefinition {
  const char* name;
  Limiter limiter;
  double (*phi)(double r);
};

/// As functions of the ratio of slopes (Sweby 1984).
constexpr std::array limiter_definitions{
    LimiterDefinition{"minmod", Limiter::minmod, [](double r) { return std::clamp(r, 0.0, 1.0); }},
    LimiterDefinition{"van-leer", Limiter::van_leer,
                      [](double r) { return (r + std::abs(r)) / (1 + std::abs(r)); }},
    LimiterDefinition{"superbee", Limiter::superbee,
                      [](double r) { return std::max({0.0, std::min(2 * r, 1.0), std::min(r, 2.0)}); }},
    LimiterDefinition{"mc", Limiter::mc,
                      [](double r) { return std::max(0.0, std::min({2 * r, (1 + r) / 2, 2.0})); }},
};

TEST(Limiters, AreTheirFormulas) {
  using Slope = StateOf<double, 1>;
  for (const auto& [name, limiter, phi] : limiter_definitions) {
    for (const double r : {-3.0, -1.0, -0.2, 0.0, 0.1, 0.3, 0.4, 0.7, 1.0, 1.5, 2.5, 3.5, 40.0}) {
      for (const double b : {-2.0, 0.25})
        EXPECT_NEAR(limited_slope(limiter, Slope{{r * b}}, Slope{{b}})[0], phi(r) * b, 1e-15)
            << name << " at " << r;
    }
    EXPECT_EQ(limited_slope(limiter, Slope{{1}}, Slope{{0}})[0], 0) << name;
  }
}

// For advection, MUSCL-Hancock is Sweby's flux-limited scheme. This also ties each name to its formula.
TEST(Limiters, GiveSwebysSchemeByName) {
  const std::vector<double> u{0, 0.1, 1, 1.4, 2, 2.1, 4, 3, 2.7, 0.5, -1, -0.6};
  const int n = static_cast<int>(u.size());
  constexpr double c = 0.4;
  for (const LimiterDefinition& definition : limiter_definitions) {
    const Table table =
        solve(Config{.text = R"({"equation": "advection", "boundary": "periodic", "scheme": "muscl",
                                                 "x_max": 12, "lambda": 0.4, "t_end": 0.4, "save_fields": true})",
                     .sets = {fmt::format("limiter={}", definition.name)},
                     .profiles = {u.size(), {{"u", u}}}});
    const auto at = [&](int j) { return u[(j + n) % n]; };
    const auto flux = [&](int j) {
      const double rise = at(j + 1) - at(j);
      return at(j) + 0.5 * (1 - c) * definition.phi((at(j) - at(j - 1)) / rise) * rise;
    };
    for (int j = 0; j < n; ++j)
      EXPECT_NEAR(table.array("fields.u")[j], at(j) - c * (flux(j) - flux(j - 1)), 1e-14)
          << definition.name << " at " << j;
  }
}

template <class State, class Function>
State central_difference(const Function& function, const State& at, const State& direction) {
  constexpr double h = 1e-6;
  return (0.5 / h) * (function(at + h * direction) - function(at - h * direction));
}

template <class Equation>
void expect_jacobians_of_flux() {
  using State = typename Equation::State;
  const EquationDescription description = Equation::describe();
  Numbers parameters;
  for (const Parameter& parameter : description.parameters)
    parameters.push_back(1.3 * parameter.default_value);
  if (description.variables.empty()) parameters = {1, 2, 0, 3, 0, -1, 4, 1, 0, 0, 2, 5, 0, 0, 0, -3};
  const Numbers constants = Equation::constants(parameters);
  const Equation equation(constants.data());
  for (int sample = 0; sample < 20; ++sample) {
    State w{};
    for (int k = 0; k < Equation::variable_count; ++k)
      w[k] = (k == 1 ? 0 : 0.6) + 0.5 * std::sin(1.7 * sample + 2.3 * k * sample + k);
    const State u = equation.conserved(w);
    for (int column = 0; column < Equation::variable_count; ++column) {
      State d{};
      d[column] = 1;
      const auto flux = [&](const State& state) { return equation.flux(state); };
      const State change = central_difference(flux, u, d);
      // In primitive variables: (dw/du) (df/dw) d.
      const State primitive_change = central_difference(
          [&](const State& state) { return equation.primitive(state); }, u,
          central_difference([&](const State& state) { return flux(equation.conserved(state)); }, w, d));
      for (int k = 0; k < Equation::variable_count; ++k) {
        EXPECT_NEAR(equation.jacobian_times(u, d)[k], change[k], 1e-6)
            << description.name << ", row " << k << ", column " << column;
        EXPECT_NEAR(equation.primitive_jacobian_times(w, d)[k], primitive_change[k], 1e-6)
            << description.name << ", row " << k << ", column " << column;
      }
    }
  }
}

template <class... Equation>
void expect_all_jacobians(TypeList<Equation...> /*equations*/) {
  (expect_jacobians_of_flux<Equation>(), ...);
}

TEST(Jacobians, AreTheDifferencesOfEveryFlux) { expect_all_jacobians(Equations<double>{}); }

}  // namespace
}  // namespace shocksweep::test
