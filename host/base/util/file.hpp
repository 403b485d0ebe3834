// Files that must survive a crash. Every failure throws RunError with the path and the cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>
#include <vector>

namespace shocksweep {

using Path = std::filesystem::path;

/// Owns a POSIX file descriptor, or the -1 of an `open` that failed.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();
  operator int() const { return number_; }  // NOLINT(google-explicit-constructor)

 private:
  int number_;
};

class File {
 public:
  /// Opens for writing, creating the file if need be, and keeps what it holds.
  explicit File(Path path);

  /// False if another process holds the lock.
  [[nodiscard]] bool try_lock() const;
  void write_at(std::int64_t offset, std::string_view bytes) const;
  void resize(std::int64_t size) const;
  /// Returns once all that was written is on the disk.
  void sync() const;

 private:
  Path path_;
  Descriptor descriptor_;
};

Path with_suffix(const Path& path, std::string_view suffix);
/// Where to write what will become `path`: beside it, or if it is a symbolic link, beside its target.
Path draft_path(const Path& path, std::string_view suffix);
/// Gives a draft the permissions of the file that it will replace, but keeps it writable.
void guard_draft(const Path& draft, const Path& path);
/// Renames a draft for good. A link at `path` stays, and so do the mode and, if they may, the owners.
void publish_draft(const Path& draft, const Path& path);
/// The file appears whole or not at all.
void replace_file(const Path& path, std::string_view bytes);
void write_standard_output(std::string_view text);

/// Throws InputError if `path` cannot be made, or exists and `force` is not set.
void check_can_create(const Path& path, bool force);
/// Throws InputError if `output` is one of the `inputs`, under any name.
void check_is_no_input(const Path& output, const std::vector<Path>& inputs);

}  // namespace shocksweep
