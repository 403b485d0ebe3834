// Checks what a config claims of its own system against the flux, on a problem's initial data.
#pragma once

#include <map>

#include "model/problem/problem.hpp"

namespace shocksweep {

/// Looks at about `most_states` of the data; does nothing for any other equation. Returns warnings,
/// each with a topic. Throws InputError if the system is not hyperbolic, or its speeds are too slow.
std::map<std::string, std::string> check_own_system(const Problem& problem, std::size_t most_states);

}  // namespace shocksweep
