#include "base/util/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <utility>

#include "base/util/fail.hpp"
#include "base/util/interruption.hpp"
#include "base/util/resources.hpp"
#include "base/util/temporaries.hpp"

namespace shocksweep {
namespace {

bool is_program(const Path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

std::vector<char*> null_terminated(Names& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

void add_inherited(Names& settings) {
  const auto own = std::ssize(settings);
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view name(*entry, std::strcspn(*entry, "=") + 1);
    if (std::none_of(settings.begin(), settings.begin() + own,
                     [&](const std::string& setting) { return setting.starts_with(name); }))
      settings.emplace_back(*entry);
  }
}

/// All that is written to a pipe, until its last writer has closed it.
std::string read_to_end(int pipe) {
  std::string text;
  std::array<char, 4096> buffer{};
  for (pollfd waiting{pipe, POLLIN, 0};;) {
    interruption_point();
    if (poll(&waiting, 1, static_cast<int>(interruption_period.count())) <= 0) continue;
    const ssize_t count = read(pipe, buffer.data(), buffer.size());
    if (count == 0 || (count < 0 && errno != EINTR)) return text;
    text.append(buffer.data(), std::max<ssize_t>(count, 0));
  }
}

pid_t spawn(Names& command, Names& settings, int output) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  pid_t child = 0;
  const int error = posix_spawn(&child, command[0].c_str(), &actions, nullptr,
                                null_terminated(command).data(), null_terminated(settings).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) fault("cannot run {}: {}", command[0], std::strerror(error));
  return child;
}

}  // namespace

Path find_program(const std::string& name) {
  if (name.find('/') != std::string::npos) return is_program(name) ? std::filesystem::absolute(name) : Path();
  for (const std::string& folder : split(environment_variable("PATH"), ':')) {
    if (folder.starts_with('/') && is_program(Path(folder) / name)) return Path(folder) / name;
  }
  return {};
}

ProcessResult run_process(Names command, Names settings) {
  add_inherited(settings);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fault("cannot run {}: {}", command[0], std::strerror(errno));
  const Descriptor reading_end(ends[0]);
  std::optional<Descriptor> writing_end(std::in_place, ends[1]);
  ChildProcess child([&] { return spawn(command, settings, ends[1]); });
  writing_end.reset();
  std::string output = read_to_end(reading_end);
  const int status = child.wait();
  if (WIFSIGNALED(status) && (WTERMSIG(status) == SIGINT || WTERMSIG(status) == SIGTERM))
    throw Interrupted("interrupted");
  return {status == 0, std::move(output)};
}

}  // namespace shocksweep
