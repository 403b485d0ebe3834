#include <algorithm>

#include "bench/kernel_a_step.hpp"
#include "cuda/devices.hpp"
#include "cuda/segment.cuh"
#include "engine/backend/measure.hpp"
#include "shocksweep/equations/registry.hpp"
#include "shocksweep/schemes/hybrid.hpp"
#include "tests/cuda/linked_kernel.hpp"

namespace shocksweep {
namespace {

using namespace gpu;
using Equation = ScalarLaw<Burgers, double>;
using Scheme = Hybrid<Equation, 1, false>;

/// A block for each case and a thread for each point in turn, which computes both of its faces.
__global__ void step(Layout layout, DeviceCase* cases, double* fields) {
  DeviceCase& job = cases[blockIdx.x];
  if (thread_index() == 0 && !job.stopped) job.stopped = !job.clock.plan(Leg{});
  __syncthreads();
  if (job.stopped) return;
  const int points = layout.extent.points;
  const double* from = fields + (2 * std::size_t{blockIdx.x} + job.current) * points;
  double* to = fields + (2 * std::size_t{blockIdx.x} + 1 - job.current) * points;
  const Equation equation(nullptr);
  Scheme scheme(equation, job.clock.step<double>(layout, nowhere), layout.options, 0);
  SegmentReducer<Scheme> reducer;
  for (int j = thread_index(); j < points; j += block_size()) {
    const auto point = [&](int i) { return scheme.point({{from[layout.extent.source(i).point]}, {}}); };
    const double switched = scheme.switched;
    const auto left = scheme.face(point(j - 1), point(j), j - 1);
    scheme.switched = switched;
    const auto update = scheme.cell(left, scheme.face(point(j), point(j + 1), j), j);
    to[j] = update.value.u[0];
    reducer.add(scheme, update, j, points);
  }
  const GridReduction<double> reduction = block_reduce(reducer.result(scheme));
  if (thread_index() != 0) return;
  job.clock.record(layout, complete(equation, reduction));
  job.current = 1 - job.current;
}

class KernelAStep final : public Backend {
 public:
  [[nodiscard]] BatchSize batch_size(const KernelKey& /*kernel*/) const override { return {2e10, 512}; }

  void run(const Batch& batch) override {
    use_gpu(0);
    const Layout& layout = batch.kernel().layout;
    const std::size_t count = batch.cases.size();
    const std::size_t points = layout.extent.points;
    cases_.reserve(count);
    fields_.reserve(2 * count * points);
    for (std::size_t i = 0; i < count; ++i) {
      cases_.host.data()[i] = {batch.cases[i]->first_clock<double>()};
      std::ranges::copy(batch.cases[i]->problem->initial, fields_.host.data() + 2 * i * points);
    }
    cases_.upload(count, stream_);
    fields_.upload(2 * count * points, stream_);
    const int threads =
        std::min(max_block_size, (layout.extent.points + warp_size - 1) / warp_size * warp_size);
    constexpr int steps_between_looks = 32;
    while (!std::all_of(cases_.host.data(), cases_.host.data() + count,
                        [](const DeviceCase& job) { return job.stopped; })) {
      for (int i = 0; i < steps_between_looks; ++i) {
        launch_linked(stream_, step, static_cast<int>(count), threads, layout, cases_.device.data(),
                      fields_.device.data());
      }
      cases_.download(count, stream_);
      stream_.wait();
    }
    fields_.download(2 * count * points, stream_);
    stream_.wait();
    for (std::size_t i = 0; i < count; ++i) {
      const DeviceCase& job = cases_.host.data()[i];
      const double* field = fields_.host.data() + (2 * i + job.current) * points;
      measurer_.fields.assign(field, field + points);
      measurer_.measure(*batch.cases[i], batch.request, job.clock);
    }
  }

 private:
  Mirror<DeviceCase> cases_;
  Mirror<double> fields_;
  CudaStream stream_;
  Measurer measurer_;
};

}  // namespace

std::unique_ptr<Backend> make_kernel_a_step_backend() {
  use_gpu(0);
  return std::make_unique<KernelAStep>();
}

}  // namespace shocksweep
