// The exact solutions that a problem can have.
#pragma once

#include "model/problem/problem.hpp"
#include "shocksweep/equations/scalar_law.hpp"

namespace shocksweep {

/// Goldberg & Abarbanel 1974, (5.3) and (5.4), up to the time `until`.
ExactSolution goldberg_abarbanel_solution(double until);

/// Burgers' equation from mean + amplitude sin(2 pi x), periodic on [0, 1], before and after it breaks.
ExactSolution burgers_sine_solution(double mean, double amplitude);

/// A Riemann fan centred at `jump`. It holds until a wave reaches a wall or a fixed boundary, and beside a
/// wall only if the fluid there is at rest. A jump on a boundary is an inlet: that boundary must be fixed.
ExactSolution riemann_solution(const RiemannFan& fan, double jump, const Problem& problem);

/// u(x, t) = sum of P_k u(x - speed_k t, 0) over the spectral projectors P_k of a constant matrix, on a
/// periodic domain. Advection is the 1 x 1 case.
ExactSolution periodic_transport_solution(const Sampler& initial, const Brackets& initial_jumps,
                                          const Numbers& matrix, const Grid& grid);

/// Moves x by a few roundings, so that a point on a jump falls on the same side at all times.
double jump_nudge(const Grid& grid);

RiemannFan solve_scalar_riemann(const ScalarFlux& law, double left, double right);

}  // namespace shocksweep
