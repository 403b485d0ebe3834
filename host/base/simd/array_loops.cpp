#include "base/simd/array_loops.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "base/simd/array_loops.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include "base/simd/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace shocksweep::HWY_NAMESPACE {
namespace {

using Doubles = Pack<double>;
constexpr std::size_t lanes = Doubles::lanes;

/// Lanes past the end repeat the last value.
Doubles load_from(std::span<const double> values, std::size_t first) {
  if (first + lanes <= values.size()) return hn::LoadU(Tag<double>(), &values[first]);
  HWY_ALIGN double padded[lanes];
  for (std::size_t i = 0; i < lanes; ++i) padded[i] = values[std::min(first + i, values.size() - 1)];
  return Doubles::load(padded);
}

void store_to(std::span<double> values, std::size_t first, const Doubles& pack) {
  if (first + lanes <= values.size()) return hn::StoreU(pack.vector, Tag<double>(), &values[first]);
  HWY_ALIGN double padded[lanes];
  pack.store(padded);
  for (std::size_t i = first; i < values.size(); ++i) values[i] = padded[i - first];
}

__attribute__((flatten)) void sines_or_cosines(std::span<const double> angles, bool cosines, double* out) {
  Doubles largest(0);
  for (std::size_t j = 0; j < angles.size(); j += lanes) {
    const Doubles angle = load_from(angles, j);
    const SineAndCosine<Doubles> wave = sine_and_cosine(angle);
    store_to({out, angles.size()}, j, cosines ? wave.cosine : wave.sine);
    largest = max(abs(angle), largest);
  }
  if (!any(largest > Doubles(largest_angle))) return;
  for (std::size_t j = 0; j < angles.size(); ++j) {
    if (std::abs(angles[j]) > largest_angle) out[j] = cosines ? std::cos(angles[j]) : std::sin(angles[j]);
  }
}

__attribute__((flatten)) void sample_ramp(BreakingRamp ramp, std::span<const double> x, double* out) {
  for (std::size_t j = 0; j < x.size(); j += lanes) store_to({out, x.size()}, j, ramp.at(load_from(x, j)));
}

/// Newton's steps at one point form a dependency chain, so several packs are interleaved to hide its latency.
__attribute__((flatten)) void sample_sine(BreakingSine wave, std::span<const double> x, double* out) {
  constexpr std::size_t interleaved = 16;
  std::array<BreakingSine::Foot<Doubles>, interleaved> feet;
  for (std::size_t first = 0; first < x.size(); first += interleaved * lanes) {
    const std::size_t packs = std::min(interleaved, (x.size() - first + lanes - 1) / lanes);
    for (std::size_t i = 0; i < packs; ++i) feet[i] = wave.first_guess(load_from(x, first + i * lanes));
    for (unsigned active = (1U << packs) - 1; active != 0;) {
      for (unsigned rest = std::exchange(active, 0); rest != 0; rest &= rest - 1) {
        const int i = std::countr_zero(rest);
        active |= static_cast<unsigned>(wave.newton_step(feet[i])) << i;
      }
    }
    for (std::size_t i = 0; i < packs; ++i) store_to({out, x.size()}, first + i * lanes, wave.value(feet[i]));
  }
}

}  // namespace
}  // namespace shocksweep::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace shocksweep {

HWY_EXPORT(sines_or_cosines);
HWY_EXPORT(sample_ramp);
HWY_EXPORT(sample_sine);

void sines_in_vectors(std::span<const double> angles, double* out) {
  HWY_DYNAMIC_DISPATCH(sines_or_cosines)(angles, false, out);
}

void cosines_in_vectors(std::span<const double> angles, double* out) {
  HWY_DYNAMIC_DISPATCH(sines_or_cosines)(angles, true, out);
}

void sample_in_vectors(const ClosedForm& form, double t, std::span<const double> x, double* out) {
  if (form.kind == ClosedForm::Kind::breaking_ramp) return HWY_DYNAMIC_DISPATCH(sample_ramp)({t}, x, out);
  HWY_DYNAMIC_DISPATCH(sample_sine)({t, form.mean, form.amplitude}, x, out);
}

}  // namespace shocksweep
#endif
