// Takes one batch that fits in memory through a GPU: upload, march, measure, download.
#pragma once

#include <algorithm>
#include <map>

#include "backend/measure.hpp"
#include "cuda/cuda_backend.hpp"
#include "cuda/measure_kernels.cuh"
#include "cuda/unfinished.cuh"

namespace shocksweep::gpu {

template <class Real>
GridShape shape_of(const KernelKey& kernel) {
  const int variable_count = equations()[kernel.equation]->variable_count;
  return {kernel.layout.extent.points, kernel.layout.ghosts, variable_count,
          variable_count * schemes()[kernel.scheme].fields, sizeof(Real)};
}

template <class Real>
class BatchRunner {
 public:
  BatchRunner(const CudaStream& stream, const CudaLimits& limits)
      : stream_(stream), limits_(limits), unfinished_(stream) {}

  /// The device memory of one case that shares nothing with the others.
  static double bytes_per_case(const KernelKey& kernel) {
    const GridShape shape = shape_of<Real>(kernel);
    const int buffers = plan_launch(shape).residence == Residence::global ? 2 : 1;
    const double point = (buffers * shape.components + shape.variable_count) * sizeof(Real) +
                         (2.0 * shape.variable_count + 1) * sizeof(double);
    constexpr double records = 1500;
    return records + 1.01 * point * shape.points;
  }

  void run(const Batch& batch) {
    count_ = static_cast<int>(batch.cases.size());
    upload(batch);
    for (int leg = 0; leg < batch.request.legs(); ++leg) {
      const bool last = leg + 1 == batch.request.legs();
      device_.stop = last ? missing : batch.request.snapshot_times[leg];
      march(batch);
      write_primitive(batch, nullptr);
      cases_.download(count_, stream_);
      const bool keeps = !last || batch.request.fields;
      if (keeps) {
        primitive_.host.reserve(count_ * case_size_);
        primitive_.download(count_ * case_size_, stream_);
      }
      stream_.wait();
      for (int i = 0; i < count_ && keeps; ++i) {
        if (clock(i).status != Status::ok) continue;
        keep_fields(*batch.cases[i], batch.request, leg, primitive_.host.data() + i * case_size_);
      }
    }
    take_figures(batch);
  }

 private:
  [[nodiscard]] const Clock& clock(int i) const { return cases_.host.data()[i].clock; }

  void upload(const Batch& batch) {
    const GridShape shape = shape_of<Real>(batch.kernel());
    plan_ = plan_launch(shape);
    kernels_ = find_kernels<Real>(batch.kernel().equation, batch.kernel().scheme);
    case_size_ = static_cast<std::size_t>(shape.variable_count) * shape.points;
    const int buffers = plan_.residence == Residence::global ? 2 : 1;
    const std::size_t count = count_;
    cases_.reserve(count);
    unfinished_.reserve(count_);
    fields_.reserve(count * buffers * shape.components * shape.points);
    primitive_.device.reserve(count * case_size_);
    steps_.reserve(count);
    tile_reductions_.reserve(count * plan_.tiles);

    std::map<const Problem*, int> problems;
    for (int i = 0; i < count_; ++i) {
      const Case& job = *batch.cases[i];
      const int problem =
          problems.try_emplace(job.problem.get(), static_cast<int>(problems.size())).first->second;
      cases_.host.data()[i] = {job.first_clock<Real>(), problem};
    }
    cases_.upload(count, stream_);
    upload_problems(problems);
    device_ = {batch.kernel().layout,
               shape.variable_count,
               shape.components,
               buffers,
               missing,
               cases_.device.data(),
               unfinished_.list(),
               initial_.device.data(),
               constants_.device.data(),
               fields_.data(),
               plan_.tiles,
               plan_.tile_points,
               steps_.data(),
               tile_reductions_.data()};
  }

  void upload_problems(const std::map<const Problem*, int>& problems) {
    const std::size_t stride = case_size_ + problems.begin()->first->ends.size();
    initial_.reserve(problems.size() * stride);
    constants_.reserve(problems.size() * max_constants);
    double_constants_.reserve(problems.size() * max_constants);
    for (const auto& [problem, number] : problems) {
      const std::size_t slot = number;
      const Start<Real>& start = problem->template start<Real>();
      std::ranges::copy(start.field, initial_.host.data() + slot * stride);
      std::ranges::copy(start.ends, initial_.host.data() + slot * stride + case_size_);
      std::ranges::copy(start.constants, constants_.host.data() + slot * max_constants);
      std::ranges::copy(problem->constants, double_constants_.host.data() + slot * max_constants);
    }
    initial_.upload(problems.size() * stride, stream_);
    constants_.upload(problems.size() * max_constants, stream_);
    double_constants_.upload(problems.size() * max_constants, stream_);
  }

  /// Launches until every case has stopped. Each launch takes only those that have not.
  void march(const Batch& batch) {
    const Layout& layout = device_.layout;
    unfinished_.restart(device_.cases, count_);
    for (int active = count_, launches = 0; active > 0; ++launches) {
      const double updates = static_cast<double>(active) * layout.extent.points;
      const double effort = updates * device_.variable_count * device_.variable_count * layout.ghosts;
      int steps =
          static_cast<int>(std::clamp<double>(limits_.launch_updates / effort, 1, limits_.launch_steps));
      if (plan_.residence == Residence::global) {
        // These steps cost a launch each even when all cases have stopped, so begin with few.
        steps = std::min(steps, 4 << std::min(launches, 6));
        for (int step = 0; step < steps; ++step) step_tiles(active);
      } else {
        const auto kernel =
            plan_.residence == Residence::registers ? kernels_.march_in_registers : kernels_.march_in_shared;
        stream_.launch(kernel, active, plan_.threads, plan_.shared_bytes, device_, steps);
      }
      active = unfinished_.update(device_.cases, count_);
      batch.monitor.report(std::int64_t{active} * layout.extent.points * steps);
    }
  }

  void step_tiles(int active) {
    const bool seeks = device_.layout.options.rule == SwitchRule::max_gradient;
    stream_.launch(kernels_.plan_tiles, active, seeks ? max_block_size : warp_size, 0, device_);
    stream_.launch(kernels_.step_tiles, active * plan_.tiles, plan_.threads, plan_.shared_bytes, device_);
    stream_.launch(kernels_.record_tiles, active, plan_.tiles > 8 * warp_size ? max_block_size : warp_size, 0,
                   device_);
  }

  void write_primitive(const Batch& batch, double* wave_speeds) {
    make_primitive(stream_, batch.kernel().equation, device_, count_, double_constants_.device.data(),
                   primitive_.device.data(), wave_speeds);
  }

  /// Exact solutions are evaluated on the host, once for each problem and final time.
  void take_figures(const Batch& batch) {
    measurements_.reserve(count_);
    figures_.reserve(count_);
    std::map<std::pair<const Problem*, double>, std::vector<int>> alike;
    for (int i = 0; i < count_; ++i) {
      if (clock(i).status == Status::ok) {
        alike[{batch.cases[i]->problem.get(), clock(i).t}].push_back(i);
      } else {
        measurements_.host.data()[i] = {figure_inputs(*batch.cases[i], clock(i), {})};
      }
    }
    exact_.reserve(case_size_ * std::ranges::count_if(alike, [](const auto& group) {
                     return group.first.first->exact.sample != nullptr;
                   }));
    int solutions = 0;
    ExactState exact;
    for (const auto& [end, members] : alike) {
      exact.assign(*end.first, end.second);
      const int slot = exact.values.empty() ? -1 : solutions++;
      if (slot >= 0) std::ranges::copy(exact.values, exact_.host.data() + slot * case_size_);
      for (const int i : members)
        measurements_.host.data()[i] = {figure_inputs(*batch.cases[i], clock(i), exact), slot};
    }
    exact_.upload(solutions * case_size_, stream_);
    const auto reads_speeds = [](const Measurement& one) {
      return one.inputs.scalar && one.inputs.shock.must_compress;
    };
    if (std::any_of(measurements_.host.data(), measurements_.host.data() + count_, reads_speeds)) {
      wave_speeds_.reserve(count_ * case_size_);
      write_primitive(batch, wave_speeds_.data());
    }
    measurements_.upload(count_, stream_);
    measure(stream_, count_, device_.layout.extent.points, device_.cases, measurements_.device.data(),
            primitive_.device.data(), wave_speeds_.data(), exact_.device.data(), case_size_,
            figures_.device.data());
    figures_.download(count_, stream_);
    stream_.wait();
    for (int i = 0; i < count_; ++i) batch.cases[i]->outcome.figures = figures_.host.data()[i];
  }

  const CudaStream& stream_;
  CudaLimits limits_;
  Unfinished unfinished_;
  Mirror<DeviceCase> cases_;
  Mirror<Real> initial_, constants_;
  Mirror<double> double_constants_, primitive_, exact_;
  Mirror<Measurement> measurements_;
  Mirror<Figures> figures_;
  Buffer<double> wave_speeds_;
  Buffer<Real> fields_;
  Buffer<Step<Real>> steps_;
  Buffer<GridReduction<Real>> tile_reductions_;

  int count_ = 0;
  std::size_t case_size_ = 0;
  LaunchPlan plan_{};
  Kernels<Real> kernels_{};
  DeviceBatch<Real> device_{};
};

}  // namespace shocksweep::gpu
