// Which schemes can treat which physics, and the types of the kernel that joins them.
#pragma once

#include "model/physics/terms.hpp"
#include "model/problem/entries.hpp"

namespace shocksweep {

bool is_of_high_order(const SchemeEntry& scheme);

/// Makes the scheme one of a balance law, for a medium that `has_jumps` or not. Throws InputError if it
/// cannot be.
void fit_to_physics(SchemeEntry& scheme, const PhysicsTerms& terms, bool has_jumps, bool has_own_solver);

}  // namespace shocksweep
