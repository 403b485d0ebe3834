#include "engine/cpu/lane_clocks.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/cpu/lane_clocks.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include "base/simd/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace shocksweep::HWY_NAMESPACE {
namespace {

using Doubles = Pack<double>;
static_assert(sizeof(LaneClock<Doubles>) == Doubles::lanes * sizeof(LaneClock<double>));

/// As many floats as a pack has doubles.
constexpr hn::Rebind<float, Tag<double>> floats;

template <class From>
Doubles as_doubles(const PerLane<From>& from, int first) {
  if constexpr (std::is_same_v<From, double>) {
    return Doubles::load(from.lane + first);
  } else {
    return hn::PromoteTo(Tag<double>(), hn::Load(floats, from.lane + first));
  }
}

template <class To>
void narrow(const Doubles& value, PerLane<To>& to, int first) {
  if constexpr (std::is_same_v<To, double>) {
    value.store(to.lane + first);
  } else {
    hn::Store(hn::DemoteTo(floats, value.vector), floats, to.lane + first);
  }
}

/// Clock::record and then Clock::plan, in the lanes where neither has anything to decide.
template <class Lane>
Mask<double> take_routine_turn(LaneClock<Doubles>& clock, const Layout& layout,
                               const GridReduction<Doubles>& reduction) {
  const Doubles zero(0);
  TimeState<Doubles> time = clock.planned;
  clock.steps = clock.steps + Doubles(1);
  time.count(clock.control, layout.leaps, reduction);
  time.set_speed(clock.control, reduction);
  clock.recorded = time;

  const Doubles next = time.next_lambda(clock.control);
  const Doubles dt = next * clock.control.dx;
  auto routine = clock.control.bounds(reduction) && next > zero && dt < clock.limit - time.t &&
                 clock.steps < clock.max_steps;
  routine = routine && next < Doubles(std::numeric_limits<Lane>::max());  // Targets narrow the rest unalike.
  if (!layout.scalar) routine = routine && reduction.low >= zero;
  time.slack = time.slack_of(dt, clock.stop);
  time.move_on(next, dt);
  clock.planned = time;
  return routine && time.is_apart_from(clock.stop);
}

template <class Lane>
__attribute__((flatten)) unsigned tick(std::byte* packed_clocks, const Layout& layout,
                                       const GridReduction<PerLane<Lane>>& all, Step<PerLane<Lane>>& step) {
  auto* clock = reinterpret_cast<LaneClock<Doubles>*>(packed_clocks);
  unsigned routine = 0;
  for (int first = 0; first < Pack<Lane>::lanes; first += Doubles::lanes, ++clock) {
    const GridReduction<Doubles> reduction{as_doubles(all.low, first),       as_doubles(all.high, first),
                                           as_doubles(all.speed, first),     as_doubles(all.switched, first),
                                           as_doubles(all.fallbacks, first), as_doubles(all.inflow, first)};
    std::uint8_t bits[8]{};
    hn::StoreMaskBits(Tag<double>(), take_routine_turn<Lane>(*clock, layout, reduction).bits, bits);
    routine |= unsigned{bits[0]} << first;
    const TimeState<Doubles>& time = clock->planned;
    narrow(time.lambda, step.lambda, first);
    // An idle lane must not look as if it took its first step.
    narrow(select(time.lambda > Doubles(0), time.previous_lambda, Doubles(1)), step.previous_lambda, first);
  }
  return routine;
}

ClockKernel<double> pick_double_clock() { return {Doubles::lanes, tick<double>}; }
ClockKernel<float> pick_float_clock() { return {Doubles::lanes, tick<float>}; }

}  // namespace
}  // namespace shocksweep::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shocksweep {

HWY_EXPORT(pick_double_clock);
HWY_EXPORT(pick_float_clock);

template <>
ClockKernel<double> clock_kernel() {
  return HWY_DYNAMIC_DISPATCH(pick_double_clock)();
}
template <>
ClockKernel<float> clock_kernel() {
  return HWY_DYNAMIC_DISPATCH(pick_float_clock)();
}

}  // namespace shocksweep
#endif
