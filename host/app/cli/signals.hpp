// What Ctrl-C, SIGTERM and a broken pipe do.
#pragma once

namespace shocksweep {

inline constexpr int interrupted_status = 130;

/// While there is nothing to save: end the program at once, with its compilers and their folders.
void stop_on_signals();

/// While a sweep runs: only note the request, so that finished rows can be kept.
void defer_signals();
bool stop_requested();

}  // namespace shocksweep
