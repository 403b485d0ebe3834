// The point formulas of one step of u_t + f(u)_x = S(u) + D(u), for a source S and diffusion D.
//
// Balanced splitting: each operator is solved with the increments of those inside it as a constant forcing.
//   diffused = u + dt/2 D_last                         D_last is the last step's rate
//   moved    = diffused + dt/2 S                       implicitly where S is stiff
//   du_waves = scheme(moved) - moved
//   du_inner = v(dt) - diffused,  v' = S(v) + du_waves/dt,  v(0) = diffused
//   u_new    = w(dt),             w' = D(w) + du_inner/dt,  w(0) = u
// That is of second order, and unlike Strang splitting it keeps a steady balance between stiff operators.
// A Runge-Kutta integrator takes a source that is not stiff into its own stages instead.
#pragma once

#include "shocksweep/physics/diffusion.hpp"

namespace shocksweep {

template <class Grid>
class SplitStep {
 public:
  using Real = typename Grid::Real;
  using State = typename Grid::State;
  using Waves = typename Grid::Waves;
  using Trial = TrialReduction<Real>;
  static constexpr bool has_source = Grid::Source::rows != 0;
  static constexpr bool supplies_mass = (Grid::Source::rows & 1) != 0;
  static constexpr bool has_diffusion = Grid::Terms::diffusion_rows != 0;
  static constexpr bool can_split = has_source && (!Waves::has_stages || Grid::Source::is_implicit);
  /// The waves' part repairs a nearly dry or empty cell, which the other operators may have made.
  static constexpr bool settles =
      (has_source || has_diffusion) && requires(State u, Real vacuum) { Waves::settled(u, vacuum); };

  struct TimedStage : Stage<Real> {
    int number;
    Real elapsed;  ///< Butcher's c.
    Real t;
  };

  const BalanceStep<Real> step;
  Trial found{};  ///< Over the points that this has been asked about.

  SHOCKSWEEP_POINT SplitStep(const Grid& grid, const BalanceStep<Real>& numbers)
      : step(numbers), grid_(grid), splits_(Real(Waves::has_stages ? 0 : 1) + numbers.splits > Real(0)) {}

  [[nodiscard]] SHOCKSWEEP_POINT int stage_count() const {
    return Waves::has_stages ? grid_.options.stages : 1;
  }

  /// The two half steps at point j. Each array is left alone if its operator is absent.
  SHOCKSWEEP_POINT void predict(int j, State* diffused, State* moved) {
    const Real half = Real(0.5) * step.dt;
    State u = grid_.u[j];
    if constexpr (has_diffusion)
      diffused[j] = u = keep_positive(grid_.law, fma(half, grid_.diffusion_rate[j], u), u);
    if constexpr (can_split) {
      if (any(splits_)) {
        const auto source = grid_.source_at(j);
        const State start = off_switch(source, u, step.t, half);
        u = select(splits_, limited(source, start, u, predict_source(source, start, step.t, half), step.t),
                   u);
      }
      moved[j] = u = settled(u);
      found.raise(Trial::speed_met, grid_.speed_at(j, u));
    }
    if constexpr (supplies_mass) grid_.supplying[j] = Real(0);
  }

  /// Call for each stage in turn. Its time follows from applying the integrator to t' = 1.
  SHOCKSWEEP_POINT TimedStage begin_stage(int number) {
    const Real elapsed = elapsed_.u[0];
    const Stage<Real> stage = stage_of<Real>(grid_.options.integrator, number);
    elapsed_ =
        after_stage<Waves::fields>(stage, false, StateOf<Real, 1>{{elapsed + stage.fraction}}, elapsed_);
    return {stage, number, elapsed, fma(elapsed, step.dt, step.t)};
  }

  /// One layer of the ghost cells of `u`, the input of a stage.
  template <int Side>
  SHOCKSWEEP_POINT void fill_ghost(const TimedStage& stage, int layer, State* u, const State* moved) {
    const End<Grid, Side> end(grid_);
    const State ghost = u[end.point - end.inwards * (layer + 1)] =
        end.ghost(u, layer, stage.t, moved, fma(Real(-2), stage.elapsed, Real(1)));
    // Later stages have speeds of their own making, as in a step with no physics.
    if (end.is_open && layer == 0 && stage.number == 0)
      found.raise(Trial::speed_met, grid_.speed_between(ghost, u[end.point]));
  }

  /// Gives the scheme the states at a boundary face: at the start of a stage, or halfway through a one-step
  /// scheme.
  template <int Side>
  SHOCKSWEEP_POINT void set_end_flux(const TimedStage& stage, Waves& waves, const State* u,
                                     const State* moved) {
    if constexpr (End<Grid, Side>::reflects) {
      const End<Grid, Side> end(grid_);
      const Real share = Waves::has_stages ? stage.elapsed : Real(0.5);
      const auto [inside, outside] =
          end.face(u, fma(share, step.dt, step.t), moved, fma(Real(-2), share, Real(1)));
      if (stage.number == 0) found.raise(Trial::speed_met, grid_.speed_at(end.point, outside));
      const int face = end.point - 1 + Side;
      waves.open_end(Side, face, Side == 0 ? outside : inside, Side == 0 ? inside : outside,
                     grid_.geometry + face);
    }
  }

  /// The output of a stage at point j, from the scheme's `result` there. `second` and `third` are the
  /// integrator's other registers.
  SHOCKSWEEP_POINT State end_stage(const TimedStage& stage, Waves& waves, int j,
                                   const typename Waves::Result& result, const State* now, State* second,
                                   State* third) {
    const auto advanced = waves.finish(result, now + j, grid_.geometry[j]);
    if (j == 0) found.add(Trial::entering, waves.inflow(advanced.flux_in, Real(0)));
    if (j == grid_.extent.points - 1) found.add(Trial::leaving, waves.inflow(Real(0), advanced.flux_out));
    State u = Grid::located(advanced.u, now[j]);
    if constexpr (Waves::has_stages) {
      if constexpr (has_source) u = with_stage_source(j, stage, now[j], u);
      const bool is_first = stage.number == 0;
      const Stored<State> stored = after_stage<Waves::fields>(
          stage, waves.last_pass, u, {now[j], is_first ? now[j] : second[j], is_first ? now[j] : third[j]});
      if constexpr (Waves::fields == 3) third[j] = stored.third;
      second[j] = stored.second;
      u = stored.u;
    }
    return u;
  }

  SHOCKSWEEP_POINT void count_faces(const Waves& waves) {
    found.add(Trial::switched, waves.switched);
    found.add(Trial::fallbacks, waves.fallbacks);
  }

  /// v(dt), where the waves alone took `moved` to `advanced`.
  SHOCKSWEEP_POINT State with_source(int j, const State& diffused, const State& moved,
                                     const State& advanced) const {
    if (!can_split || !any(splits_)) return advanced;
    const State du_waves = advanced - moved;
    const auto source = grid_.source_at(j);
    const State start = off_switch(source, diffused, step.t, step.dt);
    const State reached = limited(source, start, diffused + du_waves,
                                  integrate_at_front(source, start, du_waves, step.t, step.dt),
                                  fma(Real(0.5), step.dt, step.t));
    if constexpr (supplies_mass)
      grid_.supplying[j] = select(splits_, reached[0] - (diffused[0] + du_waves[0]), grid_.supplying[j]);
    return select(splits_, reached, advanced);
  }

  SHOCKSWEEP_POINT State settled(const State& u) const {
    if constexpr (settles) return Waves::settled(u, step.waves.vacuum);
    return u;
  }

  /// What step control reads of the new state `next`, and of the way to it. The leader gets the result.
  template <class Team>
  SHOCKSWEEP_POINT Trial inspect(const State* next) {
    const Real t = step.t + step.dt;
    GridReducer<Real> reducer;
    for (int j = grid_.begin; j < grid_.end; ++j) inspect_point(j, next, t, reducer);
    if (Team::member() == 0) {
      inspect_end<0>(next, t);
      inspect_end<1>(next, t);
    }
    if constexpr (has_diffusion) {
      DiffusiveFluxes<Grid> fluxes(grid_, t);
      fluxes.sweep([next](int j) { return next[j]; }, [](int, const State&, const State&) {});
      found.raise(Trial::diffusivity, fluxes.diffusivity);
    }
    const GridReduction<Real> extremes = reducer.result();
    found.greatest[Trial::negated_low] = -extremes.low;
    found.greatest[Trial::high] = extremes.high;
    Trial all = Team::merged(found);
    if constexpr (Grid::size == 1)  // A scalar's speed is the greatest over the range of its values.
      all.raise(Trial::speed,
                grid_.law.speed_between(-all.greatest[Trial::negated_low], all.greatest[Trial::high]));
    return all;
  }

  /// Makes `next` the state at point j, in the `accepted` lanes. The new diffusion rate is weighted by
  /// dt/dt_full, since that of a very short step is mostly rounding and transients. `per_time` is 1/dt.
  SHOCKSWEEP_POINT void commit(int j, const State& next, const MaskOf<Real>& accepted,
                               const Real& per_time) const {
    grid_.u[j] = select(accepted, next, grid_.u[j]);
    if constexpr (supplies_mass)
      grid_.supplied[j] = select(accepted, grid_.supplied[j] + grid_.supplying[j], grid_.supplied[j]);
    if constexpr (has_diffusion) {
      State& rate = grid_.diffusion_rate[j];
      rate = select(accepted, fma(step.dt_fraction, per_time * grid_.diffusing[j] - rate, rate), rate);
    }
  }

 private:
  /// Adds point j of the new state to what step control reads.
  SHOCKSWEEP_POINT void inspect_point(int j, const State* next, const Real& t, GridReducer<Real>& reducer) {
    const State& u = next[j];
    const State& before = next[j > 0 ? j - 1 : 0];
    reducer.add(grid_.law, u);
    if constexpr (std::is_same_v<typename Grid::Geometry, ScalarInterface<Real>>) {
      inspect_interface(j, before, u);
    } else if constexpr (requires { requires Grid::Law::is_sampled; }) {
      found.raise(Trial::speed, grid_.speed_between(before, u));
    } else if constexpr (Grid::size > 1) {
      found.raise(Trial::speed, grid_.speed_at(j, u));
    }
    found.raise(Trial::stiffness, grid_.source_at(j).stiffness(u, t));
    found.raise(Trial::change, sum_of_magnitudes(u - grid_.u[j]));
    found.raise(Trial::steepest, sum_of_magnitudes(Grid::located(u - before, {})));
    found.raise(Trial::departure, sum_of_magnitudes(Grid::located(u - grid_.initial[0], {})));
  }

  /// Adds the wave speed between a boundary's ghost cell and the new state.
  template <int Side>
  SHOCKSWEEP_POINT void inspect_end(const State* next, const Real& t) {
    const End<Grid, Side> end(grid_);
    if (end.is_open || end.is_held() || end.has_bed)
      found.raise(Trial::speed,
                  grid_.speed_between(end.ghost(next, 0, t, grid_.u, Real(0)), next[end.point]));
  }

  /// No wave joins the states on the two sides of an interface. Those that it sends out have the speeds that
  /// the cells beside it pass through.
  SHOCKSWEEP_POINT void inspect_interface(int j, const State& before, const State& u) {
    const auto follows = abs(grid_.geometry[j - 1].first_slope) > Real(0);
    found.raise(Trial::speed, grid_.speed_between(select(follows, u, before), u));
    if (const auto is_beside = follows || abs(grid_.geometry[j].first_slope) > Real(0); any(is_beside))
      found.raise(Trial::speed_met, select(is_beside, grid_.speed_between(grid_.u[j], u), Real(0)));
  }

  /// advanced + h S(u): completes the Euler step of a stage from `u`, which the waves have `advanced`.
  SHOCKSWEEP_POINT State with_stage_source(int j, const TimedStage& stage, const State& u,
                                           const State& advanced) const {
    const auto source = grid_.source_at(j);
    const Real h = stage.fraction * step.dt;
    const State start = off_switch(source, u, stage.t, h);
    State stepped = fma(h, source.rate(start, stage.t), advanced);
    if constexpr (can_split) {
      // It may have turned stiff since the step began.
      const auto is_stiff = select(splits_, Real(0), h * source.stiffness(u, stage.t)) > Real(1);
      if (any(is_stiff))
        stepped = select(is_stiff, integrate_at_front(source, u, advanced - u, stage.t, h), stepped);
    }
    stepped = limited(source, start, advanced, stepped, stage.t);
    if constexpr (can_split) stepped = select(splits_, advanced, stepped);
    if constexpr (supplies_mass)
      grid_.supplying[j] = fma(stage.weight / stage.fraction, stepped[0] - advanced[0], grid_.supplying[j]);
    return stepped;
  }

  const Grid& grid_;
  MaskOf<Real> splits_;
  Stored<StateOf<Real, 1>> elapsed_{};
};

}  // namespace shocksweep
