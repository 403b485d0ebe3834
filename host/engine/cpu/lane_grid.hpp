// Storage for one grid in each SIMD lane, and the calls of the kernels on it.
#pragma once

#include <cfenv>
#include <utility>

#include "engine/backend/backend.hpp"
#include "engine/cpu/lane_kernels.hpp"

namespace shocksweep {

template <class Real>
class LaneGrid {
 public:
  const LaneKernels<Real> kernels;
  const Layout layout;
  const int lanes;
  const int variable_count;
  const int components;
  const int radius;
  const int points;  ///< In each lane.
  LanePass<Real> pass{};

  LaneGrid(const KernelKey& kernel, const LaneKernels<Real>& functions, int points_in_lane)
      : kernels(functions),
        layout(kernel.layout),
        lanes(kernels.lanes),
        variable_count(kernel.equation->variable_count),
        components(variable_count * kernel.scheme->fields),
        radius(kernel.scheme->radius),
        points(points_in_lane),
        row_size_(std::ptrdiff_t{components} * lanes),
        storage_(((points + 2 * (layout.ghosts + spare_rows)) * row_size_ * sizeof(Real) + prefetch_bytes) /
                     vector_bytes +
                 1),
        constants_(kernel.equation->constant_count) {
    pass.constants = reinterpret_cast<Real*>(constants_.data());
    pass.origin = reinterpret_cast<Real*>(storage_.data()) + (layout.ghosts + spare_rows) * row_size_;
    pass.components = components;
    pass.options = layout.options;
  }
  LaneGrid(const LaneGrid&) = delete;
  LaneGrid& operator=(const LaneGrid&) = delete;

  /// All components and lanes of point j.
  [[nodiscard]] Real* row(int j) const { return pass.origin + j * row_size_; }
  [[nodiscard]] std::ptrdiff_t row_size() const { return row_size_; }
  [[nodiscard]] Real& at(int j, int component, int lane) const { return row(j)[component * lanes + lane]; }

  /// Fills a lane with the initial data from point `origin` on.
  void load(int lane, const Start<Real>& start, int origin = 0) {
    between_cases_ = true;
    for (int c = 0; c < components; ++c) {
      const Real* from =
          start.field.data() + std::ptrdiff_t{c % variable_count} * layout.extent.points + origin;
      Real* to = &at(0, c, lane);
      SHOCKSWEEP_UNROLL
      for (int j = 0; j < points; ++j) to[j * row_size_] = from[j];
    }
    for (int k = 0; k < std::ssize(constants_); ++k) pass.constants[k * lanes + lane] = start.constants[k];
  }

  /// Copies a lane into whole-grid `fields`, from point `origin` on.
  void unload(int lane, Numbers& fields, int origin) {
    between_cases_ = true;
    fields.resize(static_cast<std::size_t>(variable_count) * layout.extent.points);
    for (int k = 0; k < variable_count; ++k) {
      const Real* from = &at(0, k, lane);
      double* to = fields.data() + std::ptrdiff_t{k} * layout.extent.points + origin;
      SHOCKSWEEP_UNROLL
      for (int j = 0; j < points; ++j) to[j] = from[j * row_size_];
    }
  }

  /// Copies all components of a lane, to be put back by `restore`.
  void save(int lane, std::vector<Real>& copy) const {
    copy.resize(static_cast<std::size_t>(points) * components);
    const Real* from = &at(0, 0, lane);
    const std::size_t stride = lanes;
    for (std::size_t k = 0; k < copy.size(); ++k) copy[k] = from[k * stride];
  }

  void restore(int lane, const std::vector<Real>& copy) {
    Real* to = &at(0, 0, lane);
    const std::size_t stride = lanes;
    for (std::size_t k = 0; k < copy.size(); ++k) to[k * stride] = copy[k];
  }

  /// The numbers must last until the step is over.
  void set_step(const Step<PerLane<Real>>& step) { pass.step = &step; }
  [[nodiscard]] int stage_count() const { return layout.options.stages; }

  /// Puts in `pass` each lane's largest jump from face `first` on, and its index.
  void seek_steepest(int first) {
    pass.begin = first;
    pass.end = points;
    kernels.steepest(pass);
  }

  /// Takes a stage of a step on points [begin, end). Early passes reach into the ghosts for the later ones.
  void run_passes(int stage, int begin, int end) {
    // Kernels do not look for NaNs: whatever operation makes one also raises FE_INVALID (IEEE 754).
    // So does the work between two cases, and that would cost a needless search.
    if (std::exchange(between_cases_, false) && std::fetestexcept(FE_INVALID) != 0)
      std::feclearexcept(FE_INVALID);
    for (int number = 0; number < layout.options.passes; ++number) {
      const int margin = layout.ghosts - (number + 1) * radius;
      pass.number = stage + number;
      pass.begin = begin - margin;
      pass.end = end + margin;
      kernels.run_pass(pass);
    }
    may_hold_nans_ = may_hold_nans_ || std::fetestexcept(FE_INVALID) != 0;
    if (may_hold_nans_ && stage + 1 == layout.options.stages) mark_nans(begin, end);
  }

 private:
  static constexpr int spare_rows = 1;  // Kernels may read this far past the ghosts, and drop the result.

  void mark_nans(int begin, int end) {
    std::feclearexcept(FE_INVALID);
    may_hold_nans_ = false;
    for (int j = begin; j < end; ++j) {
      for (int k = 0; k < variable_count * lanes; ++k) {
        if (std::isnan(row(j)[k])) pass.reduction.high.lane[k % lanes] = Real(infinity);
      }
    }
  }

  std::ptrdiff_t row_size_;
  std::vector<PerLane<Real>> storage_, constants_;
  bool between_cases_ = true;
  bool may_hold_nans_ = false;
};

}  // namespace shocksweep
