#include "base/util/text_file.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "base/util/fail.hpp"

namespace shocksweep {
namespace {

/// The name of a wide encoding, by its byte-order mark or the zeros in its first character.
const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding, const std::string& file_name) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    reject("{}: cannot decode {} here", file_name, encoding);
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) {
    reject("{}: looks like {} text, but is broken at byte {}", file_name, encoding, bytes.size() - in_left);
  }
  text.resize(text.size() - out_left);
  return text;
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& file_name) {
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(std::move(bytes), encoding, file_name);
  std::string_view rest = bytes;
  constexpr std::string_view mark = "\ufeff";
  while (rest.starts_with(mark)) rest.remove_prefix(mark.size());
  if (rest.ends_with('\x1a')) rest.remove_suffix(1);  // DOS's end-of-file mark.
  if (rest.find('\0') != std::string_view::npos) reject("{}: is not a text file", file_name);
  std::string text;
  text.reserve(rest.size());
  for (std::size_t at = 0; (at = rest.find('\r')) != std::string_view::npos;) {
    text += rest.substr(0, at);
    rest.remove_prefix(at + 1);
    if (!rest.starts_with('\n')) text += '\n';
  }
  text += rest;
  return text;
}

std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) reject("{}: is a folder, not a file", path.string());
  std::ifstream file(path, std::ios::binary);
  if (!file) reject("{}: cannot be read: {}", path.string(), std::generic_category().message(errno));
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file.read(block.data(), block.size()) || file.gcount() > 0) {
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > max_bytes) {
      reject("{}: is larger than the limit of {} MB", path.string(), max_bytes >> 20);
    }
  }
  if (file.bad()) reject("{}: cannot be read to its end", path.string());
  return bytes;
}

}  // namespace shocksweep
