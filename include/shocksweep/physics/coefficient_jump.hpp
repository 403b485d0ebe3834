// The interface flux for u_t + f(u, k(x))_x = 0 where a coefficient k jumps. By the Rankine-Hugoniot
// condition of a standing jump, f is continuous there, and u is not.
#pragma once

#include "shocksweep/physics/waves.hpp"

namespace shocksweep {

/// Godunov's flux for a scalar, from each side's value and its own flux there. For fluxes with one maximum,
///   F = min(demand of the left side, supply of the right side)
/// (Lebacque 1996; Adimurthi, Jaffre and Veerappa Gowda 2004). It is extended here to several extrema. Each
/// side's flux is clipped to the bottlenecks that bound its monotone branch. F is then the least of those
/// fluxes and the bottlenecks between them if the right state is on a later branch, the greatest if it is on
/// an earlier one, and the upwind flux if both are on the same.
template <class Real>
SHOCKSWEEP_POINT Real supply_and_demand(const ScalarInterface<Real>& jump, const Real& left, Real left_flux,
                                        const Real& right, Real right_flux) {
  Real least(infinity);
  Real greatest(-infinity);
  Real branch_offset(0);                  // The right state's branch less the left state's.
  Real slope = jump.first_slope;          // Of the left state's branch.
  Real extremum_sign = jump.first_slope;  // 1 if extremum k is a maximum, else -1.
  auto is_left_past = Real(0) < Real(1);
  auto is_right_past = is_left_past;
  SHOCKSWEEP_UNROLL
  for (int k = 0; k < ScalarInterface<Real>::most_extrema; ++k) {
    const Real bottleneck = jump.bottlenecks[k];
    // Extremum k bounds the two branches that meet there.
    const auto clipped = [&](const Real& u, const auto& extrema, const MaskOf<Real>& is_past_last,
                             const Real& flux) {
      const Real next = k + 1 < ScalarInterface<Real>::most_extrema ? extrema[k + 1] : Real(infinity);
      return select(is_past_last && u <= next,
                    extremum_sign * min(extremum_sign * bottleneck, extremum_sign * flux), flux);
    };
    left_flux = clipped(left, jump.left, is_left_past, left_flux);
    right_flux = clipped(right, jump.right, is_right_past, right_flux);
    is_left_past = left > jump.left[k];
    is_right_past = right > jump.right[k];
    const Real crossing = select(is_right_past, Real(1), Real(0)) - select(is_left_past, Real(1), Real(0));
    least = select(crossing > Real(0), min(bottleneck, least), least);
    greatest = select(crossing < Real(0), max(bottleneck, greatest), greatest);
    branch_offset = branch_offset + crossing;
    slope = select(is_left_past, -slope, slope);
    extremum_sign = -extremum_sign;
  }
  return select(branch_offset > Real(0), min(min(left_flux, right_flux), least),
                select(branch_offset < Real(0), max(max(left_flux, right_flux), greatest),
                       select(slope > Real(0), left_flux, right_flux)));
}

/// The matrix, row after row, of a linear `map` on the first `Size` variables, times `scale`.
template <int Size, class State, class Real, class Map>
SHOCKSWEEP_POINT StateOf<Real, Size * Size> matrix_of(const Real& scale, const Map& map) {
  StateOf<Real, Size * Size> matrix{};
  for_each_index<Size>([&](int k) {
    State unit{};
    unit[k] = scale;
    const State column = map(unit);
    for_each_index<Size>([&](int i) { matrix[i * Size + k] = column[i]; });
  });
  return matrix;
}

/// The product of a square matrix with one of `Columns` columns, or with a state. Both are row after row.
template <int Size, int Columns, class Square, class Matrix>
SHOCKSWEEP_POINT Matrix matrix_product(const Square& a, const Matrix& b) {
  Matrix c{};
  for_each_index<Size>([&](int i) {
    for_each_index<Size>([&](int k) {
      for_each_index<Columns>(
          [&](int m) { c[i * Columns + m] = fma(a[i * Size + k], b[k * Columns + m], c[i * Columns + m]); });
    });
  });
  return c;
}

/// The projector P = (I + sign A)/2 onto the right-going waves, for the flux Jacobian A at the primitive
/// state w. The matrix sign comes from the Newton-Schulz iteration X <- X (3 I - X^2)/2 (Higham 2008), which
/// needs no eigenvectors. It starts from A over its spectral radius.
template <int Size, class Law, class State, class Real = typename Law::Real>
SHOCKSWEEP_POINT StateOf<Real, Size * Size> rightward_projector(const Law& law, const State& w) {
  const State u = law.conserved(w);
  auto x = matrix_of<Size, State>(reciprocal_or_zero(law.speed(u, w)),
                                  [&](const State& d) { return law.jacobian_times(u, d); });
  // An iteration multiplies a small eigenvalue by 1.5, so these resolve speeds down to 1e-3 of the fastest.
  SHOCKSWEEP_NO_UNROLL
  for (int iteration = 0; iteration < 22; ++iteration)
    x = fma(Real(-0.5), matrix_product<Size, Size>(matrix_product<Size, Size>(x, x), x), Real(1.5) * x);
  for_each_index<Size>([&](int k) { x[k * Size + k] = x[k * Size + k] + Real(1); });
  return Real(0.5) * x;
}

/// The f-wave flux (Bale, LeVeque, Mitran and Rossmanith 2002): f_r - f_l is split into left-going waves of
/// the left medium and right-going waves of the right one. The sum z of the former solves
///   (I + P_l - P_r) z = (I - P_r) (f_r - f_l),
/// and the flux is f_l + z. `p_left` and `p_right` apply the projectors onto the right-going waves. The
/// result is not finite if those waves do not span the jump.
template <int Size, class Law, class State, class Left, class Right, class Real = typename Law::Real>
SHOCKSWEEP_POINT State f_wave_flux(const Law& law, const State& l, const State& r, const Left& p_left,
                                   const Right& p_right) {
  const auto difference =
      matrix_of<Size, State>(Real(1), [&](const State& d) { return p_right(d) - p_left(d); });
  State flux = law.primitive_flux(l);
  const State jump = law.primitive_flux(r) - flux;
  const State rightward = p_right(jump);
  StateOf<Real, Size> z{};
  for_each_index<Size>([&](int k) { z[k] = jump[k] - rightward[k]; });
  z = ImplicitMatrix<(1U << Size) - 1, Size, Real>(Real(1), difference).solve(z);
  for_each_index<Size>([&](int k) { flux[k] = flux[k] + z[k]; });
  return flux;
}

/// Any scheme, with the flux of the interface wherever a coefficient jumps. The first `Moving`
/// variables have a flux; the others are the coefficients.
template <class Scheme, int Moving>
struct AcrossInterfaces : FaceFluxes<Scheme> {
  using FaceFluxes<Scheme>::FaceFluxes;
  using typename FaceFluxes<Scheme>::Result;
  using typename Scheme::Real;
  using typename Scheme::State;
  using Geometry = std::conditional_t<Moving == 1, ScalarInterface<Real>, SystemInterface<Real>>;

  SHOCKSWEEP_POINT typename Scheme::Value value_of(const State& u, const Geometry& /*here*/) const {
    return {u};
  }

  SHOCKSWEEP_POINT Advanced<Real, State> finish(const Result& own, const State* u,
                                                const Geometry& here) const {
    const Result fluxes = this->at_jumps(
        own, &here, [u](int offset) { return u[offset]; },
        [&](int offset, const State& l, const State& r) { return across((&here)[offset], l, r); });
    return {this->advance(*u, fluxes.flux_in, fluxes.flux_out).value.u, fluxes.flux_in[0],
            fluxes.flux_out[0]};
  }

 private:
  /// The equation's upwind flux serves where the waves of the two sides do not match. For two variables it
  /// already is the f-wave flux; see varying_flux.hpp.
  SHOCKSWEEP_POINT State across([[maybe_unused]] const Geometry& jump, const State& l, const State& r) const {
    const auto& law = this->equation;
    State flux = law.upwind_flux(l, r);
    if constexpr (Moving == 1) {
      flux[0] =
          select(jump.first_slope == Real(0), flux[0],
                 supply_and_demand(jump, l[0], law.primitive_flux(l)[0], r[0], law.primitive_flux(r)[0]));
    } else if constexpr (Moving > 2) {
      const auto left = rightward_projector<Moving>(law, l);
      const auto right = rightward_projector<Moving>(law, r);
      Real surplus(0);  // trace(P_r - P_l): how many more waves go right in the right medium.
      for_each_index<Moving>([&](int k) { surplus = surplus + (right - left)[k * Moving + k]; });
      const auto p_left = [&](const State& d) { return matrix_product<Moving, 1>(left, d); };
      const auto p_right = [&](const State& d) { return matrix_product<Moving, 1>(right, d); };
      const State split = f_wave_flux<Moving>(law, l, r, p_left, p_right);
      flux = select(abs(surplus) < Real(0.25) && sum_of_magnitudes(split) < Real(infinity), split, flux);
    }
    return flux;
  }
};

}  // namespace shocksweep
