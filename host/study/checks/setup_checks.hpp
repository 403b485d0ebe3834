// Settings that cannot do what they seem meant to. Each check says why, or gives an empty string.
#pragma once

#include "input/config/sweep.hpp"
#include "model/case/case.hpp"

namespace shocksweep {

/// Initial data that lie between the grid's points, or beyond a fixed boundary.
std::string unseen_data(const Problem& problem);
/// Initial data that vary by less than float32 can tell.
std::string rounded_away(const Case& job);
/// An `exact` that changes in time, and does not start from the initial data.
std::string mismatched_exact(const Case& job);
/// An exact solution that the boundaries make wrong before time t.
std::string outlived_exact(const Case& job, double t);

/// A threshold above the whole range of the sensor. A system can develop jumps that its data lack, so
/// before it has run it is judged only where its exact solution is known.
std::string unreachable_threshold(const Case& job, bool has_run);
/// A scheme that can settle on the wrong weak solution of a non-convex flux.
std::string entropy_risk(const Case& job);
/// The same, for a flux that is known not to be convex.
std::string risk_if_not_convex(const Case& job);
/// A `face_flux` that does not give f for a constant state.
std::string inconsistent_flux(const Case& job);
std::string idle_fallback(const Case& job);
std::string beyond_float32(const Case& job);
std::string late_statistics(const Case& job);

/// Whether the scheme makes no new extremes, as `upwind`, `muscl` and Lax-Friedrichs do not.
bool is_free_of_oscillations(const Case& job);

/// Empty unless several formulas of one compiled key differ only in their numbers.
std::string advice_on_parameters(const Sweep& sweep);

}  // namespace shocksweep
