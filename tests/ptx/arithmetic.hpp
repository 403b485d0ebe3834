// The instructions that only turn registers into a register.
#pragma once

#include "ptx/program.hpp"

namespace ptx {

using Operation = Word (*)(Word, Word, Word);

/// By its whole name, such as "add.rn.f64"; null if unknown. An `add` or `mul` without ".rn" is
/// unknown on purpose: the assembler may fuse those, so their result is not fixed.
Operation find_operation(const std::string& name);

}  // namespace ptx
