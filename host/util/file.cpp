#include "util/file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

#include "util/fail.hpp"

namespace shocksweep {
namespace {

std::string cause() { return std::generic_category().message(errno); }

[[noreturn]] void cannot_write(const Path& path) {
  fault("{}: cannot be written: {}", path.string(), cause());
}

}  // namespace

File::File(Path path)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) cannot_write(path_);
}

File::~File() { close(descriptor_); }

// Some cluster file systems have no locks; that must not stop a run.
bool File::try_lock() const { return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

void File::write_at(std::int64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = pwrite(descriptor_, bytes.data(), bytes.size(), offset);
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) cannot_write(path_);
    bytes.remove_prefix(written);
    offset += written;
  }
}

void File::resize(std::int64_t size) const {
  if (ftruncate(descriptor_, size) != 0) cannot_write(path_);
}

void File::sync() const {
  if (fdatasync(descriptor_) != 0) cannot_write(path_);
}

Path with_suffix(const Path& path, std::string_view suffix) { return Path(path).concat(suffix); }

void rename_file(const Path& from, const Path& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) cannot_write(to);
}

void replace_file(const Path& path, std::string_view bytes) {
  const Path draft = with_suffix(path, ".new");
  try {
    const File file(draft);
    file.resize(0);
    file.write_at(0, bytes);
    file.sync();
    rename_file(draft, path);
  } catch (const RunError&) {
    unlink(draft.c_str());
    throw;
  }
}

void write_standard_output(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    cannot_write("standard output");
  }
}

void check_can_create(const Path& path, bool force) {
  const Path folder = path.has_parent_path() ? path.parent_path() : ".";
  if (access((folder / "").c_str(), W_OK) != 0)
    reject("cannot write into the folder {}: {}", folder.string(), cause());
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return;
  if (!std::filesystem::is_regular_file(path, ignored))
    reject("{} exists and is not a plain file", path.string());
  if (!force) reject("{} exists; pass --force to replace it", path.string());
}

}  // namespace shocksweep
