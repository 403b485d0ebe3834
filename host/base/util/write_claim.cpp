#include "base/util/write_claim.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <csignal>
#include <fstream>

#include "base/util/fail.hpp"
#include "base/util/text.hpp"

namespace shocksweep {
namespace {

constexpr std::chrono::seconds heartbeat_period{1};
constexpr std::chrono::seconds heartbeat_timeout{10};
constexpr std::chrono::milliseconds poll_period{50};

std::atomic<const char*> latest_claim = nullptr;

/// The boot and the PID namespace. Processes that share them can test each other's PIDs.
std::string machine_identity() {
  std::string boot;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> boot;
  std::error_code ignored;
  return boot.empty() ? "" : boot + std::filesystem::read_symlink("/proc/self/ns/pid", ignored).string();
}

/// A claim as other processes see it. The file is opened anew each time, as NFS needs.
struct ClaimState {
  explicit ClaimState(const Path& path) {
    const Descriptor descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    exists = descriptor >= 0 || errno != ENOENT;
    struct stat status{};
    if (stat(path.c_str(), &status) == 0) modified = status.st_mtim.tv_sec;
    if (descriptor < 0) return;
    signature.resize(256);
    signature.resize(std::max<ssize_t>(read(descriptor, signature.data(), signature.size()), 0));
    // The owner locks before it writes its signature, and this probe must not take the lock from it.
    is_locked = !signature.empty() && flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  }

  bool exists = false;
  std::string signature;  ///< The machine, the process and the time.
  time_t modified = 0;
  bool is_locked = false;
};

/// The clocks of two machines need not agree, so only a change of the modification time counts as a
/// heartbeat.
bool is_abandoned(const Path& path, const ClaimState& first) {
  if (first.is_locked) return false;
  const Names parts = split(first.signature, ' ');
  if (parts.size() == 3 && !parts[0].empty() && parts[0] == machine_identity()) {
    const auto owner = static_cast<pid_t>(std::clamp(parse_number(parts[1]).value_or(1), 1.0, 1e9));
    if (kill(owner, 0) != 0 && errno == ESRCH) return true;
  }
  for (auto polls = heartbeat_timeout / poll_period; polls > 0; --polls) {
    std::this_thread::sleep_for(poll_period);
    const ClaimState now(path);
    if (now.signature != first.signature || now.modified != first.modified) return false;
  }
  return true;
}

}  // namespace

WriteClaim::WriteClaim(const Path& output, IfHeld if_held)
    : output_(output),
      path_(path_for(output)),
      signature_(fmt::format("{} {} {}", machine_identity(), getpid(),
                             std::chrono::steady_clock::now().time_since_epoch().count())) {
  check_can_create(output, true);
  while (!take()) {
    if (if_held == IfHeld::refuse) reject("another shocksweep is writing {}", output.string());
    had_to_wait_ = true;
    std::this_thread::sleep_for(poll_period);
  }
  latest_claim = path_.c_str();
  heartbeat_ = std::jthread([this](const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any ended;
    while (!ended.wait_for(lock, stop, heartbeat_period, [&] { return stop.stop_requested(); }))
      futimens(descriptor_, nullptr);
  });
}

WriteClaim::~WriteClaim() {
  latest_claim = nullptr;
  heartbeat_ = {};
  if (is_mine()) unlink(path_.c_str());
  close(descriptor_);
}

void WriteClaim::drop_before_exit() {
  if (const char* path = latest_claim) unlink(path);
}

void WriteClaim::confirm() const {
  const auto now = std::chrono::steady_clock::now();
  if (now - confirmed_.load() < heartbeat_period) return;
  if (!is_mine())
    fault("another shocksweep has taken over {}, or {} was removed", output_.string(), path_.string());
  confirmed_ = now;
}

bool WriteClaim::is_mine() const { return ClaimState(path_).signature == signature_; }

bool WriteClaim::create(const Path& path) {
  descriptor_ = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor_ < 0 && errno == EEXIST) return false;
  if (descriptor_ >= 0) {
    flock(descriptor_, LOCK_EX | LOCK_NB);
    if (write(descriptor_, signature_.data(), signature_.size()) == std::ssize(signature_)) return true;
  }
  const std::string cause = std::generic_category().message(errno);
  if (descriptor_ >= 0) {
    unlink(path.c_str());
    close(descriptor_);
  }
  fault("{}: cannot be written: {}", output_.string(), cause);
}

bool WriteClaim::take() {
  if (create(path_)) return true;
  const ClaimState seen(path_);
  if (!seen.exists) return create(path_);
  if (!is_abandoned(path_, seen)) return false;
  // Of those who found it abandoned, only one can make the successor.
  const Path successor = with_suffix(path_, ".new");
  if (!create(successor)) {
    if (is_abandoned(successor, ClaimState(successor))) unlink(successor.c_str());
    if (!create(successor)) return false;
  }
  const ClaimState now(path_);
  if (now.exists && now.signature == seen.signature && std::rename(successor.c_str(), path_.c_str()) == 0)
    return true;
  unlink(successor.c_str());
  close(descriptor_);
  return !now.exists && create(path_);
}

}  // namespace shocksweep
