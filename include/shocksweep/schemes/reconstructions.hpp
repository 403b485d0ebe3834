// Fifth-order values at a face, from five points. Each takes their four differences, from upwind to downwind,
// and gives what is to be added to the middle point, which is the last before the face.
#pragma once

#include "shocksweep/schemes/limiters.hpp"

namespace shocksweep {

/// The three parabolas of Jiang and Shu 1996.
template <class Real>
struct Parabolas {
  using Three = StateOf<Real, 3>;

  Three values;     ///< At the face, times 6.
  Three roughness;  ///< 4 (epsilon + beta).

  /// Below this epsilon, products of roughnesses would underflow.
  static constexpr double least_epsilon = is_single<Real> ? 1e-30 : 1e-70;

  SHOCKSWEEP_POINT Parabolas(const StateOf<Real, 4>& d, const Real& epsilon) {
    const Real floor = Real(4) * max(epsilon, Real(least_epsilon));
    values = {{fma(Real(5), d[1], Real(-2) * d[0]), fma(Real(2), d[2], d[1]), fma(Real(4), d[2], -d[3])}};
    roughness = {{measure(d[1] - d[0], fma(Real(3), d[1], -d[0]), floor),
                  measure(d[2] - d[1], d[1] + d[2], floor),
                  measure(d[3] - d[2], fma(Real(3), d[2], -d[3]), floor)}};
  }

  /// Proportional to 1/roughness. Products save the divisions, where the range has room for them.
  SHOCKSWEEP_POINT Three smoothness() const {
    const Three& b = roughness;
    if constexpr (is_single<Real>) {
      const Real least = min(min(b[0], b[2]), b[1]);
      return {{least / b[0], least / b[1], least / b[2]}};
    } else {
      return {{b[1] * b[2], b[0] * b[2], b[0] * b[1]}};
    }
  }

  /// Proportional to 1 + tau/(epsilon + beta), of Borges et al. 2008.
  SHOCKSWEEP_POINT Three relative_smoothness() const {
    const Real tau = abs(roughness[0] - roughness[2]);
    return (roughness + Three{{tau, tau, tau}}) * smoothness();
  }

  /// Their mean, with the ideal weights 1, 6 and 3 times these factors.
  SHOCKSWEEP_POINT Real blend(const Three& factors) const {
    const Real last = Real(3) * factors[2];
    const Real scale = Real(1.0 / 6) / fma(Real(6), factors[1], factors[0] + last);
    return fma(factors[0] * scale, values[0] - values[1],
               fma(last * scale, values[2] - values[1], Real(1.0 / 6) * values[1]));
  }

 private:
  SHOCKSWEEP_POINT static Real measure(const Real& curvature, const Real& slope, const Real& floor) {
    return fma(Real(13.0 / 3) * curvature, curvature, fma(slope, slope, floor));
  }
};

/// Jiang and Shu 1996.
struct Weno5 {
  static constexpr const char* name = "weno5";
  static constexpr double default_epsilon = 1e-6;

  template <class Real>
  SHOCKSWEEP_POINT static Real rise(const StateOf<Real, 4>& d, const Real& epsilon) {
    const Parabolas<Real> parabolas(d, epsilon);
    const auto smoothness = parabolas.smoothness();
    return parabolas.blend(smoothness * smoothness);
  }
};

/// Borges, Carmona, Costa and Don 2008.
struct Weno5Z {
  static constexpr const char* name = "weno5-z";
  static constexpr double default_epsilon = 1e-40;

  template <class Real>
  SHOCKSWEEP_POINT static Real rise(const StateOf<Real, 4>& d, const Real& epsilon) {
    const Parabolas<Real> parabolas(d, epsilon);
    return parabolas.blend(parabolas.relative_smoothness());
  }
};

/// Fu, Hu and Adams 2016: a parabola has its ideal weight, or none.
struct Teno5 {
  static constexpr const char* name = "teno5";
  static constexpr double default_epsilon = 1e-40;

  template <class Real>
  SHOCKSWEEP_POINT static Real rise(const StateOf<Real, 4>& d, const Real& epsilon) {
    const Parabolas<Real> parabolas(d, epsilon);
    const auto g = parabolas.relative_smoothness();
    // Scaled to at most 1, and kept above what the sum can show, the sixth powers stay in range.
    const Real tiny(1e-4);
    const auto scaled = max((Real(1) / max(max(g[0], g[2]), g[1])) * g, StateOf<Real, 3>{{tiny, tiny, tiny}});
    const auto cube = scaled * scaled * scaled;
    const auto share = cube * cube;
    const Real cut = Real(1e-5) * (share[0] + share[1] + share[2]);
    return parabolas.blend(
        {{select(share[0] < cut, Real(0), Real(1)), select(share[1] < cut, Real(0), Real(1)),
          select(share[2] < cut, Real(0), Real(1))}});
  }
};

/// Suresh and Huynh 1997, with their alpha of 4: the linear value, clamped to keep monotone data so.
struct Mp5 {
  static constexpr const char* name = "mp5";
  static constexpr double default_cfl = 0.4;

  template <class Real>
  SHOCKSWEEP_POINT static Real rise(const StateOf<Real, 4>& d, const Real& /*epsilon*/) {
    const Real zero(0);
    const Real one(1);
    const Real curvature = d[2] - d[1];
    const Real upper = Real(4) * d[1];
    const Real median = Real(0.5) * (d[2] - curvature_between(curvature, d[3] - d[2]));
    const Real curved = fma(Real(4.0 / 3), curvature_between(curvature, d[1] - d[0]), Real(0.5) * d[1]);
    return clamp(Parabolas<Real>(d, zero).blend({{one, one, one}}),
                 min(max(min(d[2], median), min(upper, curved)), zero),
                 max(min(max(d[2], median), max(upper, curved)), zero));
  }

 private:
  template <class Real>
  SHOCKSWEEP_POINT static Real curvature_between(const Real& a, const Real& b) {
    return minmod(minmod(fma(Real(4), a, -b), fma(Real(4), b, -a)), minmod(a, b));
  }
};

}  // namespace shocksweep
