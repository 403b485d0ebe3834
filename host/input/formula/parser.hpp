// The grammar of expressions. docs/config.md lists the syntax.
#pragma once

#include "base/util/text.hpp"
#include "input/formula/syntax_tree.hpp"

namespace shocksweep {

/// In a formula `of_figures`, names may have dots. One `of_scheme` may read values by offset, named such as
/// "u[-1]", and call `flux` and `jacobian`: call k, counted from 1, has its argument in result k and its
/// value in the input "flux(k)" or "jacobian(k)".
enum class Dialect : std::uint8_t { plain, of_scheme, of_figures };

/// The tree has one result, and its input k is `names[k]`. Throws InputError, naming `key`.
SyntaxTree parse_expression(const std::string& key, std::string_view text, Names& names,
                            Dialect dialect = Dialect::plain);

}  // namespace shocksweep
