#include "base/util/temporaries.hpp"

#include <semaphore.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstring>
#include <fstream>
#include <mutex>
#include <set>
#include <sstream>
#include <thread>
#include <utility>

#include "base/util/fail.hpp"
#include "base/util/text.hpp"

namespace shocksweep {
namespace {

/// From /proc: the letter of a process's state, 'X' if it is gone, and its parent.
std::pair<char, pid_t> state_and_parent(const std::string& process) {
  std::string line;
  std::getline(std::ifstream("/proc/" + process + "/stat"), line);
  std::pair<char, pid_t> found{'X', 0};
  std::istringstream(line.substr(line.rfind(')') + 1)) >> found.first >> found.second;
  return found;
}

/// Gives up after a second, as a process that waits for a disk takes no signal.
void await_state(pid_t process, std::string_view states) {
  for (int poll = 0; poll < 1000; ++poll) {
    if (states.find(state_and_parent(std::to_string(process)).first) != std::string_view::npos) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

/// A compiler's driver does not pass a signal on. A process group would gather its helpers, but hide them
/// from the terminal and from whoever kills this one's group.
void kill_with_descendants(pid_t process) {
  if (kill(process, SIGSTOP) != 0) return;
  await_state(process, "TtZX");  // Stopped, it can start no more children.
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc", ignored)) {
    const std::string name = entry.path().filename().string();
    if (const auto number = parse_number(name); number && state_and_parent(name).second == process)
      kill_with_descendants(static_cast<pid_t>(*number));
  }
  kill(process, SIGKILL);
  await_state(process, "ZX");  // Dead, it can write no more files.
}

/// A signal handler may take no lock and free no memory, so it only wakes a thread that does the clean-up.
struct Temporaries {
  Temporaries() {
    sem_init(&wanted, 0, 0);
    std::thread([this] {
      while (sem_wait(&wanted) != 0) continue;
      mutex.lock();  // Never released: no thread may make more, or report that these are gone.
      for (const pid_t child : children) kill_with_descendants(child);
      std::error_code ignored;
      for (const Path& folder : folders) std::filesystem::remove_all(folder, ignored);
      end.load()(signal);
    }).detach();
  }

  const pid_t owner = getpid();
  std::mutex mutex;
  std::set<Path> folders;
  std::set<pid_t> children;
  sem_t wanted{};
  std::atomic<void (*)(int)> end = nullptr;
  std::atomic<int> signal = 0;
};

std::atomic<Temporaries*> current_temporaries = nullptr;

/// Never destroyed, as its thread never ends. A forked child has no such thread, and starts afresh.
Temporaries& temporaries() {
  static std::mutex making;
  const std::scoped_lock lock(making);
  if (current_temporaries == nullptr || current_temporaries.load()->owner != getpid())
    current_temporaries = new Temporaries;
  return *current_temporaries;
}

}  // namespace

ScratchFolder::ScratchFolder(const Path& parent) {
  std::string name = (parent / scratch_stem).string() + "XXXXXX";
  apart_from_clean_up([&] {
    if (mkdtemp(name.data()) == nullptr)
      fault("cannot make a folder in {}: {}; set SHOCKSWEEP_CACHE to another place", parent.string(),
            std::strerror(errno));
    temporaries().folders.insert(path = name);
  });
}

ScratchFolder::~ScratchFolder() {
  apart_from_clean_up([&] {
    std::error_code ignored;
    // A forked child does not find it, and leaves it to its parent.
    if (temporaries().folders.erase(path) > 0) std::filesystem::remove_all(path, ignored);
  });
}

ChildProcess::ChildProcess(const std::function<pid_t()>& spawn) : process_(0) {
  apart_from_clean_up([&] { temporaries().children.insert(process_ = spawn()); });
}

ChildProcess::~ChildProcess() {
  if (process_ == 0) return;
  kill_with_descendants(process_);
  wait();
}

int ChildProcess::wait() {
  // Its PID can be reused once it is reaped, so it leaves the list of children first.
  siginfo_t ended{};
  while (waitid(P_PID, process_, &ended, WEXITED | WNOWAIT) < 0 && errno == EINTR) continue;
  apart_from_clean_up([&] { temporaries().children.erase(process_); });
  int status = 0;  // Stays so if the caller ignores SIGCHLD, which leaves no status to wait for.
  waitpid(std::exchange(process_, 0), &status, 0);
  return status;
}

void apart_from_clean_up(const std::function<void()>& action) {
  const std::scoped_lock lock(temporaries().mutex);
  action();
}

void clean_up_and_end(void (*end)(int), int signal) {
  Temporaries* all = current_temporaries;
  if (all == nullptr || all->owner != getpid()) return end(signal);
  all->end = end;
  all->signal = signal;
  sem_post(&all->wanted);
}

}  // namespace shocksweep
