// What this process must not leave behind, even if a signal ends it: scratch folders and child processes.
#pragma once

#include <sys/types.h>

#include <functional>
#include <string_view>

#include "base/util/file.hpp"

namespace shocksweep {

inline constexpr std::string_view scratch_stem = "shocksweep-scratch-";

/// A new private folder, removed with all that it holds. Throws RunError.
class ScratchFolder {
 public:
  explicit ScratchFolder(const Path& parent);
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  Path path;
};

/// Unless it was waited for, it is killed with all that it has started.
class ChildProcess {
 public:
  /// `spawn` returns the PID of a new process, or throws.
  explicit ChildProcess(const std::function<pid_t()>& spawn);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// The status of `waitpid`.
  int wait();

 private:
  pid_t process_;
};

/// Runs `action`, which may make files in a scratch folder, at a time when none is being removed.
void apart_from_clean_up(const std::function<void()>& action);

/// For a signal's handler: gets rid of all of those, and then calls `end(signal)`, which must end the
/// process. It may return before that, as the work is another thread's.
void clean_up_and_end(void (*end)(int), int signal);

}  // namespace shocksweep
