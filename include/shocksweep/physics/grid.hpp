// The store of a balance law: one group's arrays and formulas, as one member of a team sees them.
#pragma once

#include "shocksweep/physics/source_limits.hpp"
#include "shocksweep/physics/waves.hpp"
#include "shocksweep/schemes/riemann_solvers.hpp"

namespace shocksweep {

/// `Terms` are the formulas of a config's physics, which host/model/physics/terms_source.cpp writes. `Waves`
/// is a part as in waves.hpp.
template <class LawType, class TermsType, class WavesType>
struct BalanceGrid {
  using Law = LawType;
  using Terms = TermsType;
  using Waves = WavesType;
  using Real = typename Law::Real;
  using State = typename Law::State;
  using Fields = typename Terms::Fields;
  using Geometry = typename Waves::Geometry;
  using Trial = TrialReduction<Real>;

  static constexpr int size = Law::variable_count;
  static constexpr bool has_bed_force = requires { Waves::has_friction; };
  // Compilers disagree on a disjunction within `requires` whose first term is ill-formed, so this has none.
  static constexpr bool has_bed_friction = requires { requires Waves::has_friction; };

  static constexpr bool is_water = requires(Law water) { water.gravity(); };
  static constexpr bool is_gas = requires(Law gas) { gas.gamma(); };

  /// The source term at point j: the config's, and the bed's slope and friction. It sees a dry cell as one
  /// with no water at all, and gives it no momentum.
  struct Source {
    static constexpr unsigned rows = Terms::source_rows | (has_bed_force ? 2U : 0U);
    static constexpr bool is_implicit =
        Terms::source_is_implicit || has_bed_friction || (has_bed_force && Terms::source_rows != 0);
    static constexpr bool has_switches = Terms::source_has_switches;
    static constexpr bool has_mass = Terms::has_mass;
    static constexpr bool can_dry = is_water;

    const BalanceGrid& grid;
    int j;

    SHOCKSWEEP_POINT State rate(const State& u, const Real& t) const {
      State sum = grid.terms.source(if_wet(u, u), grid.fields[j], t);
      if constexpr (has_bed_force)
        sum[1] = sum[1] + Waves::bed_force(grid.constants[0], u, grid.geometry[j])[0];
      if constexpr (is_water) sum[1] = if_wet(u, sum)[1];
      return sum;
    }
    SHOCKSWEEP_POINT auto jacobian(const State& u, const Real& t) const {
      auto sum = grid.terms.source_jacobian(u, grid.fields[j], t);
      if constexpr (has_bed_force)
        sum[3] = sum[3] + Waves::bed_force(grid.constants[0], u, grid.geometry[j])[1];
      return if_wet(u, finite_or(sum, {}));  // A root has no slope at 0.
    }
    SHOCKSWEEP_POINT auto switches(const State& u, const Real& t) const {
      return grid.terms.source_switches(if_wet(u, u), grid.fields[j], t);
    }
    SHOCKSWEEP_POINT Real stiffness(const State& u, const Real& t) const {
      if constexpr (is_implicit) return fastest_rate<rows, size>(jacobian(u, t));
      return Real(0);
    }

    template <class Values>
    SHOCKSWEEP_POINT Values if_wet([[maybe_unused]] const State& u, const Values& values) const {
      if constexpr (is_water) return select(u[0] > grid.dry_depth, values, Values{});
      return values;
    }
  };

  const Real* constants;
  Law law;
  Terms terms;
  Real dry_depth;  ///< Of shallow water.
  Extent extent;
  SchemeOptions options;
  int begin, end;  ///< The points of this member.

  // All are indexed by point.
  const State* initial;  ///< Its ghosts have what fixed ends hold, and the coefficients beyond open ones.
  const Fields* fields;
  const Geometry* geometry;
  State* u;
  Real* supplied;         ///< To the first variable, by the source.
  Real* supplying;        ///< The same, in the trial step.
  State* diffusion_rate;  ///< Of the last step.
  State* diffusing;       ///< The change by diffusion in the trial step.

  SHOCKSWEEP_POINT BalanceGrid(const BalanceBatch& batch, std::size_t group, int member, int members)
      : constants(static_cast<const Real*>(batch.given) + group * batch.shape.given_size()),
        law(constants),
        terms(constants + Law::constant_count),
        dry_depth(constants[batch.shape.constants - 1]),
        extent(batch.layout.extent),
        options(batch.layout.options),
        begin(share_start(member, members)),
        end(share_start(member + 1, members)),
        initial(array<const State>(constants + batch.shape.constants)),
        fields(array<const Fields>(constants + batch.shape.fields_at())),
        geometry(array<const Geometry>(constants + batch.shape.geometry_at())),
        stride_(batch.shape.array(1)) {
    Real* const state = static_cast<Real*>(batch.state) + group * batch.shape.state_size();
    Real* const work = static_cast<Real*>(batch.work) + group * batch.shape.work_size();
    u = array<State>(state);
    supplied = array<Real>(state + batch.shape.array(size));
    supplying = array<Real>(work);
    diffusion_rate = array<State>(state + batch.shape.array(size + 1));
    diffusing = array<State>(work + stride_);
  }

  /// One of the other work arrays.
  [[nodiscard]] SHOCKSWEEP_POINT State* scratch(int k) const { return diffusing + (k + 1) * stride_; }

  SHOCKSWEEP_POINT Source source_at(int j) const { return {*this, j}; }

  /// `state` with the coefficients of `place`.
  SHOCKSWEEP_POINT static State located(State state, const State& place) {
    for_each_row<(1U << size) - (1U << Terms::moving)>([&](int k) { state[k] = place[k]; });
    return state;
  }

  SHOCKSWEEP_POINT Real speed_at(int j, const State& state) const {
    if constexpr (size == 1) {
      return abs(law.wave_speed(state[0]));
    } else if constexpr (requires { Waves::speed_factor(geometry[j]); }) {
      return Waves::speed_factor(geometry[j]) * law.speed(state, law.primitive(state));
    } else {
      return law.speed(state, law.primitive(state));
    }
  }

  SHOCKSWEEP_POINT Real speed_between(const State& l, const State& r) const {
    return RusanovSolver::speed(law, law.primitive(l), law.primitive(r));
  }

 private:
  template <class Element, class Number>
  SHOCKSWEEP_POINT static Element* array(Number* start) {
    return reinterpret_cast<Element*>(start) + BalanceShape::ghosts;
  }

  [[nodiscard]] SHOCKSWEEP_POINT int share_start(int member, int members) const {
    const int start = member * ((extent.points + members - 1) / members);
    return start < extent.points ? start : extent.points;
  }

  std::size_t stride_;
};

}  // namespace shocksweep
