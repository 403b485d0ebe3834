// Expressions mean what their writer means.
#include "expression/expression.hpp"

#include <gmock/gmock.h>

#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

double value_at(const std::string& text, double x) {
  return Expression("key", text).evaluate({{"x", x}, {"d1", 7}});
}

TEST(Expressions, ChainComparisons) {
  EXPECT_THAT(solve(fault_config("chained-comparison")).array("fields.u"),
              testing::ElementsAre(0, 1, 1, 0, 0));
  for (const double x : {0.1, 0.4, 0.9}) {
    const double inside = x == 0.4 ? 1 : 0;
    for (const char* text : {"0.6 > x >= 0.2", "0 < 0.2 <= x < 0.3 + 0.3 < 1", "0.2 < x < 0.6 ? 1 : 0",
                             "x < 0 || 0.2 < x < 0.6 && 1", "where(0.2 < abs(-x) < min(0.6, 1), 1, 0)",
                             "2*(0.2<x<0.6)/2", "x > 1 ? 5 : 0.2 < x < 0.6", "0.4 == x == 0.4"})
      EXPECT_EQ(value_at(text, x), inside) << text << " at " << x;
    EXPECT_EQ(value_at("(0.2 < x) < 0.6", x), x < 0.2 ? 1 : 0);
    EXPECT_EQ(value_at("x < 0.2 == 0", x), x < 0.2 ? 0 : 1);
  }
}

TEST(Expressions, ReadCommonSpellings) {
  const std::vector<std::pair<const char*, double>> table{{"rint(2.5)", 2},
                                                          {"rint(-3.5)", -4},
                                                          {"rint(0.49999999999999994)", 0},
                                                          {"sin (x)", std::sin(2.0)},
                                                          {"max \t(1, x)", 2},
                                                          {"1.0D-3", 0.001},
                                                          {"x*2.d0 + .5d+1", 9},
                                                          {"d1*1d1", 70},
                                                          {"1e-3 + 1E+1", 10.001},
                                                          {"-x^2", -4},
                                                          {"-x**2", -4},
                                                          {"2^3^x", 512},
                                                          {"x^-1", 0.5},
                                                          {"3 \u2212 x", 1},
                                                          {"1 - -x", 3},
                                                          {"log(exp(x))", 2},
                                                          {"mod(-1, 3)", 2},
                                                          {"asinh(-1e9)", -std::log(2e9)},
                                                          {"atanh(1e-20)", 1e-20},
                                                          {"log2(8)", 3}};
  for (const auto& [text, value] : table) EXPECT_DOUBLE_EQ(value_at(text, 2), value) << text;
}

TEST(Expressions, RefuseWhatIsAmbiguousOrWrong) {
  for (const char* text : {"0 < x == 1 < 2", "1 != x != 2", "1 000", "2 x", "x < = 1", "x * * 2", "x & & 1",
                           "(x", "x)", "x < < 1", "0 < x <", ""})
    EXPECT_THROW(Expression("key", text), InputError) << text;
}

}  // namespace
}  // namespace shocksweep::test
