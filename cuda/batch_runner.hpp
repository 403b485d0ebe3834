// Takes one batch that fits in memory through a GPU: upload, march, measure, download.
#pragma once

#include <algorithm>
#include <map>
#include <unordered_map>

#include "cuda/device_batch.hpp"
#include "cuda/device_kernels.hpp"
#include "cuda/measurement.hpp"
#include "cuda/runtime.hpp"
#include "engine/backend/legs.hpp"

namespace shocksweep::gpu {

template <class Real>
class BatchRunner final : RunInLegs {
 public:
  BatchRunner(const CudaStream& stream, const CudaLimits& limits) : stream_(stream), limits_(limits) {}

  /// The device memory of one case that shares nothing with the others.
  static double bytes_per_case(const Batch& batch) {
    const KernelKey& kernel = batch.kernel();
    const GridShape shape = shape_of(kernel);
    const int buffers = batch.request.states() * (plan_launch(shape).residence == Residence::global ? 2 : 1);
    const double copies_of_outputs =
        shape.variable_count == 1 ? 3 : 2;  // Exact values, and a scalar's speeds.
    const double point = (buffers * shape.components + shape.variable_count) * sizeof(Real) +
                         copies_of_outputs * kernel.equation->output_count * sizeof(double);
    constexpr double records = 1700;
    return records + 1.01 * point * shape.points;
  }

  void run(const Batch& batch, const Kernels& kernels) {
    kernels_ = kernels;
    count_ = static_cast<int>(batch.cases.size());
    upload(batch);
    batch_ = &batch;
    begin_legs(batch.request);
    do march(batch);
    while (end_leg());
  }

 private:
  using ProblemNumbers = std::unordered_map<const Problem*, int>;

  [[nodiscard]] const Clock& clock(int i) const { return cases_.host.data()[i].clock; }
  [[nodiscard]] const double* outputs(int i) const { return outputs_.host.data() + i * case_size_; }

  void upload(const Batch& batch) {
    const GridShape shape = shape_of(batch.kernel());
    plan_ = plan_launch(shape);
    case_size_ = static_cast<std::size_t>(batch.kernel().equation->output_count) * shape.points;
    const int buffers = plan_.residence == Residence::global ? 2 : 1;
    const std::size_t count = count_;
    cases_.reserve(count);
    unfinished_.reserve(count);
    unfinished_count_.reserve(1);
    field_count_ = count * buffers * shape.components * shape.points;
    fields_.reserve(field_count_);
    outputs_.device.reserve(count * case_size_);
    steps_.reserve(count);
    tile_reductions_.reserve(count * plan_.tiles);
    step_reductions_.reserve(count);
    // Now, so that running out of memory wastes no march.
    exact_.reserve(case_size_ * std::ranges::count_if(batch.cases, [](const Case* job) {
                     return job->exact().sample != nullptr;
                   }));

    ProblemNumbers problems;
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
               batch.kernel().equation->constant_count,
               shape.components,
               buffers,
               {},
               cases_.device.data(),
               unfinished_.data(),
               initial_.device.data(),
               constants_.device.data(),
               fields_.data(),
               plan_.tiles,
               plan_.tile_points,
               steps_.data(),
               tile_reductions_.data(),
               step_reductions_.data()};
  }

  void upload_problems(const ProblemNumbers& problems) {
    const Problem& first = *problems.begin()->first;
    const std::size_t stride = first.initial.size() + first.ends.size();
    const std::size_t constant_count = first.constants.size();
    initial_.reserve(problems.size() * stride);
    constants_.reserve(problems.size() * constant_count);
    double_constants_.reserve(problems.size() * constant_count);
    for (const auto& [problem, number] : problems) {
      const std::size_t slot = number;
      const Start<Real>& start = problem->template start<Real>();
      std::ranges::copy(start.field, initial_.host.data() + slot * stride);
      std::ranges::copy(start.ends, initial_.host.data() + slot * stride + start.field.size());
      std::ranges::copy(start.constants, constants_.host.data() + slot * constant_count);
      std::ranges::copy(problem->constants, double_constants_.host.data() + slot * constant_count);
    }
    initial_.upload(problems.size() * stride, stream_);
    constants_.upload(problems.size() * constant_count, stream_);
    double_constants_.upload(problems.size() * constant_count, stream_);
  }

  /// Launches until every case has stopped. Each launch takes only those that have not.
  void march(const Batch& batch) {
    const Layout& layout = device_.layout;
    device_.leg = leg();
    stream_.launch(kernels_.common.restart_cases, (count_ + max_block_size - 1) / max_block_size,
                   max_block_size, 0, device_.cases, count_, unfinished_.data());
    for (int active = count_, launches = 0; active > 0; ++launches) {
      const double updates = static_cast<double>(active) * layout.extent.points;
      const double effort =
          updates * device_.variable_count * device_.variable_count * layout.ghosts * layout.options.stages;
      int steps =
          static_cast<int>(std::clamp<double>(limits_.launch_updates / effort, 1, limits_.launch_steps));
      if (plan_.residence == Residence::global) {
        // These steps cost a launch each even when all cases have stopped, so begin with few.
        steps = std::min(steps, 4 << std::min(launches, 6));
        for (int step = 0; step < steps; ++step) step_tiles(active);
      } else {
        stream_.launch(kernels_.step, active, plan_.threads, plan_.shared_bytes, device_, steps);
      }
      stream_.launch(kernels_.common.list_unfinished, 1, max_block_size, 0, device_.cases, count_,
                     unfinished_.data(), unfinished_count_.device.data());
      unfinished_count_.download(1, stream_);
      stream_.wait();
      active = *unfinished_count_.host.data();
      batch.monitor.report(std::int64_t{active} * layout.extent.points * steps);
    }
  }

  void step_tiles(int active) {
    const bool seeks = device_.layout.options.rule == SwitchRule::max_gradient;
    stream_.launch(kernels_.plan_tiles, active, seeks ? max_block_size : warp_size, 0, device_);
    for (int stage = 0; stage < device_.layout.options.stages; ++stage) {
      stream_.launch(kernels_.step, active * plan_.tiles, plan_.threads, plan_.shared_bytes, device_);
      stream_.launch(kernels_.record_tiles, active, plan_.tiles > 8 * warp_size ? max_block_size : warp_size,
                     0, device_);
    }
  }

  void write_outputs(double* wave_speeds) {
    const int points = device_.layout.extent.points;
    const int blocks_in_case = (points + points_in_output_block - 1) / points_in_output_block;
    const int warps = std::clamp(points / (8 * warp_size), 1, max_block_size / warp_size);
    stream_.launch(kernels_.write_outputs, count_ * blocks_in_case, warps * warp_size, 0, device_,
                   blocks_in_case, double_constants_.device.data(), outputs_.device.data(), wave_speeds);
  }

  /// Brings the clocks to the host, and the outputs if `wanted`.
  void download_outputs(bool wanted) {
    write_outputs(nullptr);
    cases_.download(count_, stream_);
    if (wanted) {
      outputs_.host.reserve(count_ * case_size_);
      outputs_.download(count_ * case_size_, stream_);
    }
    stream_.wait();
  }

  void save() override {
    saved_cases_.save(device_.cases, count_, stream_);
    saved_fields_.save(device_.fields, field_count_, stream_);
  }

  void restore() override {
    saved_cases_.restore(stream_);
    saved_fields_.restore(stream_);
  }

  void record_snapshot(std::size_t index) override {
    download_outputs(true);
    for (int i = 0; i < count_; ++i) keep_snapshot(*batch_->cases[i], *request_, index, clock(i), outputs(i));
  }

  /// The device evaluates a closed form for each case. The host evaluates any other exact solution, once for
  /// each problem and final time.
  void plan_measurements(const Batch& batch) {
    Measurement* measurements = measurements_.host.data();
    std::map<std::tuple<const Problem*, const ExactSolution*, double>, std::vector<int>> alike;
    int on_device = 0;
    for (int i = 0; i < count_; ++i) {
      const Case& job = *batch.cases[i];
      if (clock(i).status != Status::ok || !job.exact().sample) {
        measurements[i] = {figure_inputs(job, clock(i), {})};
      } else if (job.exact().closed_form.exists()) {
        measurements[i] = {inputs_without_exact(job), on_device++, job.exact().closed_form, job.problem->grid,
                           job.shock_window};
      } else {
        alike[{job.problem.get(), &job.exact(), clock(i).t}].push_back(i);
      }
    }
    exact_on_host_.reserve(case_size_ * alike.size());
    int on_host = 0;
    ExactState exact;
    for (const auto& [end, members] : alike) {
      exact.assign(*batch.cases[members.front()], std::get<double>(end));
      std::ranges::copy(exact.values, exact_on_host_.data() + on_host * case_size_);
      for (const int i : members)
        measurements[i] = {figure_inputs(*batch.cases[i], clock(i), exact), on_device + on_host};
      ++on_host;
    }
    upload_array(exact_.data() + on_device * case_size_, exact_on_host_.data(), on_host * case_size_,
                 stream_);
  }

  void measure() override {
    const Batch& batch = *batch_;
    download_outputs(request_->fields);
    for (int i = 0; i < count_ && request_->fields; ++i) {
      if (clock(i).status == Status::ok) keep_fields(*batch.cases[i], outputs(i));
    }
    measurements_.reserve(count_);
    figures_.reserve(count_);
    plan_measurements(batch);
    for (int i = 0; i < count_; ++i)
      measurements_.host.data()[i].bound = bounds_.of(*batch.cases[i], clock(i));
    const auto reads_speeds = [](const Measurement& one) {
      return one.inputs.scalar && one.inputs.shock.must_compress;
    };
    if (std::any_of(measurements_.host.data(), measurements_.host.data() + count_, reads_speeds)) {
      wave_speeds_.reserve(count_ * case_size_);
      write_outputs(wave_speeds_.data());
    }
    measurements_.upload(count_, stream_);
    const bool is_short = device_.layout.extent.points <= 1024;
    stream_.launch(is_short ? kernels_.common.measure_by_warp : kernels_.common.measure_by_block, count_,
                   is_short ? warp_size : max_block_size, 0, device_.cases, measurements_.device.data(),
                   outputs_.device.data(), wave_speeds_.data(), exact_.data(), case_size_,
                   figures_.device.data());
    figures_.download(count_, stream_);
    stream_.wait();
    for (int i = 0; i < count_; ++i) batch.cases[i]->outcome.figures = figures_.host.data()[i];
  }

  const CudaStream& stream_;
  CudaLimits limits_;
  Buffer<int> unfinished_;
  Mirror<int> unfinished_count_;
  GrowthBounds bounds_;
  Mirror<DeviceCase> cases_;
  Mirror<Real> initial_, constants_;
  Mirror<double> double_constants_, outputs_;
  Buffer<double, false> exact_on_host_;
  Mirror<Measurement> measurements_;
  Mirror<Figures> figures_;
  Buffer<double> exact_, wave_speeds_;
  Buffer<Real> fields_;
  Buffer<Step<Real>> steps_;
  Buffer<GridReduction<Real>> tile_reductions_, step_reductions_;
  SavedArray<DeviceCase> saved_cases_;
  SavedArray<Real> saved_fields_;

  const Batch* batch_ = nullptr;
  int count_ = 0;
  std::size_t case_size_ = 0;
  std::size_t field_count_ = 0;
  LaunchPlan plan_{};
  Kernels kernels_;
  DeviceBatch<Real> device_{};
};

}  // namespace shocksweep::gpu
