#pragma once

#include <string_view>

#include "ptx/program.hpp"

namespace ptx {

/// Decodes one kernel of a module. Throws Fault at anything unknown, even if it would never run.
Kernel parse_kernel(std::string_view module, const std::string& name);

}  // namespace ptx
