// Fifth-order reconstructions of v at the face j + 1/2, from v[j-2] to v[j+2]. Each takes their four
// differences d, from upwind to downwind, and gives the increment v[j+1/2] - v[j].
#pragma once

#include "shocksweep/schemes/limiters.hpp"

namespace shocksweep {

/// The three candidate stencils of Jiang and Shu 1996, with their smoothness indicators
///   beta_0 = (13/12)(d1 - d0)^2 + (3 d1 - d0)^2/4,
///   beta_1 = (13/12)(d2 - d1)^2 + (d1 + d2)^2/4,
///   beta_2 = (13/12)(d3 - d2)^2 + (3 d2 - d3)^2/4.
template <class Real>
struct WenoCandidates {
  using Three = StateOf<Real, 3>;

  Three values;  ///< Their increments, times 6.
  Three beta;    ///< Holds 4 (epsilon + beta).

  /// Below this epsilon, products of the indicators would underflow.
  static constexpr double least_epsilon = is_single<Real> ? 1e-30 : 1e-70;

  SHOCKSWEEP_POINT WenoCandidates(const StateOf<Real, 4>& d, const Real& epsilon) {
    const Real floor = Real(4) * max(epsilon, Real(least_epsilon));
    values = {{fma(Real(5), d[1], Real(-2) * d[0]), fma(Real(2), d[2], d[1]), fma(Real(4), d[2], -d[3])}};
    beta = {{smoothness_indicator(d[1] - d[0], fma(Real(3), d[1], -d[0]), floor),
             smoothness_indicator(d[2] - d[1], d[1] + d[2], floor),
             smoothness_indicator(d[3] - d[2], fma(Real(3), d[2], -d[3]), floor)}};
  }

  /// Proportional to 1/(epsilon + beta). In double precision, products save the divisions; in single they
  /// would underflow.
  SHOCKSWEEP_POINT Three inverse_beta() const {
    const Three& b = beta;
    if constexpr (is_single<Real>) {
      const Real least = min(min(b[0], b[2]), b[1]);
      return {{least / b[0], least / b[1], least / b[2]}};
    } else {
      return {{b[1] * b[2], b[0] * b[2], b[0] * b[1]}};
    }
  }

  /// Proportional to 1 + tau/(epsilon + beta), with tau = |beta_0 - beta_2| (Borges et al. 2008).
  SHOCKSWEEP_POINT Three z_factors() const {
    const Real tau = abs(beta[0] - beta[2]);
    return (beta + Three{{tau, tau, tau}}) * inverse_beta();
  }

  /// The convex combination of the increments, with weights in proportion to the linear ones, 1 : 6 : 3,
  /// times these factors.
  SHOCKSWEEP_POINT Real weighted(const Three& factors) const {
    const Real last = Real(3) * factors[2];
    const Real scale = Real(1.0 / 6) / fma(Real(6), factors[1], factors[0] + last);
    return fma(factors[0] * scale, values[0] - values[1],
               fma(last * scale, values[2] - values[1], Real(1.0 / 6) * values[1]));
  }

 private:
  SHOCKSWEEP_POINT static Real smoothness_indicator(const Real& curvature, const Real& slope,
                                                    const Real& floor) {
    return fma(Real(13.0 / 3) * curvature, curvature, fma(slope, slope, floor));
  }
};

/// WENO-JS: the linear weights over (epsilon + beta)^2 (Jiang and Shu 1996).
struct Weno5 {
  static constexpr const char* name = "weno5";
  static constexpr double default_epsilon = 1e-6;

  template <class Real>
  SHOCKSWEEP_POINT static Real increment(const StateOf<Real, 4>& d, const Real& epsilon) {
    const WenoCandidates<Real> candidates(d, epsilon);
    const auto inverse_beta = candidates.inverse_beta();
    return candidates.weighted(inverse_beta * inverse_beta);
  }
};

/// WENO-Z: the linear weights times 1 + tau/(epsilon + beta) (Borges, Carmona, Costa and Don 2008).
struct Weno5Z {
  static constexpr const char* name = "weno5-z";
  static constexpr double default_epsilon = 1e-40;

  template <class Real>
  SHOCKSWEEP_POINT static Real increment(const StateOf<Real, 4>& d, const Real& epsilon) {
    const WenoCandidates<Real> candidates(d, epsilon);
    return candidates.weighted(candidates.z_factors());
  }
};

/// TENO (Fu, Hu and Adams 2016): a candidate has its linear weight, or 0 if its
/// gamma = (1 + tau/(epsilon + beta))^6 is below 1e-5 of the sum of all three.
struct Teno5 {
  static constexpr const char* name = "teno5";
  static constexpr double default_epsilon = 1e-40;

  template <class Real>
  SHOCKSWEEP_POINT static Real increment(const StateOf<Real, 4>& d, const Real& epsilon) {
    const WenoCandidates<Real> candidates(d, epsilon);
    const auto g = candidates.z_factors();
    // Scaled to at most 1, and kept above what the sum can show, the sixth powers stay in range.
    const Real tiny(1e-4);
    const auto scaled = max((Real(1) / max(max(g[0], g[2]), g[1])) * g, StateOf<Real, 3>{{tiny, tiny, tiny}});
    const auto cube = scaled * scaled * scaled;
    const auto gamma = cube * cube;
    const Real cutoff = Real(1e-5) * (gamma[0] + gamma[1] + gamma[2]);
    return candidates.weighted(
        {{select(gamma[0] < cutoff, Real(0), Real(1)), select(gamma[1] < cutoff, Real(0), Real(1)),
          select(gamma[2] < cutoff, Real(0), Real(1))}});
  }
};

/// MP5 (Suresh and Huynh 1997), with alpha = 4: the linear fifth-order value, clamped to
///   [max(min(v[j], v[j+1], MD), min(v[j], UL, LC)), min(max(v[j], v[j+1], MD), max(v[j], UL, LC))],
/// where UL is their upper limit, MD their median and LC their value for large curvature.
struct Mp5 {
  static constexpr const char* name = "mp5";
  static constexpr double default_cfl = 0.4;

  template <class Real>
  SHOCKSWEEP_POINT static Real increment(const StateOf<Real, 4>& d, const Real& /*epsilon*/) {
    const Real zero(0);
    const Real one(1);
    const Real curvature = d[2] - d[1];
    const Real ul = Real(4) * d[1];
    const Real md = Real(0.5) * (d[2] - curvature_between(curvature, d[3] - d[2]));
    const Real lc = fma(Real(4.0 / 3), curvature_between(curvature, d[1] - d[0]), Real(0.5) * d[1]);
    return clamp(WenoCandidates<Real>(d, zero).weighted({{one, one, one}}),
                 min(max(min(d[2], md), min(ul, lc)), zero), max(min(max(d[2], md), max(ul, lc)), zero));
  }

 private:
  /// Their d^M4 = minmod(4 a - b, 4 b - a, a, b).
  template <class Real>
  SHOCKSWEEP_POINT static Real curvature_between(const Real& a, const Real& b) {
    return minmod(minmod(fma(Real(4), a, -b), fma(Real(4), b, -a)), minmod(a, b));
  }
};

}  // namespace shocksweep
