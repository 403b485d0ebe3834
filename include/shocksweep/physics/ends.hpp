// Boundary conditions of a balance law: its ghost cells, and the states on a boundary face. A boundary is
// "open" if the config prescribes values there, by `left_values` or `right_values`.
#pragma once

#include "shocksweep/physics/end_fluxes.hpp"
#include "shocksweep/physics/entering_shock.hpp"
#include "shocksweep/physics/grid.hpp"
#include "shocksweep/physics/manning.hpp"
#include "shocksweep/schemes/fluxes.hpp"
#include "shocksweep/schemes/limiters.hpp"

namespace shocksweep {

/// One boundary; `Side` 0 is the left. "Values" are primitive or conserved variables, whichever the config
/// prescribes. The masks have a bit for each variable.
template <class Grid, int Side>
class End {
  using Real = typename Grid::Real;
  using State = typename Grid::State;
  using Terms = typename Grid::Terms;
  static constexpr unsigned prescribed = Side == 0 ? Terms::left_named : Terms::right_named;
  static constexpr unsigned reading_x = Side == 0 ? Terms::left_reading_x : Terms::right_reading_x;
  static constexpr bool is_conserved = Side == 0 ? Terms::left_is_conserved : Terms::right_is_conserved;
  static constexpr unsigned unprescribed = ((1U << Terms::moving) - 1) & ~prescribed;

 public:
  static constexpr bool has_bed = std::is_same_v<typename Grid::Geometry, Bed<Real>>;
  static constexpr bool is_open = prescribed != 0;
  /// Some variables are prescribed and some are not, so the face needs the flux of end_fluxes.hpp.
  static constexpr bool reflects = is_open && unprescribed != 0;
  static constexpr int inwards = Side == 0 ? 1 : -1;

  int point;  ///< The interior cell next to the boundary.

  SHOCKSWEEP_POINT explicit End(const Grid& grid)
      : point(Side == 0 ? 0 : grid.extent.points - 1), grid_(grid) {}

  [[nodiscard]] SHOCKSWEEP_POINT bool is_held() const { return grid_.extent.source(point - inwards).held; }

  /// Ghost cell j of a boundary that is not open; `at(i)` is the state of point i.
  template <class At>
  SHOCKSWEEP_POINT State closed_ghost(const At& at, int j) const {
    const GhostSource from = grid_.extent.source(j);
    State state = from.read(at, [&](int /*side*/) { return grid_.initial[j]; });
    for_each_index<Grid::size>([&](int k) { state[k] = from.mirror(k, state[k]); });
    return state;
  }

  /// Ghost cell number `layer` of `u`, counted outwards from 0. Under operator splitting the hyperbolic step
  /// starts from `predicted`, which sources and diffusion have advanced from the state at the start of the
  /// step. Prescribed values are shifted by `weight` times that increment, to stay consistent with it.
  SHOCKSWEEP_POINT State ghost(const State* u, int layer, const Real& t, const State* predicted,
                               const Real& weight) const {
    const int j = point - inwards * (layer + 1);
    if constexpr (!is_open) {
      State state = closed_ghost([u](int i) { return u[i]; }, j);
      if constexpr (has_bed) {
        state[0] = state[0] + backwater(state, j, t);
        state = select(grid_.geometry[j].is_held > Real(0), grid_.initial[j], state);
      }
      return state;
    } else {
      const State first_order = with_prescribed(Grid::located(values_of(u[point]), grid_.initial[j]),
                                                shifted(given_at(j, t), predicted, weight));
      State second_order = extrapolated(u, layer, first_order);
      if constexpr (has_bed)
        second_order[0] = clamp(second_order[0], Real(0.5) * first_order[0], Real(2) * first_order[0]);
      return keep_positive(grid_.law, conserved_of(second_order), conserved_of(first_order));
    }
  }

  /// The Dirichlet state on the boundary face, for diffusion; `state` is that of the interior cell.
  SHOCKSWEEP_POINT State boundary(const State& state, const Real& t) const {
    return conserved_of(with_prescribed(values_of(state), given_on_face(t)));
  }

  /// The Riemann problem at the boundary face.
  struct Face {
    State inside, outside;
  };

  /// `outside` has the prescribed values, and is joined to `inside` by incoming waves alone. Those are linear
  /// waves, or one shock, in which case both sides get the state behind it. Across any other strong jump the
  /// free variables are copied from inside, until the interior cell has adjusted.
  SHOCKSWEEP_POINT Face face(const State* u, const Real& t, const State* predicted,
                             const Real& weight) const {
    const auto& law = grid_.law;
    const State inside = interior_on_face(u);
    const State w = law.primitive(inside);
    const State values = values_of(inside);
    const State given = shifted(given_on_face(t), predicted, weight);
    const auto speeds = speed_bounds(law, w, w);
    const auto shifted_jacobian = [&](const State& change) {
      return fma(-speeds[Side], change,
                 is_conserved ? law.jacobian_times(inside, change) : law.primitive_jacobian_times(w, change));
    };
    const State first_order = conserved_of(with_prescribed(values, given));
    // A change of a gas's density alone is an entropy wave, so the iteration needs a seed of pressure.
    State seed{};
    if constexpr (prescribed == 1 && Grid::is_gas) seed[2] = w[2] * reciprocal_or_zero(w[0]);
    const State linearised = conserved_of(
        values + incoming_change<prescribed>(shifted_jacobian, speeds[1] - speeds[0], given - values, seed));
    const Real speed = grid_.speed_at(point, inside);
    const auto is_weak = abs(grid_.speed_at(point, linearised) - speed) <= Real(0.25) * speed &&
                         sum_of_magnitudes(linearised) < Real(infinity);
    State outside = select(is_weak, keep_positive(grid_.law, linearised, first_order), first_order);
    auto has_shock = Real(0) > Real(0);
    if constexpr ((prescribed & (prescribed - 1)) == 0) {
      // One variable is prescribed. A cell that holds the shock is a mixture of two states, and would give
      // too strong a shock. So supersonic outflow is read two cells further in, until the shock has passed
      // there.
      const State further = Grid::located(u[point + 2 * inwards], inside);
      const State w_further = law.primitive(further);
      const auto is_supersonic = Real(inwards) * speed_bounds(law, w_further, w_further)[1 - Side] < Real(0);
      const auto is_strong = select(is_weak, Real(0), Real(inwards) * speeds[Side]) < Real(0);
      if (const auto may_be_shock = is_supersonic || is_strong; any(may_be_shock)) {
        const State ahead = select(is_supersonic, further, inside);
        const State start = values_of(ahead);
        const auto shock = entering_shock<Side>(
            law, Grid::located(abs(law.primitive(ahead)), {}), ahead, [&](const State& state) {
              Real fraction(0);
              for_each_row<prescribed>(
                  [&](int k) { fraction = (values_of(state)[k] - start[k]) / (given[k] - start[k]); });
              return fraction;
            });
        const State behind = conserved_of(with_prescribed(values_of(shock.behind), given));
        has_shock = may_be_shock && shock.is_found && law.least_positive(law.primitive(behind)) > Real(0);
        outside = select(has_shock, behind, outside);
      }
    }
    outside = choked(outside);
    return {select(has_shock, outside, inside), outside};
  }

 private:
  /// The interior cell's state, with the bed and the coefficients of the boundary face.
  SHOCKSWEEP_POINT State interior_on_face(const State* u) const {
    State state = Grid::located(u[point], average(u[point], u[point - inwards]));
    if constexpr (has_bed) {
      const Real depth = depth_over(Real(0.5) * bed_at(point - inwards), state[0], state[0]);
      state = grid_.law.conserved({{depth, grid_.law.primitive(state)[1]}});
    }
    return state;
  }

  /// Limits inflow to the sonic speed where the velocity is not prescribed, unless it was supersonic at the
  /// start. No characteristic leaves a supersonic inlet, so it would keep any velocity that a transient gave
  /// it.
  SHOCKSWEEP_POINT State choked(const State& u) const {
    if constexpr (!is_conserved && (prescribed & 2) == 0 && (Grid::is_water || Grid::is_gas)) {
      const auto excess = [&](const State& w) {
        return max(Real(inwards) * grid_.law.outer_speeds(w)[Side], Real(0));
      };
      State w = grid_.law.primitive(u);
      const auto is_choked =
          excess(w) > Real(0) && excess(grid_.law.primitive(grid_.initial[point])) == Real(0);
      w[1] = fma(Real(-inwards), excess(w), w[1]);
      return select(is_choked, grid_.law.conserved(w), u);
    }
    return u;
  }

  /// z_j - z_point.
  SHOCKSWEEP_POINT Real bed_at(int j) const {
    Real height(0);
    for (int i = point; i < j; ++i) height = height + grid_.geometry[i + 1].rise;
    for (int i = point; i > j; --i) height = height - grid_.geometry[i].rise;
    return height;
  }

  /// The depth of ghost cell j less that of the interior cell, where a lake drains over a bed of slope S_0:
  ///   (z_point - z_j) max(1 - 2 S_f/S_0, 0),   with the friction slope S_f.
  /// At rest the level stays flat. With outflow it tilts until it is parallel to the bed, so that the flow
  /// settles at its normal depth and is not dammed.
  SHOCKSWEEP_POINT Real backwater(const State& u, int j, const Real& t) const {
    const Real bed_slope = grid_.geometry[j].lake_slope;
    if (!any(bed_slope > Real(0))) return Real(0);
    const Real gravity = grid_.law.gravity();
    const Real h = max(u[0], grid_.dry_depth);
    const Real outwards = max(Real(-inwards) * u[1] / h, Real(0));
    Real drag = manning_drag(gravity, grid_.geometry[point].roughness, h) * outwards * outwards;
    if constexpr ((Terms::source_rows & 2) != 0) {
      // A drag that is linear in the velocity must fade faster, or rounding would set a lake in motion.
      const Real ramp = min(Real(100) * outwards / sqrt(gravity * h), Real(1));
      drag =
          fma(ramp, max(Real(inwards) * grid_.terms.source(u, grid_.fields[point], t)[1] / h, Real(0)), drag);
    }
    const Real fraction = max(Real(1) - Real(2) * drag / (gravity * bed_slope), Real(0));
    return select(bed_slope > Real(0), -fraction * bed_at(j), Real(0));
  }

  /// `values`, with the prescribed variables taken from `given`.
  SHOCKSWEEP_POINT static State with_prescribed(State values, const State& given) {
    for_each_row<prescribed>([&](int k) { values[k] = given[k]; });
    return values;
  }

  SHOCKSWEEP_POINT State shifted(const State& given, const State* predicted, const Real& weight) const {
    return fma(weight, values_of(predicted[point]) - values_of(grid_.u[point]), given);
  }

  SHOCKSWEEP_POINT State given_on_face(const Real& t) const {
    return average(given_at(point - inwards, t), given_at(point, t));
  }

  SHOCKSWEEP_POINT State given_at(int j, const Real& t) const {
    if constexpr (Side == 0)
      return grid_.terms.left_values(grid_.fields[j], t);
    else
      return grid_.terms.right_values(grid_.fields[j], t);
  }

  SHOCKSWEEP_POINT State values_of(const State& u) const { return is_conserved ? u : grid_.law.primitive(u); }

  SHOCKSWEEP_POINT State conserved_of(State values) const {
    // A discharge prescribed alone passes at no less than the critical depth (q^2/g)^(1/3), even onto a dry
    // bed.
    if constexpr (is_conserved && prescribed == 2 && Grid::is_water) {
      const Real cube = values[1] * values[1] / grid_.law.gravity();
      values[0] = max(select(cube > least_normal(cube), cube_root(cube), Real(0)), values[0]);
    }
    return is_conserved ? values : grid_.law.conserved(values);
  }

  /// Over a bed the free surface is extrapolated, not the depth. `sign` -1 converts back.
  SHOCKSWEEP_POINT State to_level(State values, int j, double sign = 1) const {
    if constexpr (has_bed) values[0] = fma(Real(sign), bed_at(j), values[0]);
    return values;
  }

  /// Second-order ghost values, along minmod slopes. Free variables are extrapolated from the interior. A
  /// prescribed formula that reads x is taken at the ghost cell's own place; any other holds on the face.
  SHOCKSWEEP_POINT State extrapolated(const State* u, int layer, const State& first_order) const {
    const int j = point - inwards * (layer + 1);
    const auto interior = [&](int i) { return to_level(values_of(u[i]), i); };
    const State first = interior(point);
    const State second = interior(point + inwards);
    const State third = interior(point + 2 * inwards);
    const State at_face = average(to_level(first_order, point), to_level(first_order, point - inwards));
    State values = first_order;
    for_each_row<unprescribed>([&](int k) {
      values[k] = fma(Real(-1 - layer), minmod(second[k] - first[k], third[k] - second[k]), first[k]);
    });
    for_each_row<prescribed & ~reading_x>([&](int k) {
      values[k] = fma(Real(-0.5 - layer), minmod(Real(2) * (first[k] - at_face[k]), second[k] - first[k]),
                      at_face[k]);
    });
    return (reading_x & 1) != 0 ? values : to_level(values, j, -1);
  }

  const Grid& grid_;
};

}  // namespace shocksweep
