// Files and formulas of unusual kinds.
#include "input/config/json.hpp"
#include "support/input_file.hpp"

namespace shocksweep::test {
namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

TEST_F(InputFile, HalfACharacterOfUtf16IsLocated) {
  EXPECT_THAT([&] { return run_profile(std::string("\xff\xfeu\0\n\0001", 7)); },
              refuses_with("looks like UTF-16LE text, but is broken at byte 6"));
}

TEST_F(InputFile, AClawpackFrameNeedsItsGrid) {
  EXPECT_THAT([&] { return run_profile("1 grid_number\n1 AMR_level\n2 mx\n0.0 xlow\n\n1.0\n2.0\n"); },
              refuses_with(R"(a positive "dx")"));
}

TEST_F(InputFile, AnEmptyLastRowIsNoPoint) {
  const Table table = run_profile("u,v\n4,1\n3,2\n2,1\n1,1\n,\n");
  EXPECT_THAT(table.array("fields.u"), ElementsAre(4, 3, 2, 1));
  EXPECT_THAT(table.notes, Contains(HasSubstr("the empty row is not counted")));
}

TEST_F(InputFile, AReferenceOfAnotherDomainIsWarnedOf) {
  const std::string config =
      R"({"initial": {"u": 1}, "t_end": 0.1, "cells": 10, "reference": {"file": "known.csv"}})";
  write("known.csv", "x,u\n0,1\n0.4,1\n0.7,1\n");
  EXPECT_THAT(run_file(config).warnings, Contains(HasSubstr("its end values are repeated")));
  write("known.csv", "x,u\n0,1\n1,1\n2,1\n");
  EXPECT_THAT(run_file(config).warnings, Contains(HasSubstr("the rest is dropped")));
  write("known.csv", "x,u\n0,1\n0.5,1\n1,1\n");
  EXPECT_THAT(run_file(config).warnings, testing::IsEmpty());
}

TEST_F(InputFile, CoefficientsNeedOneColumnEach) {
  const auto with_table = [&](const std::string& csv, const std::string& more) {
    write("medium.csv", csv);
    return run_file(
        R"({"flux": {"u": "a*u"}, "initial": {"u": 1}, "t_end": 0.1, "coefficients": {"file": "medium.csv")" +
        more + "}}");
  };
  EXPECT_THAT([&] { return with_table("x,a\n0,1\n1,2\n", R"(, "a": "x")"); },
              refuses_with("is also a column of"));
  EXPECT_THAT([&] { return with_table("x,a,a\n0,1,3\n1,2,4\n", ""); }, refuses_with("is repeated"));
  EXPECT_THAT([&] { return with_table("x,wave speed\n0,1\n1,2\n", ""); },
              refuses_with(R"(name them in "coefficients.columns")"));
}

TEST(ProfilesInMemory, MustBeWholeAndAsManyForEachVariable) {
  Config config{R"({"equation": "shallow-water", "t_end": 0})"};
  config.profiles = {3, {{"h", {1, 1, 1}}, {"u", {0, 0, 0, 0, 0, 0}}}};
  EXPECT_THAT([&] { solve(config); }, refuses_with(R"("initial.u": all variables need the same number)"));
  config.profiles = {3, {{"h", {1, 1, 1, 1}}, {"u", {0, 0, 0, 0}}}};
  EXPECT_THAT([&] { solve(config); }, refuses_with(R"("initial.h": all variables need the same number)"));
}

// The cap has no literal in C++, and must not change the flux.
TEST(RareFormulas, APrimitiveMayBeAReciprocalAndAConstantInfinite) {
  const Table table = solve(
      R"j({"flux": {"m": "min(rho, 1/0)", "v": "-m"}, "let": {"rho": "1/v"}, "primitive": ["m", "rho"],
      "speeds": {"slowest": "-rho", "fastest": "rho"}, "initial": {"m": 0, "rho": "2 + 4*x"}, "cells": 4,
      "scheme": "lax-friedrichs", "lambda": 0.1, "t_end": [0, 0.025], "save_fields": true})j");
  EXPECT_THAT(table.array("fields.v"), Pointwise(DoubleNear(1e-15), {1 / 2.5, 1 / 3.5, 1 / 4.5, 1 / 5.5}));
  // One step of m_j = -lambda/2 (rho_{j+1} - rho_{j-1}).
  EXPECT_NEAR(table.array("fields.m", 1)[1], -0.1, 1e-14);
}

// For u_t + a u_x = -k u, a step that is multiplied by exp(-k dt) keeps its order.
TEST(RareFormulas, AStencilThatIsNoPolynomialInTheStepHasAnOrder) {
  const auto order_of = [](const std::string& weights) {
    return analyse(R"j({"scheme": "stencil", "courant": 0.5, "parameters": {"k_dt": 2},
        "stencil": {"decay": "k_dt", "next": {"0": "exp(k_dt)"}, "current": )j" +
                   weights + "}}")("order");
  };
  EXPECT_EQ(order_of(R"({"-1": "c", "0": "1 - c"})"), 1);
  EXPECT_EQ(order_of(R"j({"-1": "c*(c + 1)/2", "0": "1 - c^2", "1": "c*(c - 1)/2"})j"), 2);
}

// Only a >= 0.999 is allowed, which few first guesses are: the branch that is taken must lead the rest there.
TEST(RareFormulas, AConstraintMayChooseBetweenConditions) {
  const Results found = tune({R"({"initial": {"u": "a"}, "t_end": 0, "cells": 4, "probe": 0.5, "budget": 600,
      "parameters": {"a": {"search": [0, 1]}}, "minimize": "probe_value",
      "subject_to": "probe_value > 0.5 ? probe_value >= 0.999 : probe_value > 2"})"},
                             {.backend = "cpu"});
  EXPECT_NEAR(Json::parse(found.overview)["tuned"][0]["parameters.a"].get<double>(), 0.999, 1e-4);
}

}  // namespace
}  // namespace shocksweep::test
