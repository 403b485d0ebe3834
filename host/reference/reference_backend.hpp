#pragma once

#include "backend/backend.hpp"

namespace shocksweep {

/// Plain scalar loops, one case at a time, with no shortcut. The fast back ends are tested against it.
std::unique_ptr<Backend> make_reference_backend();

}  // namespace shocksweep
