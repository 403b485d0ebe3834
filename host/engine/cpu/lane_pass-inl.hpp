// One pass of a scheme over a grid in each SIMD lane.
// Highway includes this once for each target, so the guard toggles.
#if defined(SHOCKSWEEP_LANE_PASS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOCKSWEEP_LANE_PASS_INL
#undef SHOCKSWEEP_LANE_PASS_INL
#else
#define SHOCKSWEEP_LANE_PASS_INL
#endif

#include "base/simd/pack-inl.hpp"
#include "engine/cpu/lane_kernels.hpp"
#include "engine/cpu/strips-inl.hpp"
#include "shocksweep/core/outputs.hpp"
#include "shocksweep/core/stream.hpp"

HWY_BEFORE_NAMESPACE();
namespace shocksweep::HWY_NAMESPACE {

template <class Equation, class Lane>
Equation load_equation(const LanePass<Lane>& pass) {
  return Equation(reinterpret_cast<const Pack<Lane>*>(pass.constants));
}

template <class Lane, int... K>
void load(const Lane* row, Components<Pack<Lane>, K...>& u) {
  ((u[K] = Pack<Lane>::load(row + K * Pack<Lane>::lanes)), ...);
}

template <class Lane, int... K>
void store(Lane* row, const Components<Pack<Lane>, K...>& u) {
  (u[K].store(row + K * Pack<Lane>::lanes), ...);
}

template <class Lane, class Vector = Pack<Lane>>
Step<Vector> load_step(const Step<PerLane<Lane>>& step) {
  Step<Vector> loaded{Vector::load(step.lambda.lane),
                      Vector::load(step.previous_lambda.lane),
                      Vector::load(step.threshold.lane),
                      Vector::load(step.mark.lane),
                      Vector::load(step.second_mark.lane),
                      Vector::load(step.vacuum.lane),
                      {},
                      Vector(0)};
  SHOCKSWEEP_UNROLL
  for (int k = 0; k < max_step_parameters; ++k) loaded.parameters[k] = Vector::load(step.parameters[k].lane);
  return loaded;
}

/// The numbers that one of a scheme's fields takes at a point, in all lanes.
template <class Scheme>
inline constexpr std::ptrdiff_t field_size =
    std::ptrdiff_t{Scheme::Equation::variable_count} * Scheme::Real::lanes;

template <class Scheme, class Lane>
typename Scheme::Value read_stored(const Lane* row) {
  typename Scheme::Value value{};
  load(row, value.u);
  if constexpr (Scheme::fields > 1) load(row + field_size<Scheme>, value.second);
  if constexpr (Scheme::fields > 2) load(row + 2 * field_size<Scheme>, value.third);
  return value;
}

template <class Scheme, class Lane>
auto read_point(const Scheme& scheme, const Lane* row) {
  return scheme.point(read_stored<Scheme>(row));
}

template <class Scheme, class Lane, int... I>
void start_stream(Stream<Scheme>& stream, Scheme& scheme, const Lane* row, std::ptrdiff_t row_size, int first,
                  std::integer_sequence<int, I...> /*points*/) {
  const typename Scheme::Value values[]{read_stored<Scheme>(row + I * row_size)...};
  stream.start(scheme, values, first);
}

template <class Lane, class Vector = Pack<Lane>>
void store_reduction(const GridReduction<Vector>& reduction, bool adds, GridReduction<PerLane<Lane>>& to) {
  GridReduction<Vector> all = reduction;
  if (adds) {
    const Vector none(0);
    all = add_stage({none, none, none, Vector::load(to.switched.lane), Vector::load(to.fallbacks.lane),
                     Vector::load(to.inflow.lane)},
                    reduction);
  }
  all.low.store(to.low.lane);
  all.high.store(to.high.lane);
  all.speed.store(to.speed.lane);
  all.switched.store(to.switched.lane);
  all.fallbacks.store(to.fallbacks.lane);
  all.inflow.store(to.inflow.lane);
}

template <class Scheme>
inline constexpr bool is_hybrid_of_1974 = false;
template <class Equation>
inline constexpr bool is_hybrid_of_1974<Hybrid<Equation, 1, false>> = true;

/// Leaves in `update` what it has stored.
template <class Scheme, class Lane>
void write_point(const Scheme& scheme, Lane* row, typename Scheme::Result& update) {
  if constexpr (Scheme::has_stages) update.value = scheme.to_store(update, read_stored<Scheme>(row));
  store(row, update.value.u);
  if constexpr (Scheme::fields > 1) store(row + field_size<Scheme>, update.value.second);
  if constexpr (Scheme::fields > 2) store(row + 2 * field_size<Scheme>, update.value.third);
}

template <class Scheme, class Lane, class Vector = Pack<Lane>>
void finish_pass(LanePass<Lane>& pass, const Scheme& scheme, const GridReducer<Vector>& reducer,
                 const Vector& flux_out) {
  const Vector leaving = scheme.inflow(Vector(0), flux_out);
  const Vector inflow = Vector::load(pass.entering.lane) + leaving;
  leaving.store(pass.leaving.lane);
  store_reduction(
      complete(scheme.equation, reducer.result_without_nans(scheme.switched, scheme.fallbacks, inflow)),
      Scheme::has_stages && pass.number > 0, pass.reduction);
}

/// Updates points [begin, end) in place and reduces them, in one pass.
template <class Scheme, class Lane, bool SwitchedOn = false>
__attribute__((flatten, noinline)) void run_pass(LanePass<Lane>& pass) {
  using Vector = Pack<Lane>;
  using Equation = typename Scheme::Equation;
  constexpr std::ptrdiff_t row_size = Scheme::fields * field_size<Scheme>;
  constexpr std::ptrdiff_t prefetch_distance = prefetch_bytes / sizeof(Lane);
  constexpr int radius = Scheme::radius;
  // A system divides when it reads a point, at the face, and again in the reduction. In one chain those
  // would wait for each other, so the first is done a turn early and the last a turn late.
  constexpr bool staggered = Equation::variable_count > 1;
  // A short formula leaves the loop's own instructions as the limit, unless it is unrolled.
  constexpr int copies = Equation::variable_count == 1 && radius == 1 ? 2 : 1;

  // Beside a short formula, a switch that is on everywhere would cost more than the partner.
  if constexpr (copies > 1 && is_hybrid_of_1974<Scheme> && !SwitchedOn) {
    if (pass.options.rule == SwitchRule::everywhere) return run_pass<Scheme, Lane, true>(pass);
  }
  const auto equation = load_equation<Equation>(pass);
  Scheme scheme(equation, load_step(*pass.step), pass.options, pass.number);
  if constexpr (SwitchedOn) scheme.is_on_everywhere = true;
  Stream<Scheme> stream;
  const int begin = pass.begin;
  const int end = pass.end;
  Lane* row = pass.origin + begin * row_size;
  start_stream(stream, scheme, row - radius * row_size, row_size, begin - radius,
               std::make_integer_sequence<int, 2 * radius>{});

  GridReducer<Vector> reducer;
  const bool reduces = !Scheme::has_stages || scheme.last_pass;
  typename Scheme::Result update{};
  auto ahead = read_point(scheme, row + radius * row_size);
  // The first point has a round of its own, so that the loop needs no test for it.
#pragma GCC unroll 1
  for (int j = begin, stop = begin + 1; j < end; stop = end) {
    do {
      SHOCKSWEEP_UNROLL
      for (int copy = 0; copy < copies; ++copy) {
        // A system takes so long at each point that memory keeps up by itself.
        if constexpr (!staggered) __builtin_prefetch(row + prefetch_distance);
        if (staggered && reduces) reducer.add(equation, update.value.u);
        const auto point = staggered ? ahead : read_point(scheme, row + radius * row_size);
        if constexpr (staggered) ahead = read_point(scheme, row + (radius + 1) * row_size);
        update = stream.push(scheme, point, j + radius);
        write_point(scheme, row, update);
        if (!staggered && reduces) reducer.add(equation, update.value.u);
        row += row_size;
        if (++j == stop) break;
      }
    } while (j != stop);
    if (j > begin + 1) break;
    scheme.inflow(update.flux_in, Vector(0)).store(pass.entering.lane);
    if constexpr (staggered) reducer = GridReducer<Vector>();
  }
  if constexpr (staggered) reducer.add(equation, update.value.u);

  finish_pass(pass, scheme, reducer, update.flux_out);
}

/// The same, for a scheme that has Strips.
template <class Scheme, class Lane>
__attribute__((flatten)) void run_pass_in_strips(LanePass<Lane>& pass) {
  using Vector = Pack<Lane>;
  using Equation = typename Scheme::Equation;
  using State = typename Scheme::State;
  constexpr std::ptrdiff_t row_size = Scheme::fields * field_size<Scheme>;
  constexpr int overlap = Strips<Scheme>::overlap;

  Scheme scheme(load_equation<Equation>(pass), load_step(*pass.step), pass.options, pass.number);
  Strips<Scheme> strip;
  typename Strips<Scheme>::Sensors sensors;
  State fluxes[faces_in_strip + 1];  // From the last face of the strip before.
  GridReducer<Vector> reducer;
  const int begin = pass.begin;
  const int end = pass.end;
  // The first strip has only the face before the first point.
  for (int first = begin - 1, faces = 1; first < end;
       first += faces, faces = std::min(faces_in_strip, end - first)) {
    Lane* const row = pass.origin + first * row_size;
    for (int i = first < begin ? 0 : overlap; i < faces + overlap; ++i)
      strip.take_point(scheme, sensors, i, read_stored<Scheme>(row + (i - 2) * row_size).u);
    strip.find(scheme, first, faces, fluxes + 1);
    if (first < begin) {
      scheme.forget_counts();
      scheme.inflow(fluxes[1][0], Vector(0)).store(pass.entering.lane);
    } else {
      for (int i = 0; i < faces; ++i) {
        auto update = scheme.advance(strip.window(i)->u, fluxes[i], fluxes[i + 1]);
        write_point(scheme, row + i * row_size, update);
        if (scheme.last_pass) reducer.add(scheme.equation, update.value.u);
      }
    }
    fluxes[0] = fluxes[faces];
    strip.carry_over(faces);
  }
  finish_pass(pass, scheme, reducer, fluxes[0][0]);
}

/// The same, for a system's scheme with edges. Its Riemann solver is a long chain of roots and divisions,
/// which overlaps with the next only in a loop of its own.
template <class Scheme, class Lane>
__attribute__((flatten)) void run_pass_by_levels(LanePass<Lane>& pass) {
  using Vector = Pack<Lane>;
  using Equation = typename Scheme::Equation;
  using Edges = CellOf<Scheme, PointOf<Scheme>>;
  constexpr std::ptrdiff_t row_size = Scheme::fields * field_size<Scheme>;
  constexpr int points_in_strip = 16;

  const auto equation = load_equation<Equation>(pass);
  Scheme scheme(equation, load_step(*pass.step), pass.options, pass.number);
  const int begin = pass.begin;
  const int end = pass.end;
  Stream<Scheme> stream;
  start_stream(stream, scheme, pass.origin + (begin - 2) * row_size, row_size, begin - 2,
               std::make_integer_sequence<int, 4>{});
  GridReducer<Vector> reducer;
  Edges edges[points_in_strip];
  FaceOf<Scheme, Edges> faces[points_in_strip];
  Vector flux_out(0);
  for (int first = begin; first < end; first += points_in_strip) {
    const int points = std::min(points_in_strip, end - first);
    Lane* const row = pass.origin + first * row_size;
    for (int i = 0, j = first + 2; i < points; ++i, ++j) {
      const auto point = read_point(scheme, row + (i + 2) * row_size);
      edges[i] = stream.next_cell(scheme, stream.next_face(scheme, point, j), j);
    }
    for (int i = 0; i < points; ++i) faces[i] = stream.rest().next_face(scheme, edges[i], first + i + 1);
    for (int i = 0; i < points; ++i) {
      auto update = stream.rest().next_cell(scheme, faces[i], first + i + 1);
      write_point(scheme, row + i * row_size, update);
      if (!Scheme::has_stages || scheme.last_pass) reducer.add(equation, update.value.u);
      if (first + i == begin) scheme.inflow(update.flux_in, Vector(0)).store(pass.entering.lane);
      flux_out = update.flux_out;
    }
  }
  finish_pass(pass, scheme, reducer, flux_out);
}

/// The same, for a wide scheme of many variables. A start of its own would hold several more copies of the
/// formulas, and double the compile time; here the loop that runs the stream also starts it.
template <class Scheme, class Lane>
__attribute__((flatten)) void run_pass_in_one_loop(LanePass<Lane>& pass) {
  using Vector = Pack<Lane>;
  constexpr std::ptrdiff_t row_size = Scheme::fields * field_size<Scheme>;
  constexpr int radius = Scheme::radius;

  Scheme scheme(load_equation<typename Scheme::Equation>(pass), load_step(*pass.step), pass.options,
                pass.number);
  Stream<Scheme> stream;
  GridReducer<Vector> reducer;
  typename Scheme::Result update{};
  const int begin = pass.begin;
  const int end = pass.end;
  for (int j = begin - 2 * radius, taken = 0; j < end; ++j, ++taken) {
    const auto point = read_point(scheme, pass.origin + (j + radius) * row_size);
    stream.template prime<2 * radius>(scheme, point, j + radius, taken, &update);
    if (j < begin) [[unlikely]] {
      scheme.forget_counts();
      continue;
    }
    write_point(scheme, pass.origin + j * row_size, update);
    if (!Scheme::has_stages || scheme.last_pass) reducer.add(scheme.equation, update.value.u);
    if (j == begin) scheme.inflow(update.flux_in, Vector(0)).store(pass.entering.lane);
  }
  finish_pass(pass, scheme, reducer, update.flux_out);
}

template <class Equation, class Lane>
Pack<Lane> sensor_at(const Equation& equation, const LanePass<Lane>& pass, std::ptrdiff_t j) {
  typename Equation::State u;
  load(pass.origin + j * pass.components * Pack<Lane>::lanes, u);
  return sensor_value(equation, pass.options, u);
}

template <class Equation, class Lane>
__attribute__((flatten)) void steepest(LanePass<Lane>& pass) {
  using Vector = Pack<Lane>;
  const auto equation = load_equation<Equation>(pass);
  Vector before = sensor_at(equation, pass, pass.begin - 1);
  Vector here = sensor_at(equation, pass, pass.begin);
  Vector largest(-1);
  Vector index(0);
  for (int j = pass.begin; j < pass.end; ++j) {
    const Vector after = sensor_at(equation, pass, j + 1);
    const Vector jump = sensor_jump(pass.options, before, here, after);
    index = select(jump > largest, Vector(j), index);
    largest = max(jump, largest);
    before = here;
    here = after;
  }
  largest.store(pass.largest_jump.lane);
  index.store(pass.largest_jump_index.lane);
}

template <class Scheme, class Lane>
inline constexpr auto best_pass = run_pass<Scheme, Lane>;
template <class Scheme, class Lane>
  requires(Scheme::Equation::variable_count == 1 && Strips<Scheme>::overlap > 0)
inline constexpr auto best_pass<Scheme, Lane> = run_pass_in_strips<Scheme, Lane>;
template <class Scheme, class Lane>
  requires(Scheme::Equation::variable_count > 1 && Scheme::radius == 2 &&
           requires { typename Scheme::Edges; })
inline constexpr auto best_pass<Scheme, Lane> = run_pass_by_levels<Scheme, Lane>;
template <class Scheme, class Lane>
  requires(Scheme::Equation::variable_count > 4 && Scheme::radius > 2)
inline constexpr auto best_pass<Scheme, Lane> = run_pass_in_one_loop<Scheme, Lane>;

template <class Scheme, class Lane = typename Scheme::Real::Lane>
inline constexpr LaneKernels<Lane> lane_kernels{Pack<Lane>::lanes, best_pass<Scheme, Lane>,
                                                steepest<typename Scheme::Equation, Lane>};

}  // namespace shocksweep::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
