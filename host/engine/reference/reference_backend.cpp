#include "engine/reference/reference_backend.hpp"

#include "engine/backend/balance.hpp"
#include "engine/backend/legs.hpp"
#include "engine/jit/host_kernels.hpp"
#include "engine/reference/reference_kernels.hpp"

namespace shocksweep {
namespace {

template <class Real>
class ReferenceGrid {
 public:
  ReferenceGrid(const Case& job, const void* kernels)
      : layout_(job.kernel.layout),
        start_(job.problem->start<Real>()),
        kernels_(*static_cast<const ReferenceKernels<Real>*>(kernels)),
        variable_count_(job.problem->entry().variable_count),
        components_(variable_count_ * job.kernel.scheme->fields),
        radius_(job.kernel.scheme->radius),
        points_(layout_.extent.points) {
    pass_.stride = points_ + 2 * layout_.ghosts;
    storage_.resize(components_ * pass_.stride);
    pass_.origin = storage_.data() + layout_.ghosts;
    pass_.constants = start_.constants.data();
    pass_.options = layout_.options;
    for (int c = 0; c < components_; ++c) {
      for (int j = 0; j < points_; ++j) pass_.at(c, j) = initial(c, j);
    }
  }

  /// Takes the step that the clock has planned.
  void step(Clock& clock) {
    fill_ghosts();
    pass_.begin = 0;
    pass_.end = points_;
    const bool seeks = layout_.options.rule == SwitchRule::max_gradient;
    pass_.step = clock.step<Real>(layout_, seeks ? kernels_.steepest(pass_) : nowhere);
    GridReduction<Real> reduction = run_stage(0);
    for (int stage = 1; stage < layout_.options.stages; ++stage) {
      fill_ghosts();
      reduction = add_stage(reduction, run_stage(stage));
    }
    clock.record(layout_, reduction);
  }

  void save() { saved_ = storage_; }
  void restore() { std::ranges::copy(saved_, storage_.begin()); }

  void unload(Numbers& fields) const {
    fields.clear();
    for (int k = 0; k < variable_count_; ++k)
      fields.insert(fields.end(), &pass_.at(k, 0), &pass_.at(k, points_));
  }

 private:
  [[nodiscard]] Real initial(int component, int j) const {
    return start_.field[static_cast<std::size_t>(component % variable_count_) * points_ + j];
  }

  GridReduction<Real> run_stage(int stage) {
    GridReduction<Real> reduction{};
    for (int pass = 0; pass < layout_.options.passes; ++pass) {
      std::pmr::monotonic_buffer_resource scratch;
      pass_.scratch = &scratch;
      pass_.number = stage + pass;
      pass_.begin = (pass + 1) * radius_ - layout_.ghosts;
      pass_.end = points_ - pass_.begin;
      reduction = kernels_.run_pass(pass_);
      pass_.scratch = nullptr;
    }
    return reduction;
  }

  void fill_ghosts() {
    for (int ghost = 0; ghost < 2 * layout_.ghosts; ++ghost) fill_ghost(ghost_index(ghost, points_));
  }

  void fill_ghost(int j) {
    const GhostSource from = layout_.extent.source(j);
    for (int c = 0; c < components_; ++c) {
      const int variable = c % variable_count_;
      pass_.at(c, j) = from.value(
          variable, [&](int point) { return pass_.at(c, point); },
          [&](int side) { return start_.end(variable, side); });
    }
  }

  Layout layout_;
  const Start<Real>& start_;
  ReferenceKernels<Real> kernels_;
  int variable_count_, components_, radius_, points_;
  std::vector<Real> storage_, saved_;
  ReferencePass<Real> pass_{};
};

const void* find_reference_kernels(const KernelKey& kernel) {
  return prebuilt_reference_kernels(kernel.equation->source.registry_index,
                                    kernel.scheme->source.registry_index,
                                    kernel.precision == Precision::float64);
}

class ReferenceBackend final : public Backend {
 public:
  [[nodiscard]] BatchSize batch_size(const KernelKey& /*kernel*/) const override { return {1e6, 1}; }

  std::string code_to_compile(const KernelKey& kernel) override { return kernels_.code_to_compile(kernel); }

  std::string load(const KernelKey& kernel) override {
    kernels_.get(kernel);
    return "";
  }

  void run(const Batch& batch) override {
    if (batch.kernel().scheme->physics != nullptr)
      return solve_balance_on_host(batch, kernels_.get(batch.kernel()), measurer_);
    for (Case* job : batch.cases) {
      if (job->kernel.precision == Precision::float64) {
        solve<double>(*job, batch);
      } else {
        solve<float>(*job, batch);
      }
    }
  }

 private:
  template <class Real>
  void solve(Case& job, const Batch& batch) {
    ReferenceGrid<Real> grid(job, kernels_.get(job.kernel));
    CaseRun run(job, job.first_clock<Real>(), grid, batch.request, measurer_);
    do {
      while (run.clock.plan(run.leg())) {
        grid.step(run.clock);
        batch.monitor.report(job.kernel.layout.extent.points);
      }
    } while (run.end_leg());
  }

  HostKernels kernels_{find_reference_kernels, reference_module};
  Measurer measurer_;
};

}  // namespace

HostModule reference_module(const KernelKey& kernel) {
  const std::string loops =
      kernel.scheme->physics != nullptr ? "#include \"engine/reference/reference_balance.hpp\"\n" : "";
  return {kernel_title(kernel),
          kernel_includes("engine/reference/reference_pass.hpp"),
          loops + host_kernel_source(kernel, "Lane", "reference::kernels", "reference::balance_kernel"),
          {"-O1"}};
}

std::unique_ptr<Backend> make_reference_backend() { return std::make_unique<ReferenceBackend>(); }

}  // namespace shocksweep
