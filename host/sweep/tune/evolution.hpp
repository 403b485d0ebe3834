// The trials of differential evolution (Storn and Price 1997), which pagmo makes.
#pragma once

#include <cstdint>
#include <vector>

namespace shocksweep {

using Points = std::vector<std::vector<double>>;

/// Points lie in the unit cube or in a thin margin around it, which stands for its faces: the best value of
/// a setting is often an end of its range. Throws InputError if this build has no pagmo.
Points first_generation(std::size_t size, std::size_t dimensions, std::uint64_t seed);

/// DE/rand/1/bin: for each member, a trial that crosses it with a + F (b - c), for three random members. The
/// trials depend on the members' positions alone, so all can be run at once.
Points trial_generation(const Points& members, std::uint64_t seed);

}  // namespace shocksweep
