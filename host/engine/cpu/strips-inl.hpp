// A scalar's fluxes of high order, a strip of faces at a time. As a stream they would move their whole window
// at each point, and be one chain of operations too long for a processor to overlap with the next. Here
// windows are places in an array, and each part of a formula has a short loop of its own. For a system's
// WENO it gains nothing. Highway includes this once for each target, so the guard toggles.
#if defined(SHOCKSWEEP_STRIPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOCKSWEEP_STRIPS_INL
#undef SHOCKSWEEP_STRIPS_INL
#else
#define SHOCKSWEEP_STRIPS_INL
#endif

#include "base/simd/pack-inl.hpp"
#include "shocksweep/schemes/general_hybrid.hpp"
#include "shocksweep/schemes/high_order.hpp"
#include "shocksweep/schemes/runge_kutta.hpp"

HWY_BEFORE_NAMESPACE();
namespace shocksweep::HWY_NAMESPACE {

/// A strip's arrays should stay in the first cache.
inline constexpr int faces_in_strip = 64;

/// Face i of a strip has the points i to i + 5.
template <class Flux>
struct PointsOfStrip {
  static constexpr int overlap = 5;
  typename Flux::Point points[faces_in_strip + overlap];

  /// Its points 0 and 1 are beside the face.
  [[nodiscard]] const typename Flux::Point* window(int face) const { return points + face + 2; }

  void carry_over(int faces) {
    for (int i = 0; i < overlap; ++i) points[i] = points[faces + i];
  }
};

template <class Flux, class State>
void find_fluxes(const Flux& flux, const PointsOfStrip<Flux>& strip, int faces, State* fluxes) {
  for (int i = 0; i < faces; ++i) fluxes[i] = flux.at(strip.window(i));
}

template <class Equation, class Reconstruction, class State>
void find_fluxes(const ShockCapturing<Equation, Reconstruction>& flux,
                 const PointsOfStrip<ShockCapturing<Equation, Reconstruction>>& strip, int faces,
                 State* fluxes) {
  State alpha[faces_in_strip];
  State right[faces_in_strip];
  for (int i = 0; i < faces; ++i) alpha[i] = flux.splitting_speeds(strip.window(i));
  for (int i = 0; i < faces; ++i) fluxes[i] = flux.template increments<1>(strip.window(i), alpha[i]);
  for (int i = 0; i < faces; ++i) right[i] = flux.template increments<-1>(strip.window(i), alpha[i]);
  for (int i = 0; i < faces; ++i)
    fluxes[i] = flux.from_increments(strip.window(i), alpha[i], fluxes[i], right[i]);
}

/// Exists only for the built-in schemes: one that is derived from them may have other formulas.
template <class Scheme>
class Strips {};

template <class EulerStep, int Fields>
class Strips<RungeKutta<EulerStep, Fields>> : public Strips<EulerStep> {};

template <class Flux>
class FluxStrips : public PointsOfStrip<Flux> {
 public:
  using State = typename Flux::State;

  struct Sensors {};

  void take_point(const FluxScheme<Flux>& scheme, Sensors& /*sensors*/, int i, const State& u) {
    this->points[i] = scheme.flux.point(u);
  }

  void find(FluxScheme<Flux>& scheme, int /*first_face*/, int faces, State* fluxes) const {
    find_fluxes(scheme.flux, *this, faces, fluxes);
  }
};

template <class Equation, class Reconstruction>
class Strips<FluxScheme<ShockCapturing<Equation, Reconstruction>>>
    : public FluxStrips<ShockCapturing<Equation, Reconstruction>> {};

template <class Splitting>
class Strips<FluxScheme<Upwind5<Splitting>>> : public FluxStrips<Upwind5<Splitting>> {};

/// Takes a sensor's values one by one through `Joins` levels of an indicator.
template <class Indicator, class Level, int Joins>
struct IndicatorStream {
  Level last{};
  IndicatorStream<Indicator, decltype(Indicator::join(Level{}, Level{})), Joins - 1> rest;

  auto push(const Level& next) {
    const auto joined = Indicator::join(last, next);
    last = next;
    return rest.push(joined);
  }
};

template <class Indicator, class Level>
struct IndicatorStream<Indicator, Level, 0> {
  Level push(const Level& joined) { return joined; }
};

template <class Basic, class Equation, class Reconstruction, class Indicator>
  requires(Basic::reach == 3 && Indicator::reach <= 3)
class Strips<GeneralHybrid<Basic, ShockCapturing<Equation, Reconstruction>, Indicator>>
    : public PointsOfStrip<Basic> {
  using Scheme = GeneralHybrid<Basic, ShockCapturing<Equation, Reconstruction>, Indicator>;
  using Real = typename Scheme::Real;
  using State = typename Scheme::State;

 public:
  /// The caller holds them: beside these arrays they would not stay in registers.
  using Sensors = IndicatorStream<Indicator, Window<Real, 0>, 5>;

  void take_point(const Scheme& scheme, Sensors& sensors, int i, const State& u) {
    this->points[i] = scheme.basic.point(u);
    indicators_[i] = scheme.indicator.at(sensors.push({{sensor_value(scheme.equation, scheme.options, u)}}));
  }

  void find(Scheme& scheme, int first_face, int faces, State* fluxes) const {
    const Real* const indicators = indicators_ + this->overlap;
    Real largest(-infinity);
    for (int i = 0; i < faces; ++i) {
      fluxes[i] = scheme.basic.at(this->window(i));
      largest = max(indicators[i], largest);
    }
    if (!may_switch(scheme, largest)) return;
    for (int i = 0; i < faces; ++i) {
      if (may_switch(scheme, indicators[i]))
        fluxes[i] = scheme.switched_flux(fluxes[i], indicators[i], this->window(i), first_face + i);
    }
  }

 private:
  static bool may_switch(const Scheme& scheme, const Real& indicator) {
    return scheme.options.switches_by_index() || any(indicator >= scheme.step.threshold);
  }

  Real indicators_[faces_in_strip + PointsOfStrip<Basic>::overlap];  ///< By the last point that each reads.
};

}  // namespace shocksweep::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
