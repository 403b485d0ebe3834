#include "engine/cpu/cpu_backend.hpp"

#include "base/util/fail.hpp"
#include "engine/backend/balance.hpp"
#include "engine/cpu/cases_in_lanes.hpp"
#include "engine/cpu/segments_in_lanes.hpp"
#include "engine/cpu/simd_target.hpp"
#include "engine/jit/host_kernels.hpp"
#include "engine/reference/reference_backend.hpp"

namespace shocksweep {
namespace {

/// A grid this long, once for each lane, would fall out of the cache.
bool is_long(const KernelKey& kernel, int lanes) { return kernel.layout.extent.points >= 1024 * lanes; }

const void* find_lane_kernels(const KernelKey& kernel) {
  if (!uses_prebuilt_kernels()) return nullptr;
  return prebuilt_lane_kernels(kernel.equation->source.registry_index, kernel.scheme->source.registry_index,
                               kernel.precision == Precision::float64);
}

class CpuBackend final : public Backend {
 public:
  [[nodiscard]] BatchSize batch_size(const KernelKey& kernel) const override {
    const int lanes = simd_lanes(kernel.precision);
    return {4e7, is_long(kernel, lanes) && kernel.scheme->physics == nullptr ? 1 : lanes};
  }

  std::string code_to_compile(const KernelKey& kernel) override { return kernels_.code_to_compile(kernel); }

  std::string load(const KernelKey& kernel) override {
    return vector_kernels(kernel) != nullptr
               ? ""
               : "plain loops take the place of SIMD, with the same results but many times slower: " +
                     obstacle_;
  }

  void run(const Batch& batch) override {
    const void* kernels = vector_kernels(batch.kernel());
    if (kernels == nullptr) {
      plain_loops_->run(batch);
    } else if (batch.kernel().scheme->physics != nullptr) {
      solve_balance_on_host(batch, kernels, measurer_);
    } else if (batch.kernel().precision == Precision::float64) {
      run_with(*static_cast<const LaneKernels<double>*>(kernels), batch);
    } else {
      run_with(*static_cast<const LaneKernels<float>*>(kernels), batch);
    }
  }

 private:
  /// Null if they cannot be compiled, and plain loops need not be.
  const void* vector_kernels(const KernelKey& kernel) {
    if (!obstacle_.empty() && kernel.is_in_registries()) return find_lane_kernels(kernel);
    try {
      return kernels_.get(kernel);
    } catch (const Interrupted&) {
      throw;
    } catch (const std::runtime_error& error) {
      if (!kernel.is_in_registries() && reference_module(kernel).shipped_file().empty()) throw;
      obstacle_ = error.what();
      return find_lane_kernels(kernel);
    }
  }

  template <class Real>
  void run_with(const LaneKernels<Real>& kernels, const Batch& batch) {
    const int lanes = kernels.lanes;
    if (lanes != simd_lanes(batch.kernel().precision))
      fault("{} was compiled for another SIMD target", kernel_title(batch.kernel()));
    const bool too_few_cases =
        2 * std::ssize(batch.cases) <= lanes && batch.kernel().layout.extent.points >= 32 * lanes;
    if (lanes > 1 && (too_few_cases || is_long(batch.kernel(), lanes))) {
      SegmentsInLanes<Real> segments(batch.kernel(), kernels);
      for (Case* job : batch.cases) run_in_segments(*job, segments, batch);
    } else {
      CasesInLanes<Real>(batch, measurer_, kernels).run();
    }
  }

  template <class Real>
  void run_in_segments(Case& job, SegmentsInLanes<Real>& grid, const Batch& batch) {
    const Layout& layout = job.kernel.layout;
    CaseRun run(job, job.first_clock<Real>(), grid, batch.request, measurer_);
    StepPlan<Real> planned{run.clock.template step<Real>(layout, nowhere), true};
    grid.load(job.problem->start<Real>(), planned.step, job.counts_switch || job.kernel.scheme->falls_back);
    constexpr std::int64_t updates_between_reports = 1 << 16;
    std::int64_t updates = 0;
    do {
      const Leg leg = run.leg();
      CaseControl<Real> control{run.clock, planned, layout, leg};
      march<InPlaceStep<SegmentsInLanes<Real>>>(grid, control, [&] {
        updates += layout.extent.points;
        if (updates > updates_between_reports) batch.monitor.report(std::exchange(updates, 0));
        return true;
      });
    } while (run.end_leg());
    batch.monitor.report(updates);
  }

  HostKernels kernels_{find_lane_kernels, lane_module};
  std::string obstacle_;  ///< Why a built-in kernel could not be compiled.
  std::unique_ptr<Backend> plain_loops_ = make_reference_backend();
  Measurer measurer_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend() { return std::make_unique<CpuBackend>(); }

bool has_vector_kernels(std::span<const KernelKey> kernels) {
  const auto is_ready = [](const KernelKey& kernel) {
    return find_lane_kernels(kernel) != nullptr || !lane_module(kernel).shipped_file().empty();
  };
  return std::ranges::all_of(kernels, is_ready) || !find_host_compiler().empty();
}

}  // namespace shocksweep
