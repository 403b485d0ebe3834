#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace shocksweep::test {

/// Calls `check` with each SIMD target of this machine as the only one.
template <class Check>
void on_every_target(const Check& check) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace shocksweep::test
