// Diffusion: central differences in space, and super-time-stepping.
#pragma once

#include "shocksweep/physics/ends.hpp"
#include "shocksweep/physics/mean_conductivity.hpp"

namespace shocksweep {

/// Each term of diffusion adds (k phi_x)_x to a row: a conductivity k, and a potential phi of the state.
template <class Grid>
class DiffusiveFluxes {
  using Real = typename Grid::Real;
  using State = typename Grid::State;
  using Terms = typename Grid::Terms;
  using Values = StateOf<Real, Terms::diffusion_terms>;

 public:
  Real diffusivity{0};  ///< The largest at the faces so far.

  SHOCKSWEEP_POINT DiffusiveFluxes(const Grid& grid, const Real& t) : grid_(grid), t_(t) {}

  State at_left_end{}, at_right_end{};  ///< Of the grid, if this member has swept them.

  /// Calls `visit(j, left, right)` for this member's points, with dx k phi_x at both faces. `at(j)` is a
  /// state.
  template <class At, class Visit>
  SHOCKSWEEP_POINT void sweep(const At& at, const Visit& visit) {
    if (grid_.begin == grid_.end) return;
    const int last = grid_.end - 1;
    Node here = node(at(grid_.begin), grid_.begin);
    State left =
        grid_.begin == 0 ? at_end<0>(at, here) : between(node(at(grid_.begin - 1), grid_.begin - 1), here);
    if (grid_.begin == 0) at_left_end = left;
    for (int j = grid_.begin; j < last; ++j) {
      const Node next = node(at(j + 1), j + 1);
      const State right = between(here, next);
      visit(j, left, right);
      left = right;
      here = next;
    }
    const bool has_end = grid_.end == grid_.extent.points;
    const State right = has_end ? at_end<1>(at, here) : between(here, node(at(grid_.end), grid_.end));
    if (has_end) at_right_end = right;
    visit(last, left, right);
  }

 private:
  struct Node {
    State u;
    Values potential;
    Values mobility;  ///< The derivative of a potential by its row's variable.
    Values conductivity;
    int j;
    bool is_given = false;  ///< It does not evolve, so its conductivity has no bearing on stability.
  };
  /// Of a face: the mean, and a bound on the flux's derivative by either potential.
  struct Conductivity {
    Values mean, bound;
  };

  SHOCKSWEEP_POINT Node node(const State& u, int j) const {
    return {u, grid_.terms.potentials(u), grid_.terms.mobilities(u), conductivities(u, j), j};
  }

  /// A conductivity that rounding or an undershoot has made negative counts as 0.
  SHOCKSWEEP_POINT Values conductivities(const State& u, int j) const {
    return max(grid_.terms.conductivities(u, grid_.fields[j], t_), Values{});
  }

  /// Between the states of the two nodes, in the material of the first.
  SHOCKSWEEP_POINT Conductivity in_material_of(const Node& own, const Node& other) const {
    if constexpr (!Terms::conductivities_read_state) {
      return {own.conductivity, own.conductivity};
    } else {
      const State change = Grid::located(other.u - own.u, {});
      const Values far = Terms::conductivities_read_x ? conductivities(Grid::located(other.u, own.u), own.j)
                                                      : other.conductivity;
      const Values mean = mean_on_path(own.conductivity, far, [&](const Real& share) {
        return conductivities(fma(share, change, own.u), own.j);
      });
      Values bound = mean;
      if (!own.is_given) bound = max(finite_or(own.conductivity, mean), bound);
      if (!other.is_given) bound = max(finite_or(far, mean), bound);
      return {mean, bound};
    }
  }

  /// The harmonic mean: two half cells conduct in series.
  SHOCKSWEEP_POINT static Real in_series(const Real& a, const Real& b) {
    return Real(2) * a * (b * reciprocal_or_zero(a + b));
  }

  SHOCKSWEEP_POINT State between(const Node& l, const Node& r) {
    Conductivity k = in_material_of(l, r);
    const Conductivity other = Terms::conductivities_read_x ? in_material_of(r, l) : k;
    State flux{};
    State bound{};
    for_each_index<Terms::diffusion_terms>([&](int i) {
      if constexpr (Terms::conductivities_read_x) {
        k.mean[i] = in_series(k.mean[i], other.mean[i]);
        k.bound[i] = in_series(k.bound[i], other.bound[i]);
      }
      const int row = Terms::diffusion_row(i);
      flux[row] = fma(k.mean[i], r.potential[i] - l.potential[i], flux[row]);
      bound[row] = fma(k.bound[i], max(l.mobility[i], r.mobility[i]), bound[row]);
      diffusivity = max(bound[row], diffusivity);
    });
    return flux;
  }

  /// Given and held values lie on the end, half a cell away.
  template <int Side, class At>
  SHOCKSWEEP_POINT State at_end(const At& at, const Node& inside) {
    const End<Grid, Side> end(grid_);
    const int j = end.point - end.inwards;
    const bool is_on_end = end.is_open || end.is_held();
    Node outside =
        node(end.is_open ? end.boundary(inside.u, t_) : end.closed_ghost(at, j), is_on_end ? end.point : j);
    outside.is_given = is_on_end;
    return Real(is_on_end ? 2 : 1) * (Side == 0 ? between(outside, inside) : between(inside, outside));
  }

  const Grid& grid_;
  Real t_;
};

/// Stage j of the Runge-Kutta-Legendre method RKL2 (Meyer, Balsara and Aslam 2014), for the change d since
/// the start of the step: d_j = mu d_(j-1) + nu d_(j-2) + w1 dt (latest M_(j-1) + first M_0).
template <class Real>
struct LegendreStage {
  Real mu, nu, latest, first;
  Real time;  ///< Of M_(j-1), in units of w1 dt.

  SHOCKSWEEP_POINT LegendreStage(int j, const Real& w1)
      : mu(j == 1 ? 0 : (2 * j - 1.0) / j * b(j) / b(j - 1)),
        nu(j == 1 ? 0 : (1.0 - j) / j * b(j) / b(j - 2)),
        latest(j == 1 ? Real(b(1)) * w1 : mu * w1),
        first(Real(b(j - 1) - 1) * (mu * w1)),
        time(Real(0.5 * b(j - 1) * j * (j - 1)) * w1) {}

  template <class State>
  SHOCKSWEEP_POINT State next(const State& d, const State& older, const State& rate,
                              const State& first_rate) const {
    return fma(mu, d, fma(nu, older, fma(latest, rate, first * first_rate)));
  }

 private:
  SHOCKSWEEP_POINT static double b(int j) {
    return j < 2 ? 1.0 / 3 : (j * (j + 1.0) - 2) / (2 * j * (j + 1.0));
  }
};

/// Solves u' = increment/dt + (k phi_x)_x over the step by RKL2, in `stages` passes. The `increment` is that
/// of waves and source, and is replaced by the new state. The three arrays of `work` are overwritten.
template <class Team, class Grid, class Real, class State>
SHOCKSWEEP_POINT void diffuse(const Grid& grid, const BalanceStep<Real>& step, int stages, State* increment,
                              State* const (&work)[3], TrialReduction<Real>& trial) {
  using Trial = TrialReduction<Real>;
  using Inflows = StateOf<Real, 2>;  // Through the two ends.
  State* latest = work[0];
  State* older = work[1];
  State* const first_rate = work[2];
  for (int j = grid.begin; j < grid.end; ++j) latest[j] = older[j] = first_rate[j] = State{};
  Inflows inflow{};
  Inflows older_inflow{};
  Inflows first_inflow{};
  for (int number = 1; number <= stages; ++number) {
    Team::synchronise();
    const LegendreStage<Real> stage(number, step.stage_scale);
    const auto is_active = Real(number) <= step.diffusion_stages;
    // A store may alias anything that is read through a pointer, so the loop gets copies.
    const Grid local = grid;
    const Real diffusion_number = step.diffusion_number;
    DiffusiveFluxes<Grid> fluxes(local, fma(stage.time, step.dt, step.t));
    fluxes.sweep([&](int j) { return local.u[j] + latest[j]; },
                 [&](int j, const State& left, const State& right) {
                   const State rate = fma(diffusion_number, right - left, increment[j]);
                   older[j] =
                       select(is_active, stage.next(latest[j], older[j], rate, first_rate[j]), latest[j]);
                   if (number == 1) first_rate[j] = rate;
                 });
    const Inflows through_ends{
        {-diffusion_number * fluxes.at_left_end[0], diffusion_number * fluxes.at_right_end[0]}};
    if constexpr (!Grid::Terms::diffusion_is_linear)
      trial.raise(Trial::diffusivity_met, select(is_active, fluxes.diffusivity, Real(0)));
    const Inflows next_inflow =
        select(is_active, stage.next(inflow, older_inflow, through_ends, first_inflow), inflow);
    if (number == 1) first_inflow = through_ends;
    older_inflow = inflow;
    inflow = next_inflow;
    State* const newest = older;
    older = latest;
    latest = newest;
  }
  trial.add(Trial::entering, inflow[0]);
  trial.add(Trial::leaving, inflow[1]);
  for (int j = grid.begin; j < grid.end; ++j) {
    State change = increment[j];
    for_each_row<Grid::Terms::diffusion_rows>([&](int k) { change[k] = latest[j][k]; });
    grid.diffusing[j] = change - increment[j];
    trial.raise(Trial::diffused, sum_of_magnitudes(change - increment[j]));
    increment[j] = grid.u[j] + change;
  }
}

}  // namespace shocksweep
