#include "base/util/file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <tuple>

#include "base/util/fail.hpp"

namespace shocksweep {
namespace {

std::string cause() { return std::generic_category().message(errno); }

[[noreturn]] void cannot_write(const Path& path) {
  fault("{}: cannot be written: {}", path.string(), cause());
}

Path folder_of(const Path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

/// Follows symbolic links, also to a file that does not exist yet.
Path link_target(Path path) {
  constexpr int most_links = 40;
  std::error_code ignored;
  for (int links = 0; std::filesystem::is_symlink(path, ignored); ++links) {
    if (links == most_links) reject("{} is a loop of symbolic links", path.string());
    path = path.parent_path() / std::filesystem::read_symlink(path, ignored);
  }
  return path;
}

/// A file system that has no owners or modes must not stop a run.
void copy_permissions(const Path& from, const Path& to, mode_t added) {
  struct stat old{};
  if (stat(from.c_str(), &old) != 0) return;
  if (chown(to.c_str(), old.st_uid, old.st_gid) != 0) std::ignore = chown(to.c_str(), -1, old.st_gid);
  chmod(to.c_str(), (old.st_mode & 0777) | added);
}

/// Until then, a power cut can undo a rename. Not every folder can be read or synced.
void sync_folder(const Path& folder) {
  const Descriptor descriptor(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (descriptor < 0 || fsync(descriptor) == 0) return;
  if (errno == EIO || errno == ENOSPC || errno == EDQUOT) cannot_write(folder);
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

File::File(Path path)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) cannot_write(path_);
}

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

Path draft_path(const Path& path, std::string_view suffix) {
  // A run of the first release leaves its drafts beside a link.
  const Path beside_link = with_suffix(path, suffix);
  std::error_code ignored;
  return std::filesystem::exists(beside_link, ignored) ? beside_link : with_suffix(link_target(path), suffix);
}

void guard_draft(const Path& draft, const Path& path) { copy_permissions(path, draft, S_IRUSR | S_IWUSR); }

void publish_draft(const Path& draft, const Path& path) {
  const Path target = link_target(path);
  copy_permissions(target, draft, 0);
  if (std::rename(draft.c_str(), target.c_str()) != 0) cannot_write(target);
  sync_folder(folder_of(target));
}

void replace_file(const Path& path, std::string_view bytes) {
  const Path draft = draft_path(path, ".new");
  try {
    const File file(draft);
    guard_draft(draft, path);
    file.resize(0);
    file.write_at(0, bytes);
    file.sync();
    publish_draft(draft, path);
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
  for (const Path& folder : {folder_of(path), folder_of(link_target(path))}) {
    if (access((folder / "").c_str(), W_OK) != 0)
      reject("cannot write into the folder {}: {}", folder.string(), cause());
  }
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return;
  if (!std::filesystem::is_regular_file(path, ignored))
    reject("{} exists and is not a plain file", path.string());
  if (!force) reject("{} exists; pass --force to replace it", path.string());
}

void check_is_no_input(const Path& output, const std::vector<Path>& inputs) {
  for (const Path& input : inputs) {
    std::error_code ignored;
    if (std::filesystem::equivalent(input, output, ignored))
      reject("writing {} would replace the input file {}; choose another name", output.string(),
             input.string());
  }
}

}  // namespace shocksweep
