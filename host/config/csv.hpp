// Tables as spreadsheets and scripts save them. docs/files.md lists the forms.
#pragma once

#include <deque>
#include <functional>

#include "util/text.hpp"

namespace shocksweep {

inline constexpr std::size_t max_csv_bytes = 1 << 30;

class CsvTable {
 public:
  /// The header is the first line whose cells are all names that `is_known` accepts, or failing
  /// that, the first with any such cell. `known_names` goes into the message if there is none.
  CsvTable(const std::string& text, std::string file, const std::function<bool(const std::string&)>& is_known,
           const std::string& known_names);

  /// Trimmed and in lower case.
  [[nodiscard]] const Names& header() const { return header_; }
  [[nodiscard]] std::size_t rows() const { return lines_.size(); }
  [[nodiscard]] const std::string& text(std::size_t row, std::size_t column) const {
    return cells_[row * header_.size() + column];
  }
  /// Throws InputError if the cell is not a number, or could be either of two.
  [[nodiscard]] double number(std::size_t row, std::size_t column) const;

  /// "file:line".
  [[nodiscard]] std::string place(std::size_t row) const;
  [[nodiscard]] std::string header_place() const;

 private:
  void add_row(Names cells, const Names& all_headings, std::size_t line);

  std::string file_;
  Names header_;
  std::deque<std::string> cells_;  ///< Millions of cells are never moved to make room.
  std::vector<std::size_t> lines_;
  std::size_t header_line_ = 0;
  char separator_ = ',';
  bool decimal_commas_ = false;  ///< Some cell can only be read with a decimal comma.
  bool decimal_points_ = false;
};

}  // namespace shocksweep
