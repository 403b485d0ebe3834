// The control of a case in each SIMD lane. The clocks advance as vectors, and plan the next step as they
// accept the last. They do so only for a routine step, one that leaves its case sound and short of the end of
// its leg; any other lane is handed back to its own Clock.
#pragma once

#include <bit>
#include <cstddef>
#include <cstring>

#include "engine/cpu/lane_kernels.hpp"
#include "shocksweep/core/march.hpp"

namespace shocksweep {

/// Nothing but `Number`s, so that a lane of the packed form is the scalar form.
template <class Number>
struct LaneClock {
  StepControl<Number> control;
  Number stop{0};
  Number limit{0};  ///< That, or an earlier pause.
  Number max_steps{0};
  Number steps{0};
  TimeState<Number> planned;   ///< During the coming step, if that is routine.
  TimeState<Number> recorded;  ///< After the last one.
};

template <class Real>
struct ClockKernel {
  int lanes_in_pack;
  /// Records the reduction, and gives the step its next lambdas. Bit i: lane i is routine.
  unsigned (*tick)(std::byte* packed_clocks, const Layout&, const GridReduction<PerLane<Real>>&,
                   Step<PerLane<Real>>&);
};

/// For the best target that this processor has.
template <class Real>
ClockKernel<Real> clock_kernel();

template <>
ClockKernel<double> clock_kernel();
template <>
ClockKernel<float> clock_kernel();

template <class Real>
class LaneClocks {
 public:
  StepPlan<PerLane<Real>> planned{{}, true};
  unsigned handed_back = 0;  ///< Bit i: after the last step, lane i must be `set` or made idle.

  explicit LaneClocks(const Layout& layout) : layout_(layout) {
    for (int lane = 0; lane < most_lanes; ++lane) make_idle(lane);
  }

  /// Takes over a clock that has planned a step in `leg`.
  void set(int lane, Clock& clock, const Leg& leg) {
    clocks_[lane] = &clock;
    busy_ |= 1U << lane;
    pack(lane, clock, leg);
    copy_lane<Real>(planned.step, clock.step<Real>(layout_, nowhere), lane);
  }

  /// An idle lane computes steps of length 0. It takes no rare branch of a kernel, and makes no NaN.
  void make_idle(int lane) {
    busy_ &= ~(1U << lane);
    pack(lane, Clock(), {});
    copy_lane<Real>(planned.step, Step<Real>{0, 1, Real(infinity), nowhere, nowhere, -Real(infinity), {}, 0},
                    lane);
  }

  /// All but the place of an index switch is planned already.
  void plan(const PerLane<Real>* steepest) {
    if (!layout_.options.switches_by_index()) return;
    for (unsigned rest = busy_; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      Clock& clock = *clocks_[lane];
      clock.steps = steps(lane);
      const Step<Real> step = clock.step<Real>(layout_, static_cast<int>(steepest->lane[lane]));
      planned.step.mark.lane[lane] = step.mark;
      planned.step.second_mark.lane[lane] = step.second_mark;
    }
  }

  void accept(const GridReduction<PerLane<Real>>* all) {
    handed_back = busy_ & ~kernel_.tick(packed_, layout_, *all, planned.step);
    for (unsigned rest = handed_back; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      hand_back(lane);
      clocks_[lane]->inspect(layout_, lane_of<Real>(*all, lane));
    }
  }

  /// Brings a lane's own clock to the end of the last step, all but its status.
  void hand_back(int lane) const {
    Clock& clock = *clocks_[lane];
    static_cast<TimeState<double>&>(clock) = read<TimeState<double>>(lane, offsetof(Scalar, recorded));
    clock.steps = steps(lane);
  }

  [[nodiscard]] double time(int lane) const { return read<double>(lane, offsetof(Scalar, planned.t)); }

 private:
  using Scalar = LaneClock<double>;
  static constexpr int most_lanes = vector_bytes / sizeof(Real);

  void pack(int lane, const Clock& clock, const Leg& leg) {
    const double stop = clock.stop_of(leg);
    const Scalar numbers{clock.settings,
                         stop,
                         min(stop, leg.pause),
                         static_cast<double>(clock.settings.max_steps),
                         static_cast<double>(clock.steps),
                         clock,
                         {}};
    const auto* from = reinterpret_cast<const std::byte*>(&numbers);
    for (std::size_t at = 0; at < offsetof(Scalar, recorded); at += sizeof(double))
      std::memcpy(packed_ + place(lane, at), from + at, sizeof(double));
  }

  [[nodiscard]] std::int64_t steps(int lane) const {
    return static_cast<std::int64_t>(read<double>(lane, offsetof(Scalar, steps)));
  }

  /// Where a lane keeps the number that the scalar form has at `offset`.
  [[nodiscard]] std::size_t place(int lane, std::size_t offset) const {
    const int in_pack = lane & (kernel_.lanes_in_pack - 1);
    return (lane - in_pack) * sizeof(Scalar) + offset * kernel_.lanes_in_pack + in_pack * sizeof(double);
  }

  template <class Part>
  [[nodiscard]] Part read(int lane, std::size_t offset) const {
    Part part;
    auto* to = reinterpret_cast<std::byte*>(&part);
    for (std::size_t at = 0; at < sizeof(Part); at += sizeof(double))
      std::memcpy(to + at, packed_ + place(lane, offset + at), sizeof(double));
    return part;
  }

  alignas(vector_bytes) std::byte packed_[most_lanes * sizeof(Scalar)]{};
  const Layout& layout_;
  Clock* clocks_[most_lanes]{};  ///< They lag behind the packed ones while steps are routine.
  unsigned busy_ = 0;
  ClockKernel<Real> kernel_ = clock_kernel<Real>();
};

}  // namespace shocksweep
