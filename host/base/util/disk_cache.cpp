#include "base/util/disk_cache.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <thread>

#include "base/util/fail.hpp"
#include "base/util/hash.hpp"
#include "base/util/interruption.hpp"
#include "base/util/resources.hpp"
#include "base/util/temporaries.hpp"
#include "base/util/text.hpp"

namespace shocksweep {
namespace {

namespace fs = std::filesystem;

/// Keeps two processes from making the same entry. That only saves work, so a file system without locks does
/// no harm. The kernel frees it after a kill. A lock's file can never be removed safely, so each key has a
/// byte of one empty file.
class EntryLock {
 public:
  EntryLock(const Path& path, const std::string& key)
      : descriptor_(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)),
        byte_(static_cast<off_t>(hash_text(key) >> 2)) {}
  ~EntryLock() { try_to_set(F_UNLCK); }  // A forked child may hold the descriptor too.

  void acquire() {
    while (!try_to_set(F_WRLCK)) {
      std::this_thread::sleep_for(interruption_period);
      interruption_point();
    }
  }

 private:
  /// False if another holds it.
  bool try_to_set(short type) {
    struct flock range{};
    range.l_type = type;
    range.l_start = byte_;
    range.l_len = 1;
    return fcntl(descriptor_, F_OFD_SETLK, &range) == 0 || (errno != EAGAIN && errno != EACCES);
  }

  Descriptor descriptor_;
  off_t byte_;
};

Path wanted_cache_folder(const std::string& name) {
  if (const Path own = environment_variable("SHOCKSWEEP_CACHE"); !own.empty())
    return fs::absolute(own) / name;
  if (const Path base = environment_variable("XDG_CACHE_HOME"); base.is_absolute())
    return base / "shocksweep" / name;
  const Path home = environment_variable("HOME");
  return home.is_absolute() ? home / ".cache/shocksweep" / name : Path();
}

/// Returns why that cannot be done; empty if it is.
std::string make_private(const Path& folder) {
  if (folder.empty()) return "there is no home folder";
  std::error_code ignored;
  fs::create_directories(folder.parent_path(), ignored);
  const auto failure = [&] { return fmt::format("{}: {}", folder.string(), std::strerror(errno)); };
  struct stat status{};
  if ((mkdir(folder.c_str(), 0700) != 0 && errno != EEXIST) || stat(folder.c_str(), &status) != 0)
    return failure();
  if (!S_ISDIR(status.st_mode) || status.st_uid != geteuid())
    return folder.string() + " is not a folder of this user";
  if ((status.st_mode & 0077) != 0 && chmod(folder.c_str(), 0700) != 0) return failure();
  return access(folder.c_str(), W_OK) == 0 ? "" : failure();
}

std::string checksum_text(std::string_view bytes) { return fmt::format("{:016x}", hash_words(bytes)); }

}  // namespace

DiskCache::DiskCache(const std::string& kind)
    : ending_("." + kind), folder_(wanted_cache_folder(kind + "s")), obstacle_(make_private(folder_)) {
  const std::string bound = environment_variable("SHOCKSWEEP_CACHE_MB");
  most_bytes_ = 1e6 * (bound.empty() ? 256 : parse_number(bound).value_or(-1));
  if (most_bytes_ < 0) reject("SHOCKSWEEP_CACHE_MB must be a number from 0 up, not {}", quote(bound));
  if (obstacle_.empty()) return;
  static const ScratchFolder temporary(fs::temp_directory_path());
  folder_ = temporary.path;
}

Path DiskCache::path_of(const std::string& key) const {
  return folder_ / fmt::format("{:016x}{}", hash_text(key), ending_);
}

std::optional<CacheEntry> DiskCache::find(const std::string& key) const {
  CacheEntry entry{path_of(key), {}};
  struct stat status{};
  if (lstat(entry.path.c_str(), &status) != 0 || !S_ISREG(status.st_mode) || status.st_uid != geteuid() ||
      (status.st_mode & 0022) != 0)
    return std::nullopt;
  std::string& bytes = entry.bytes;
  bytes.resize(status.st_size);
  const std::size_t trailer = key.size() + checksum_text("").size();
  if (bytes.size() < trailer ||
      !std::ifstream(entry.path, std::ios::binary).read(bytes.data(), status.st_size))
    return std::nullopt;
  const std::string_view content(bytes.data(), bytes.size() - trailer);
  if (!bytes.ends_with(key + checksum_text(content))) return std::nullopt;
  bytes.resize(content.size());
  utimensat(AT_FDCWD, entry.path.c_str(), nullptr, 0);  // Eviction is of the least recently used.
  return entry;
}

CacheEntry DiskCache::get(const std::string& key, const std::function<std::string(const Path&)>& make) const {
  if (auto found = find(key)) return std::move(*found);
  EntryLock lock(folder_ / "entries.lock", key);
  lock.acquire();
  if (auto found = find(key)) return std::move(*found);
  const ScratchFolder scratch(folder_);
  CacheEntry entry{path_of(key), make(scratch.path)};
  const Path draft = scratch.path / "entry";
  apart_from_clean_up([&] {
    File(draft).write_at(0, entry.bytes + key + checksum_text(entry.bytes));
    fs::permissions(draft, fs::perms::owner_read | fs::perms::owner_write);
    evict();
    fs::rename(draft, entry.path);
  });
  return entry;
}

std::size_t DiskCache::entry_count() const {
  std::error_code gone;
  return std::ranges::count(fs::directory_iterator(folder_, gone), Path(ending_),
                            [](const fs::directory_entry& item) { return item.path().extension(); });
}

void DiskCache::evict() const {
  using namespace std::chrono_literals;
  const auto now = fs::file_time_type::clock::now();
  std::vector<std::tuple<fs::file_time_type, std::uintmax_t, Path>> entries;
  std::error_code gone;  // Another process may be doing the same.
  for (const fs::directory_entry& item : fs::directory_iterator(folder_, gone)) {
    const auto used = item.last_write_time(gone);
    if (gone) continue;
    if (item.path().extension() == ending_) {
      if (const auto size = item.file_size(gone); !gone) entries.emplace_back(used, size, item.path());
    } else if (item.path().filename().string().starts_with(scratch_stem) && now - used > 1h) {
      fs::remove_all(item.path(), gone);  // Left by a kill.
    }
  }
  std::ranges::sort(entries, std::greater());
  double bytes = 0;
  for (const auto& [used, size, path] : entries) {
    bytes += static_cast<double>(size);
    // One that was just found may be about to be loaded.
    if (bytes > most_bytes_ && now - used > 1min) fs::remove(path, gone);
  }
}

}  // namespace shocksweep
