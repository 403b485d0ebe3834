#include "cpu/cpu_backend.hpp"

#include <hwy/targets.h>

#include "cpu/cases_in_lanes.hpp"
#include "cpu/segments_in_lanes.hpp"

namespace shocksweep {
namespace {

int lanes_of(const KernelKey& kernel) {
  return kernel.precision == Precision::float64 ? lane_kernels<double>(kernel.equation, kernel.scheme).lanes
                                                : lane_kernels<float>(kernel.equation, kernel.scheme).lanes;
}

/// A grid this long, once for each lane, would fall out of the cache.
bool is_long(const KernelKey& kernel, int lanes) { return kernel.layout.extent.points >= 1024 * lanes; }

class CpuBackend final : public Backend {
 public:
  [[nodiscard]] BatchSize batch_size(const KernelKey& kernel) const override {
    const int lanes = lanes_of(kernel);
    return {4e7, is_long(kernel, lanes) ? 1 : lanes};
  }

  void run(const Batch& batch) override {
    if (batch.kernel().precision == Precision::float64) {
      run_in<double>(batch);
    } else {
      run_in<float>(batch);
    }
  }

 private:
  template <class Real>
  void run_in(const Batch& batch) {
    const int lanes = lanes_of(batch.kernel());
    const bool too_few_cases =
        2 * std::ssize(batch.cases) <= lanes && batch.kernel().layout.extent.points >= 32 * lanes;
    if (lanes > 1 && (too_few_cases || is_long(batch.kernel(), lanes))) {
      SegmentsInLanes<Real> segments(batch, measurer_, lanes);
      for (Case* job : batch.cases) segments.run(*job);
    } else {
      CasesInLanes<Real>(batch, measurer_).run();
    }
  }

  Measurer measurer_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend() { return std::make_unique<CpuBackend>(); }

std::string simd_target_name() {
  const auto targets = hwy::SupportedTargets() & HWY_TARGETS;
  const auto best = targets & -targets;
  return best == HWY_AVX3 ? "AVX-512" : hwy::TargetName(best);
}

}  // namespace shocksweep
