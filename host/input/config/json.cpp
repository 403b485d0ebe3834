#include "input/config/json.hpp"

#include <algorithm>
#include <cctype>
#include <sstream>

#include "base/util/fail.hpp"
#include "base/util/text.hpp"

namespace shocksweep {
namespace {

/// ordered_json looks keys up one by one, so a huge object would take minutes.
constexpr std::size_t max_keys_in_object = 1000;

bool in_word(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '.' || c == '+' || c == '-';
}

std::string strict_word(const std::string& word) {
  std::string folded = lower(word);
  if (folded == "true" || folded == "false" || folded == "null") return folded;
  const auto number = parse_number(word);
  if (!number || Json::accept(word)) return word;
  return fmt::format("{}", *number);
}

/// The index just past the string or comment that starts at `i`, or `i` if none does.
std::size_t skip_verbatim(const std::string& text, std::size_t i) {
  if (text.compare(i, 2, "//") == 0) return std::min(text.find('\n', i), text.size());
  if (text.compare(i, 2, "/*") == 0) return std::min(text.find("*/", i + 2), text.size() - 2) + 2;
  if (text[i] != '"') return i;
  for (++i; i < text.size() && text[i] != '"'; ++i) i += text[i] == '\\' ? 1 : 0;
  return std::min(i + 1, text.size());
}

/// Rewrites trailing commas, loose numbers and capitalised literals as strict JSON, and keeps the line
/// numbers.
std::string make_strict(const std::string& text) {
  constexpr std::string_view no_break_space = "\u00a0";
  std::string strict;
  std::size_t open_comma = std::string::npos;
  for (std::size_t i = 0; i < text.size();) {
    const char c = text[i];
    std::size_t end = skip_verbatim(text, i);
    if (end > i) {
      strict.append(text, i, end - i);
    } else if (text.compare(i, no_break_space.size(), no_break_space) == 0) {
      i += no_break_space.size();
      strict += ' ';
      continue;
    } else if (in_word(c)) {
      while (end < text.size() && in_word(text[end])) ++end;
      strict += strict_word(text.substr(i, end - i));
    } else {
      if ((c == ']' || c == '}') && open_comma != std::string::npos) strict[open_comma] = ' ';
      strict += text[end++];
    }
    if (c != '/' && std::isspace(static_cast<unsigned char>(c)) == 0) {
      open_comma = c == ',' ? strict.size() - 1 : std::string::npos;
    }
    i = end;
  }
  return strict;
}

/// Builds the document, refusing repeated keys and deep nesting.
class Builder {
 public:
  Builder(const std::string& text, const std::string& source) : stream_(text), source_(source) {}

  Json parse() {
    Json::sax_parse(stream_, this, Json::input_format_t::json, true, true);
    return std::move(root_);
  }

  bool null() { return put(nullptr); }
  bool boolean(bool value) { return put(value); }
  bool number_integer(std::int64_t value) { return put(value); }
  bool number_unsigned(std::uint64_t value) { return put(value); }
  bool number_float(double value, const std::string& /*text*/) { return put(value); }
  bool string(std::string& value) { return put(value); }
  static bool binary(Json::binary_t& /*value*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) { return open(Json::array()); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(std::string& name) {
    key_ = fold(name);
    if (open_.back()->contains(key_)) fail(fmt::format("the key {} is repeated", quote(key_)));
    if (open_.back()->size() >= max_keys_in_object)
      fail(fmt::format("more than {} keys", max_keys_in_object));
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) {
    const std::string_view message = error.what();
    const std::size_t dash = message.find(" - ");
    const std::size_t cause = dash != std::string_view::npos ? dash + 3 : message.find("] ") + 2;
    fail(fmt::format("not valid JSON: {}", message.substr(cause, 200)));
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    const std::string_view read =
        stream_.view().substr(0, stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    reject("{}:{}: {}", source_, 1 + std::ranges::count(read, '\n'), cause);
  }

  Json& slot() {
    if (open_.empty()) return root_;
    return open_.back()->is_array() ? open_.back()->emplace_back() : (*open_.back())[key_];
  }
  bool put(Json value) {
    slot() = std::move(value);
    return true;
  }
  bool open(Json container) {
    if (open_.size() >= max_nesting) fail(fmt::format("nested deeper than the limit of {}", max_nesting));
    open_.push_back(&(slot() = std::move(container)));
    return true;
  }
  bool close() {
    open_.pop_back();
    return true;
  }

  std::istringstream stream_;  ///< Its position gives the line of an error.
  const std::string& source_;
  Json root_;
  std::vector<Json*> open_;
  std::string key_;
};

}  // namespace

Json parse_config_text(const std::string& text, const std::string& source) {
  return Builder(make_strict(text), source).parse();
}

std::string to_text(const Json& value, int indent) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace shocksweep
