// The interface flux of shallow water where the bed z is discontinuous.
//
// The states on the two sides are reconstructed at a common bed level z*, and a Riemann solver joins them.
// - On a smooth bed that is the hydrostatic reconstruction of Chen and Noelle 2017.
// - At a submerged jump of the bed, the lower side is carried onto the step at constant discharge h u and
//   energy u^2/2 + g (h + z). A small wave then keeps level and discharge continuous (Lamb 1932).
//
//     eta  ~~~~~~~~~~~~~~~|~~~~~~~~~~~~~~~
//              low side   |   high side
//                         +---------------  z + height
//     z    ---------------+
#pragma once

#include "shocksweep/physics/geometry.hpp"
#include "shocksweep/physics/steady_flow.hpp"
#include "shocksweep/schemes/riemann_solvers.hpp"

namespace shocksweep {

/// The water on one side of a face.
template <class Real>
struct WaterColumn {
  Real h, u;
  Real eta{};  ///< The free surface h + z, above a datum that both sides share. Only `bed` and z* need it.

  [[nodiscard]] SHOCKSWEEP_POINT Real bed() const { return eta - h; }
};

/// The bed's reaction makes the momentum flux differ between the two sides.
template <class Real>
struct StepFlux {
  Real mass;
  Real left_momentum, right_momentum;  ///< Each less the hydrostatic pressure g h^2/2 of its own side.
};

template <class Real>
struct ReconstructedSide {
  StateOf<Real, 2> w;  ///< (h*, u*), for the Riemann solver.
  Real correction;     ///< What this side subtracts from the solver's momentum flux.
};

/// The low side of a submerged step, carried onto it by steady flow. Velocities point towards the high side.
///
/// The Riemann solver knows only the wave speeds on the step, and would overshoot while a wave arrives. So
/// the low side first takes the linear wave that the step reflects, of amplitude
///   dh = (coupling (s_high (h_high - h*) + q* - q_high) + max(q - q*, 0))/(s_low + s_high),
/// where * marks the low state on the step, q = h u, s_low = c - u and s_high = c + u. It vanishes in steady
/// flow. With coupling = max(1 - Fr^2, 0), critical flow on the step reflects only what it cannot pass.
template <class Real>
SHOCKSWEEP_POINT ReconstructedSide<Real> onto_step(const Real& gravity, const WaterColumn<Real>& low,
                                                   const WaterColumn<Real>& high, const Real& height) {
  const auto on_step = [&](const Real& h, const Real& u) {
    const auto power = [](const Real& base, const Real& exponent) {  // The exponent is 1 or -1.
      return select(exponent > Real(0), base, Real(1) / base);
    };
    const SteadyFlow<Real> flow = steady_flow(gravity * h, u, Real(1), gravity * height, Real(1), power);
    return WaterColumn<Real>{h * flow.density_ratio, flow.velocity};
  };
  const auto froude_squared = [&](const auto& w) { return w.u * w.u * reciprocal_or_zero(gravity * w.h); };
  const WaterColumn<Real> star = on_step(low.h, low.u);
  const Real q = low.h * low.u;
  const Real q_star = star.h * star.u;
  const Real celerity = sqrt(gravity * low.h);
  // The floor lets a supercritical stream that chokes reflect a wave too.
  const Real s_low = max(celerity - low.u, Real(0.25) * celerity);
  const Real s_high = max(sqrt(gravity * high.h) + high.u, Real(0));
  const Real coupling = max(Real(1) - max(froude_squared(star), froude_squared(high)), Real(0));
  const Real mismatch = fma(s_high, high.h - star.h, q_star - high.h * high.u);
  const Real dh = clamp(fma(coupling, mismatch, max(q - q_star, Real(0))) / (s_low + s_high),
                        Real(0.5) * min(height - low.h, Real(0)), Real(0.5) * low.h);
  const Real h = low.h + dh;
  const Real u = fma(-s_low, dh, q) / h;
  const WaterColumn<Real> w = on_step(h, u);
  return {{{w.h, w.u}},
          gravity * (Real(0.5) * w.h * w.h - dh * fma(Real(0.5), dh, low.h)) - w.h * w.u * (u - w.u)};
}

/// Whether the velocity head u^2/(2 g) of the low side counts towards reaching the top of the step. It does
/// for water that has come down the step (u < 0). Going up, it does if a hydraulic jump before the step would
/// be swept over it; where both flows are possible the jump is taken, as at a wall.
///
/// Behind the jump the depth is Belanger's conjugate one, h2 = sqrt(h^2/4 + 2 h u^2/g) - h/2. The jump is
/// swept over if h2 + hc^3/(2 h2^2) - height > 3/2 hc, with the critical depth hc = (q^2/g)^(1/3).
template <class Real>
SHOCKSWEEP_POINT MaskOf<Real> is_free_jet(const Real& gravity, const Real& h, const Real& u,
                                          const Real& height) {
  const Real h2 = sqrt(h * fma(Real(0.25), h, Real(2) * u * u / gravity)) - Real(0.5) * h;
  const Real hc_cubed = (h * u) * (h * u) / gravity;
  const Real hc_max = (h2 + Real(0.5) * hc_cubed * reciprocal_or_zero(h2 * h2) - height) / Real(1.5);
  return u < Real(0) || (h2 > h && hc_max * hc_max * hc_max > hc_cubed);
}

/// The momentum flux q u + g h^2/2 of the supercritical flow that solves u^2/2 + g q/u = energy. That is
/// convex in u, so Newton's method converges monotonically from h = 0; it stops at critical flow.
template <class Real>
SHOCKSWEEP_POINT Real jet_momentum(const Real& gravity, const Real& q, const Real& energy) {
  Real u = sqrt(Real(2) * energy);
  const Real u_critical = sqrt(energy / Real(1.5));
  SHOCKSWEEP_NO_UNROLL
  for (int iteration = 0; iteration < 6; ++iteration) {
    const Real gh = gravity * q / u;
    const Real slope = u - gh / u;
    u = select(slope > Real(0), max(u - fma(Real(0.5) * u, u, gh - energy) / slope, u_critical), u);
  }
  const Real h = q / u;
  return fma(q, u, Real(0.5) * gravity * h * h);
}

/// The hydrostatic reconstruction of Chen and Noelle 2017, for one side:
///   z* = min(max(zL, zR), min(etaL, etaR)),   h* = min(eta - z*, h).
/// The correction is g h*^2/2 + slope_weight g h* max(z - z*, 0). Its second term keeps gravity's pull on a
/// film that is thinner than the bed's drop to the next cell; the weight is 1 on a slope and 0 at a jump.
template <class Real>
SHOCKSWEEP_POINT ReconstructedSide<Real> hydrostatic_side(const Real& gravity, const WaterColumn<Real>& own,
                                                          const WaterColumn<Real>& other,
                                                          const Real& slope_weight) {
  const Real z_star = min(max(own.bed(), other.bed()), min(own.eta, other.eta));
  const Real h_star = min(own.eta - z_star, own.h);
  return {{{h_star, own.u}},
          gravity * h_star * fma(Real(0.5), h_star, slope_weight * max(own.bed() - z_star, Real(0)))};
}

template <class Solver, class Law, class Real>
SHOCKSWEEP_POINT StepFlux<Real> flux_between(const Law& law, const ReconstructedSide<Real>& left,
                                             const ReconstructedSide<Real>& right) {
  const auto flux = Solver::flux(law, left.w, right.w);
  return {flux[0], flux[1] - left.correction, flux[1] - right.correction};
}

/// As `flux_over_step`, for the few faces at or near a jump. Inlined, it would slow the others.
template <class Solver, class Law, class Real>
SHOCKSWEEP_LONG_FORMULA StepFlux<Real> flux_near_jump(Law law, WaterColumn<Real> l, WaterColumn<Real> r,
                                                      Real kind) {
  using Side = ReconstructedSide<Real>;
  const Real gravity = law.gravity();
  const auto is_jump = kind == Real(FaceKind::jump);
  const Real slope_weight = select(is_jump, Real(0), Real(1));
  Side left = hydrostatic_side(gravity, l, r, slope_weight);
  Side right = hydrostatic_side(gravity, r, l, slope_weight);
  const Real height = select(kind > Real(FaceKind::smooth), abs(r.bed() - l.bed()), Real(0));
  const auto is_left_low = l.bed() < r.bed();
  const auto is_right_low = r.bed() < l.bed();
  const WaterColumn<Real> low{select(is_left_low, l.h, r.h), select(is_left_low, l.u, r.u)};
  const WaterColumn<Real> high{select(is_left_low, r.h, l.h), select(is_left_low, r.u, l.u)};
  if (any(height > Real(0))) {
    const Real sign = select(is_left_low, Real(1), Real(-1));  // Of the direction from low to high.
    const Real u_jet = select(is_jump && is_free_jet(gravity, low.h, sign * low.u, height), low.u, Real(0));
    const Real head_above_step = fma(Real(0.5) * u_jet / gravity, u_jet, low.h) - height;
    const auto is_submerged = height > Real(0) && head_above_step > Real(0);
    // An emerged step is a wall. Water that runs at it meets the further pressure h u (u + c).
    const Real u_in = max(sign * low.u, Real(0));
    Side side{{{Real(0), sign * low.u}}, -low.h * u_in * (u_in + sqrt(gravity * abs(low.h)))};
    const auto replace = [](const MaskOf<Real>& where, Side& old, const Side& by) {
      old = {select(where, by.w, old.w), select(where, by.correction, old.correction)};
    };
    if (any(is_submerged))
      replace(is_submerged, side,
              onto_step<Real>(gravity, {low.h, sign * low.u}, {high.h, sign * high.u}, height));
    side.w[1] = sign * side.w[1];
    replace(is_left_low && (is_submerged || is_jump), left, side);
    replace(is_right_low && (is_submerged || is_jump), right, side);
  }
  StepFlux<Real> flux = flux_between<Solver>(law, left, right);
  const auto is_overfall =
      is_jump && ((is_left_low && flux.mass < Real(0)) || (is_right_low && flux.mass > Real(0)));
  if (any(is_overfall)) {
    // The jet keeps its energy as it falls. Subcritical tailwater takes at least its momentum flux, and
    // supercritical tailwater, which cannot act upstream, exactly that.
    const Real jet =
        jet_momentum(gravity, abs(flux.mass), fma(Real(0.5) * high.u, high.u, gravity * (high.h + height))) -
        Real(0.5) * gravity * low.h * low.h;
    const auto is_supercritical = low.u * flux.mass > Real(0) && low.u * low.u > gravity * low.h;
    const auto with_jet = [&](const MaskOf<Real>& is_low, const Real& momentum) {
      return select(is_overfall && is_low, select(is_supercritical, jet, max(jet, momentum)), momentum);
    };
    flux = {flux.mass, with_jet(is_left_low, flux.left_momentum),
            with_jet(is_right_low, flux.right_momentum)};
  }
  return flux;
}

/// The flux through a face whose FaceKind is `kind`. The steps that a piecewise reconstruction leaves on a
/// smooth bed are not physical and must not choke the flow, so they take the hydrostatic form alone.
template <class Solver, class Law, class Real>
SHOCKSWEEP_POINT StepFlux<Real> flux_over_step(const Law& law, const WaterColumn<Real>& l,
                                               const WaterColumn<Real>& r, const Real& kind) {
  if (any(kind > Real(FaceKind::smooth))) [[unlikely]]
    return flux_near_jump<Solver>(law, l, r, kind);
  return flux_between<Solver>(law, hydrostatic_side(law.gravity(), l, r, Real(1)),
                              hydrostatic_side(law.gravity(), r, l, Real(1)));
}

}  // namespace shocksweep
