// The grammar of expressions. docs/config.md lists the syntax.
#pragma once

#include "expression/syntax_tree.hpp"
#include "util/text.hpp"

namespace shocksweep {

/// The tree has one result, and its input k is `names[k]`. Throws InputError, naming `key`.
SyntaxTree parse_expression(const std::string& key, std::string_view text, Names& names);

}  // namespace shocksweep
