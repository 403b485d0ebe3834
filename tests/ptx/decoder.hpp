#pragma once

#include "ptx/program.hpp"

namespace ptx {

/// Where a `{a, b}` list stands among an instruction's operands.
enum class Braces : std::uint8_t { none, first, later };

/// Fills in what an instruction's name says. Throws Fault if any part of it is unknown.
void decode(const std::string& name, Braces braces, int operand_count, Instruction& instruction);

/// 8 for ".f64".
std::size_t bytes_of_type(const std::string& type);

}  // namespace ptx
