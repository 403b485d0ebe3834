// Log-uniform and discrete draws, and random Fourier series.
#include <gmock/gmock.h>

#include <algorithm>
#include <complex>
#include <numbers>

#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

using testing::HasSubstr;

constexpr const char* still = R"({"initial": {"u": "a"}, "t_end": 0, "cells": 4, "samples": 4000})";

TEST(Draws, LogUniformFillsEachDecadeAlike) {
  const Table table = solve(still, {R"(parameters.a={"uniform": [0.001, 10], "scale": "log"})"});
  for (const double low : {0.001, 0.01, 0.1, 1.0}) {
    const auto count = std::ranges::count_if(table.results["parameters.a"],
                                             [&](double a) { return a >= low && a < 10 * low; });
    EXPECT_NEAR(static_cast<double>(count), 1000, 110) << low;  // Four deviations.
  }
}

TEST(Draws, AChoiceTakesNumbersAndNamesIndependently) {
  const Table table = solve(still, {R"(parameters.a={"choice": [1, 5]})", R"(cells={"choice": [4, 8]})",
                                    R"(scheme={"choice": ["upwind", "hybrid"]})", "theta=0.3"});
  std::map<std::tuple<double, double, std::string>, int> counts;
  for (std::size_t row = 0; row < table.size(); ++row)
    ++counts[{table("parameters.a", row), table("cells", row), table.label("scheme", row)}];
  EXPECT_EQ(counts.size(), 8U);
  for (const auto& [values, count] : counts) EXPECT_NEAR(count, 500, 85);
}

TEST(Draws, EveryChoiceIsCheckedBeforeALargeSweep) {
  std::string names = R"j("sqrt(-a)")j";
  for (int i = 0; i < 900; ++i) names += ", \"a\"";
  EXPECT_THAT(refusal(still, {"parameters.a=1", "samples=1e9", "initial.u={\"choice\": [" + names + "]}"}),
              HasSubstr("not a finite number"));
}

TEST(Draws, MistakesAreNamed) {
  EXPECT_THAT(refusal(still, {R"(parameters.a={"uniform": [0, 1], "scale": "log"})"}),
              HasSubstr("ends of one sign"));
  EXPECT_THAT(refusal(still, {R"(parameters.a={"normal": [0, 1], "scale": "log"})"}),
              HasSubstr("nothing can stand beside"));
  EXPECT_THAT(refusal(still, {R"(parameters.a={"choice": []})"}), HasSubstr("empty list"));
  EXPECT_THAT(refusal(still, {R"(parameters.a={"choice": 3})"}), HasSubstr("a choice is"));
}

constexpr const char* random_waves =
    R"({"fourier": {"fields": ["f"]}, "initial": {"u": "f"}, "x_min": -1, "x_max": 2,
    "boundary": "periodic", "t_end": 0, "cells": 32, "samples": 1000, "save_fields": true})";

/// By a discrete Fourier transform.
double amplitude_of(const std::vector<double>& u, int mode) {
  std::complex<double> sum = 0;
  const auto points = static_cast<double>(u.size());
  for (std::size_t j = 0; j < u.size(); ++j)
    sum += u[j] * std::polar(2 / points, 2 * std::numbers::pi * mode * static_cast<double>(j) / points);
  return std::abs(sum);
}

double mean_power(const Table& table, int mode) {
  double sum = 0;
  for (std::size_t row = 0; row < table.size(); ++row)
    sum += std::pow(amplitude_of(table.array("fields.u", row), mode), 2);
  return sum / static_cast<double>(table.size());
}

TEST(FourierSeries, HasTheStatedSpectrum) {
  const Table normal = solve(random_waves, {"fourier.modes=3", "fourier.decay=1.5"});
  for (const int mode : {1, 2, 3}) EXPECT_NEAR(mean_power(normal, mode) * std::pow(mode, 3), 2, 0.25) << mode;
  for (const int mode : {0, 4, 7}) EXPECT_LT(mean_power(normal, mode), 1e-25) << mode;
  // Two terms, each on this mode with a chance of 1/4, and with a mean square amplitude of 1/3.
  const Table sparse = solve(random_waves, {"fourier.terms=2"});
  for (const int mode : {1, 4}) EXPECT_NEAR(mean_power(sparse, mode), 1.0 / 6, 0.04) << mode;
}

TEST(FourierSeries, CanBeNormalized) {
  const Table table = solve(random_waves, {"samples=1", "fourier.normalize=rms,sum"});
  double squares = 0;
  for (const double u : table.array("fields.u", 0)) squares += u * u / 32;
  EXPECT_NEAR(squares, 1, 1e-13);
  double amplitudes = 0;
  for (const int mode : {1, 2, 3, 4}) amplitudes += amplitude_of(table.array("fields.u", 1), mode);
  EXPECT_NEAR(amplitudes, 1, 1e-13);
}

TEST(FourierSeries, DependsOnItsNameSeedAndDrawAndNotOnTheGrid) {
  const auto first_value = [](const Sets& sets, std::size_t row = 0, std::size_t point = 0) {
    return solve(random_waves, sets).array("fields.u", row)[point];
  };
  const double third = first_value({"samples=3"}, 2);
  EXPECT_EQ(first_value({"samples=null", "fourier.draw=2"}), third);
  EXPECT_NEAR(first_value({"samples=3", "cells=96"}, 2, 1), third, 1e-14);
  EXPECT_NE(first_value({"samples=3", "seed=1"}, 2), third);
  EXPECT_NE(first_value({"samples=3", "fourier.fields=g", "initial.u=g"}, 2), third);
}

TEST(FourierSeries, MistakesAreNamed) {
  EXPECT_THAT(refusal(random_waves, {"samples=null"}), HasSubstr("\"samples\" must say"));
  EXPECT_THAT(refusal(random_waves, {"initial.u=x"}), HasSubstr("no case of this sweep uses \"fourier"));
  EXPECT_THAT(refusal(random_waves, {"fourier.fields=x"}), HasSubstr("another meaning"));
  EXPECT_THAT(solve(random_waves, {"samples=1", "fourier.modes=16"}).warnings,
              testing::Contains(HasSubstr("needs more than 32 cells")));
}

}  // namespace
}  // namespace shocksweep::test
