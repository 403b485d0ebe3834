// `shocksweep list`.
#pragma once

#include <string>

namespace shocksweep {

/// Problems, equations, schemes, keys and back ends, for people.
std::string list_text();

/// The JSON Schema of the configs of a command, "run" or "stability".
std::string list_schema(const std::string& command);

/// The page docs/keys.md.
std::string list_markdown();

}  // namespace shocksweep
