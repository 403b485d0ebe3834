// Lets signals reach work that has released the interpreter's lock.
#pragma once

#include <nanobind/nanobind.h>

#include <csignal>
#include <tuple>

#include "base/util/interruption.hpp"
#include "base/util/temporaries.hpp"

namespace shocksweep {

/// Runs Python's handlers, and throws what they raise. The lock must not be held.
inline void check_signals() {
  const nanobind::gil_scoped_acquire held;
  if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
}

/// While it lives, set-up and compilation hear Ctrl-C, and a SIGTERM that Python does not handle still ends
/// the process, but leaves no compiler running and no scratch folder.
class StopRequests {
 public:
  StopRequests() { replace_handler(SIG_DFL, terminate_cleanly); }
  ~StopRequests() { replace_handler(terminate_cleanly, SIG_DFL); }

 private:
  static void replace_handler(void (*expected)(int), void (*handler)(int)) {
    struct sigaction current{};
    if (sigaction(SIGTERM, nullptr, &current) == 0 && current.sa_handler == expected)
      std::ignore = std::signal(SIGTERM, handler);
  }

  static void terminate_cleanly(int number) {
    clean_up_and_end(
        [](int signal) {
          std::ignore = std::signal(signal, SIG_DFL);
          std::ignore = std::raise(signal);
        },
        number);
  }

  InterruptionScope scope_{check_signals};
};

}  // namespace shocksweep
