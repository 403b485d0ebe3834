// Files that must survive a crash. Every failure throws RunError with the path and the cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace shocksweep {

using Path = std::filesystem::path;

class File {
 public:
  /// Opens for writing, creating the file if need be, and keeps what it holds.
  explicit File(Path path);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  /// False if another process holds the lock.
  [[nodiscard]] bool try_lock() const;
  void write_at(std::int64_t offset, std::string_view bytes) const;
  void resize(std::int64_t size) const;
  /// Returns once all that was written is on the disk.
  void sync() const;

 private:
  Path path_;
  int descriptor_;
};

Path with_suffix(const Path& path, std::string_view suffix);
void rename_file(const Path& from, const Path& to);
/// The file appears whole or not at all.
void replace_file(const Path& path, std::string_view bytes);
void write_standard_output(std::string_view text);

/// Throws InputError if `path` cannot be made, or exists and `force` is not set.
void check_can_create(const Path& path, bool force);

}  // namespace shocksweep
