// Splits PTX into words and punctuation.
#pragma once

#include <cctype>
#include <string_view>

#include "ptx/program.hpp"

namespace ptx {

class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) { skip_blanks(); }

  [[nodiscard]] std::string_view rest() const { return rest_; }

  [[nodiscard]] std::string_view peek() const {
    if (rest_.empty()) throw Fault("the PTX ends too early");
    std::size_t length = 0;
    while (length < rest_.size() && in_word(rest_[length])) ++length;
    return rest_.substr(0, length > 0 ? length : 1);
  }

  std::string take() {
    const std::string_view token = peek();
    rest_.remove_prefix(token.size());
    skip_blanks();
    return std::string(token);
  }

  bool take_if(std::string_view wanted) {
    if (peek() != wanted) return false;
    take();
    return true;
  }

  void expect(std::string_view wanted) {
    if (!take_if(wanted))
      throw Fault("expected " + std::string(wanted) + " before " + std::string(rest_.substr(0, 60)));
  }

 private:
  static bool in_word(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '$' || c == '%' || c == '.' ||
           c == '-';
  }

  void skip_blanks() {
    while (!rest_.empty() &&
           (std::isspace(static_cast<unsigned char>(rest_[0])) != 0 || rest_.starts_with("//"))) {
      rest_.remove_prefix(rest_[0] == '/' ? std::min(rest_.find('\n'), rest_.size()) : 1);
    }
  }

  std::string_view rest_;
};

}  // namespace ptx
