// Exact solutions of Burgers' equation that are simple enough to evaluate in SIMD lanes and on a GPU.
#pragma once

#include <cstdint>

#include "shocksweep/core/sine.hpp"

namespace shocksweep {

inline constexpr double two_pi = 0x1.921fb54442d18p2;

/// The ramp of Goldberg & Abarbanel 1974, (5.3) and (5.4). It breaks at t = 1, and its shock then lies at
/// x = t + 1 - sqrt(2 (t + 1)).
struct BreakingRamp {
  double t;

  [[nodiscard]] SHOCKSWEEP_POINT double shock_location() const {
    return t < 1 ? missing : t + 1 - sqrt(2 * (t + 1));
  }

  template <class Number>
  [[nodiscard]] SHOCKSWEEP_POINT Number at(const Number& x) const {
    const Number front(t < 1 ? t - 1 : shock_location());
    const Number slope = select(x < Number(0), Number(t < 1 ? 1 / (t - 1) : 0), Number(1 / (t + 1)));
    return select(x <= front, Number(1), min(x * slope, Number(1)));
  }
};

/// The solution from u = mean + amplitude sin(2 pi x), periodic on [0, 1], before and after it breaks. By the
/// method of characteristics, u(x, t) = u(x0, 0) with x = x0 + t u(x0, 0).
struct BreakingSine {
  double t, mean, amplitude;

  /// Newton's iteration for the foot x0. Positions are angles from the rising zero of u - mean, in the frame
  /// that moves with `mean`.
  template <class Number>
  struct Foot {
    Number target, angle;  ///< Of x and of x0.
    Number height;         ///< The signed amplitude of the half wave that x is on.
    Number sine;           ///< Of the angle.
    Number error;          ///< An estimate; 0 once the foot is found.
  };

  /// t over the breaking time.
  [[nodiscard]] SHOCKSWEEP_POINT double steepness() const { return two_pi * abs(amplitude) * t; }
  [[nodiscard]] SHOCKSWEEP_POINT double phase() const { return amplitude < 0 ? 0.5 : 0; }
  [[nodiscard]] SHOCKSWEEP_POINT double shock_location() const {
    return steepness() < 1 ? missing : fractional_part(0.5 + phase() + mean * t);
  }

  template <class Number>
  [[nodiscard]] SHOCKSWEEP_POINT Foot<Number> first_guess(const Number& x) const {
    const Number y = fractional_part(x - Number(mean * t) + Number(phase()));
    const auto rises = y < Number(0.5);
    const Number target = Number(two_pi) * select(rises, y, Number(1) - y);
    return {target, target * Number(1 / (1 + steepness())),
            select(rises, Number(abs(amplitude)), Number(-abs(amplitude))), Number(0), Number(1)};
  }

  /// Newton's step for angle + steepness sin(angle) = target. That is concave, so from the left no step
  /// passes the first root; beyond it lie the characteristics that have run into the shock. False once all
  /// lanes have their foot.
  template <class Number>
  SHOCKSWEEP_POINT bool newton_step(Foot<Number>& foot) const {
    const Number zero(0);
    const Number s(steepness());
    const SineAndCosine<Number> wave = sine_and_cosine(foot.angle);
    const Number residual = fma(-s, wave.sine, foot.target - foot.angle);
    const Number slope = fma(s, wave.cosine, Number(1));
    // Where the wave is about to break, the slope vanishes and rounding alone would take a long step.
    const auto needs_step = slope > zero && residual > Number(2e-16) * foot.target;
    const Number step = select(needs_step, residual / max(slope, Number(1e-30)), zero);
    const Number error = select(step * step * max(s, slope) > Number(1e-16) * slope, step, zero);
    const auto was_active = foot.error > zero;
    foot.angle = foot.angle + step;
    foot.sine = select(was_active, fma(step, wave.cosine, wave.sine), foot.sine);
    foot.error = select(was_active, error, zero);
    return any(foot.error > zero);
  }

  template <class Number>
  [[nodiscard]] SHOCKSWEEP_POINT Number value(const Foot<Number>& foot) const {
    return fma(foot.height, foot.sine, Number(mean));
  }

  [[nodiscard]] SHOCKSWEEP_POINT double at(double x) const {
    Foot<double> foot = first_guess(x);
    while (newton_step(foot)) {
    }
    return value(foot);
  }
};

/// One of those for all times, or neither.
struct ClosedForm {
  enum class Kind : std::uint8_t { none, breaking_ramp, breaking_sine };

  Kind kind = Kind::none;
  double mean = 0;
  double amplitude = 0;

  [[nodiscard]] SHOCKSWEEP_POINT bool exists() const { return kind != Kind::none; }

  /// `missing` before there is a shock.
  [[nodiscard]] SHOCKSWEEP_POINT double shock_location(double t) const {
    return kind == Kind::breaking_ramp ? BreakingRamp{t}.shock_location()
                                       : BreakingSine{t, mean, amplitude}.shock_location();
  }
  [[nodiscard]] SHOCKSWEEP_POINT double at(double t, double x) const {
    return kind == Kind::breaking_ramp ? BreakingRamp{t}.at(x) : BreakingSine{t, mean, amplitude}.at(x);
  }
};

}  // namespace shocksweep
