#include "app/cli/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <tuple>

#include "base/util/temporaries.hpp"
#include "base/util/write_claim.hpp"

namespace shocksweep {
namespace {

std::atomic<bool> requested = false;

void handle_with(void (*handler)(int)) {
  for (const int number : {SIGINT, SIGTERM}) std::ignore = std::signal(number, handler);
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);  // A size limit is then an error, like a full disk.
}

/// A reader such as `head` has closed its pipe. The signal still ends the program, but leaves no claim.
void end_on_broken_pipe(int number) {
  WriteClaim::drop_before_exit();
  std::ignore = std::signal(number, SIG_DFL);
  std::ignore = std::raise(number);
}

}  // namespace

void stop_on_signals() {
  // Where it is ignored, as under Python, the write fails and is reported.
  if (std::signal(SIGPIPE, end_on_broken_pipe) == SIG_IGN) std::ignore = std::signal(SIGPIPE, SIG_IGN);
  handle_with([](int number) {
    clean_up_and_end(
        [](int) {
          WriteClaim::drop_before_exit();
          _exit(interrupted_status);
        },
        number);
  });
}

void defer_signals() {
  handle_with([](int) { requested = true; });
}

bool stop_requested() { return requested; }

}  // namespace shocksweep
