// Warnings of physics that the method cannot get right, each beside a case that needs none.
#include <gmock/gmock.h>

#include "support/solve.hpp"

namespace shocksweep::test {
namespace {

auto has_warning_of(const std::string& words) { return testing::Contains(testing::HasSubstr(words)); }

// u' = rate + a pulse of unit area at t = 1. The spacing of float32 at 1 is 1.2e-7.
constexpr const char* fed_in_float32 =
    R"j({"equation": "advection", "initial": {"u": 1}, "boundary": "periodic", "cells": 50, "t_end": 2, "probe": 0.5,
    "source": {"u": "rate + (t > 1)*(t < 1 + width)*area/width"}, "parameters": {"rate": 0, "area": 1, "width": 0.25},
    "scheme": "upwind", "precision": "float32"})j";

TEST(PhysicsWarnings, Float32LosesAPulseNearTheRoundingOfT) {
  const Table wide = solve(fed_in_float32);
  EXPECT_NEAR(wide("probe_value"), 2, 1e-4);
  EXPECT_THAT(wide.warnings, testing::IsEmpty());
  EXPECT_THAT(solve(fed_in_float32, {"parameters.width=2e-7"}).warnings,
              has_warning_of("hardly longer than the rounding of t"));
}

TEST(PhysicsWarnings, Float32LosesASlowSource) {
  const Table fast = solve(fed_in_float32, {"parameters.area=0", "parameters.rate=0.1"});
  EXPECT_NEAR(fast("probe_value"), 1.2, 1e-4);
  EXPECT_THAT(fast.warnings, testing::IsEmpty());
  EXPECT_THAT(solve(fed_in_float32, {"parameters.area=0", "parameters.rate=1e-5"}).warnings,
              has_warning_of("a step of the source changes its variable by only"));
}

// Where two streams meet, u_t + (a u)_x = 0 piles their mass up in a point.
TEST(PhysicsWarnings, StreamsThatMeetHaveNoBoundedSolution) {
  const char* const config =
      R"({"flux": {"u": "a*u"}, "coefficients": {"a": "x < 0.5 ? 1 : right"}, "initial": {"u": 1}, "cells": 20,
      "t_end": 0.1, "scheme": "upwind"})";
  EXPECT_THAT(solve(config, {"parameters.right=-1"}).warnings,
              has_warning_of("jump, at x = 0.5, the flux rises on one side"));
  EXPECT_THAT(solve(config, {"parameters.right=2"}).warnings, testing::IsEmpty());
}

// u^3 is convex above 0, where the data lie, until the sink takes a part of them below it.
TEST(PhysicsWarnings, ASourceCanLeadPastAnInflection) {
  const char* const config =
      R"j({"flux": {"u": "u^3"}, "source": {"u": "-sink"}, "initial": {"u": "1 + 0.5*sin(2*pi*x)"}, "boundary": "periodic",
      "cells": 20, "t_end": 0.1, "scheme": "lax-wendroff"})j";
  EXPECT_THAT(solve(config, {"parameters.sink=12"}).warnings, has_warning_of("at which a wave can split"));
  EXPECT_THAT(solve(config, {"parameters.sink=1"}).warnings, testing::Not(has_warning_of("can split")));
}

}  // namespace
}  // namespace shocksweep::test
