#include "input/config/csv_header.hpp"

#include <array>
#include <utility>

#include "input/config/csv_units.hpp"

namespace shocksweep {
namespace {

constexpr std::size_t lines_searched_for_header = 1000;
constexpr std::array separators{no_separator, ',', ';', '\t', '|', ' '};
/// A comma that can separate columns does, unless a stronger separator is there.
constexpr std::array separators_by_strength{';', '\t', '|', ',', ' ', no_separator};

/// Removes the first line from `text`, and returns its start in lower case.
std::string take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  // A tab at the start ends an unnamed first column.
  return (line.starts_with('\t') ? "\t" : "") + fold(line.substr(0, 1 << 16));
}

/// A spreadsheet's error, such as #DIV/0!, is no comment.
bool is_spreadsheet_error(std::string_view line) {
  static constexpr std::array errors{"#div/0!", "#n/a", "#name?", "#null!", "#num!", "#ref!", "#value!"};
  return std::ranges::any_of(errors, [&](const char* error) { return line.starts_with(error); });
}

bool is_content(std::string_view line) {
  return (!trimmed(line).starts_with('#') || is_spreadsheet_error(line)) &&
         line.find_first_not_of(",;|\t\" ") != std::string_view::npos;
}

Names cells_of(std::string_view line, char separator) { return CsvRecords(line, separator, 0).next(); }

Names headings_of(std::string_view line, char separator) {
  return separator == ' ' ? with_units_joined(cells_of(line, ' ')) : cells_of(line, separator);
}

/// Removes the mark of a comment, and tells whether there was one.
bool uncomment(std::string& line) {
  if (!line.starts_with('#') && !line.starts_with('%')) return false;
  line = trim(line.substr(std::min(line.find_first_not_of("#%"), line.size())));
  return true;
}

bool holds_units(std::string_view line) {
  return std::ranges::any_of(separators, [&](char separator) {
    const Names cells = cells_of(line, separator);
    return is_row_of_units(cells) && (cells.size() > 1 || cells[0].size() > 1);
  });
}

/// Without the empty cells at the end.
std::size_t filled_width(const Names& cells) {
  return std::find_if_not(cells.rbegin(), cells.rend(), std::mem_fn(&std::string::empty)).base() -
         cells.begin();
}

std::ptrdiff_t count_numbers(const Names& cells) {
  return std::ranges::count_if(cells,
                               [](const std::string& cell) { return cell == "nan" || parse_cell(cell); });
}

/// What splits `row` into data for these names. A header in a comment need not use its rows' separator.
std::optional<char> fitting_separator(const CsvHeader& header, bool comment, std::string_view row,
                                      const IsKnown& is_known) {
  const auto fits = [&](char separator) {
    const Names cells = cells_of(row, separator);
    const bool is_data = count_numbers(cells) > 0 ||
                         (!comment && header.separator != ' ' && std::ranges::none_of(cells, is_known));
    return is_data && filled_width(header.cells) <= cells.size() &&
           filled_width(cells) <= filled_width(header.cells);
  };
  if (fits(header.separator)) return header.separator;
  const auto* other = std::find_if(separators.begin() + 1, separators.end(), fits);
  return comment && header.cells.size() > 1 && other != separators.end() ? std::optional(*other)
                                                                         : std::nullopt;
}

/// The first line with content, but for one of units.
std::string first_row(std::string_view text) {
  bool saw_units = false;
  for (std::size_t i = 0; !text.empty() && i < lines_searched_for_header; ++i) {
    std::string line = take_line(text);
    if (is_content(line) && !is_rule(line) && (!holds_units(line) || std::exchange(saw_units, true)))
      return line;
  }
  return "";
}

/// Whether a line with a known name, such as "Bed", is the title of a header below it.
bool is_title_above(std::string_view row, std::ptrdiff_t known, const IsKnown& is_known) {
  return std::ranges::any_of(separators, [&](char separator) {
    const Names cells = headings_of(row, separator);
    const bool is_prose = separator == ' ' && !std::ranges::all_of(cells, is_known);
    return !is_prose && std::ranges::count_if(cells, is_known) > known;
  });
}

/// What splits the line into cells that are mostly numbers; absent if nothing does.
std::optional<char> separator_of_numbers(std::string_view line) {
  std::optional<char> best;
  double best_share = 0.5;
  for (const char separator : separators_by_strength) {
    Names cells = cells_of(line, separator);
    cells.resize(filled_width(cells));
    if (cells.empty() || (cells.size() == 1 && separator != ' ' && separator != no_separator)) continue;
    const double share = static_cast<double>(count_numbers(cells) + std::ranges::count(cells, "")) /
                         static_cast<double>(cells.size());
    if (share <= best_share || count_numbers(cells) == 0) continue;
    best_share = share;
    best = separator;
  }
  return best;
}

/// The same for a row that may be mostly remarks, but starts with a number. With spaces that could be prose.
std::optional<char> separator_of_row(std::string_view line) {
  if (const auto separator = separator_of_numbers(line)) return separator;
  for (const char separator : {';', '\t', '|', ','}) {
    const Names cells = cells_of(line, separator);
    if (cells.size() > 1 && parse_cell(cells[0])) return separator;
  }
  return std::nullopt;
}

/// Whether a line is a row of the same table as the `next`, though it has words where numbers should be.
bool is_damaged_row(std::string_view line, std::string_view next, char separator) {
  const Names cells = cells_of(line, separator);
  const auto is_letter = [](char c) { return c >= 'a' && c <= 'z'; };
  const bool is_prose = separator == ' ' && std::ranges::all_of(cells[0], is_letter) &&
                        index_of({"inf", "na", "none", "null"}, cells[0]) < 0;  // Such as "Run 5".
  return !is_prose && count_numbers(cells) > 0 && cells.size() == cells_of(next, separator).size();
}

/// Names with spaces in them are told apart by wider gaps.
Names split_at_wide_gaps(std::string line) {
  for (std::size_t at = 0; (at = line.find("  ", at)) != std::string::npos;) line.replace(at, 2, "\t");
  Names cells = cells_of(line, '\t');
  std::erase(cells, "");
  return cells;
}

/// The names that `line` gives to the cells of a row; empty if it is more like a title.
Names headings_over(const Names& row, char separator, std::string line, bool needs_names) {
  const bool comment = uncomment(line);
  if (line.starts_with("sep=") || (comment && line.find_first_of(":=") != std::string::npos)) return {};
  const auto fits = [&](const Names& cells, bool may_be_wider) {
    return filled_width(cells) > 0 && count_numbers(cells) == 0 && filled_width(row) <= filled_width(cells) &&
           (may_be_wider || filled_width(cells) <= row.size());
  };
  // Rows may leave out their remarks, but many words with spaces between them are more likely prose.
  if (Names cells = headings_of(line, separator); fits(cells, !comment && (separator != ' ' || needs_names)))
    return cells;
  if (row.size() == 1) {
    const bool is_title = count_numbers(cells_of(without_unit(line), ' ')) > 0 ||
                          (comment && without_unit(line) == line) ||
                          line.find_first_of(":=") != std::string::npos;
    return is_title || line.empty() ? Names{} : Names{line};
  }
  if (Names cells = split_at_wide_gaps(line); separator == ' ' && fits(cells, false)) return cells;
  for (const char other : separators_by_strength) {
    if (Names cells = headings_of(line, other); comment && fits(cells, false)) return cells;
  }
  return {};
}

/// The header that `line` would be over `row`, which must have a number.
std::optional<CsvHeader> header_over(const std::string& row, const std::string& line, bool needs_names) {
  const std::optional<char> of_row = separator_of_row(row);
  for (const char separator : separators_by_strength) {
    const Names cells = cells_of(row, separator);
    if (of_row ? separator != *of_row : cells.size() < 2 || count_numbers(cells) == 0) continue;
    if (!of_row && separator == ' ' && !parse_cell(cells[0])) continue;
    if (Names names = headings_over(cells, separator, line, needs_names); !names.empty())
      return CsvHeader{std::move(names), separator, 0, {}};
  }
  std::string name = line;
  uncomment(name);
  if (needs_names && parse_cell(row) && is_identifier(without_unit(name)))
    return CsvHeader{{name}, no_separator, 0, {}};
  return std::nullopt;
}

}  // namespace

bool is_rule(std::string_view text) {
  return text.find_first_not_of("-=_*+#,;|\t ") == std::string_view::npos &&
         std::ranges::count(text, '-') + std::ranges::count(text, '=') > 1;
}

std::optional<double> parse_cell(std::string cell) {
  if (cell.find('.') == std::string::npos) std::ranges::replace(cell, ',', '.');
  return parse_number(cell);
}

std::optional<CsvHeader> find_header(std::string_view text, const IsKnown& is_known) {
  std::optional<CsvHeader> best;
  std::pair<bool, std::ptrdiff_t> best_rank;  // Whether the rows fit, and how many names are known.
  for (std::size_t number = 1; !text.empty() && number <= lines_searched_for_header; ++number) {
    std::string line = take_line(text);
    if (best_rank.first && is_content(line)) break;
    const bool comment = uncomment(line);
    for (const char separator : separators) {
      CsvHeader header{headings_of(line, separator), separator, number, text};
      const auto known = std::ranges::count_if(header.cells, is_known);
      if (known == 0) continue;
      const std::string row = first_row(text);
      if (is_title_above(row, known, is_known)) continue;
      const bool all_known = known + std::ranges::count(header.cells, "") == std::ssize(header.cells);
      if (all_known && !comment && (separator != no_separator || !line.starts_with('\t'))) return header;
      const auto fitting = fitting_separator(header, comment, row, is_known);
      // Prose that mentions a name is no header. Others that do not fit are kept for the sake of the message.
      const bool starts_with_names =
          known > 1 && std::all_of(header.cells.begin(), header.cells.begin() + known, is_known);
      if (!fitting && !all_known && (comment || (separator == ' ' && !starts_with_names))) continue;
      const std::pair rank(fitting.has_value(), known);
      if (rank < best_rank || (rank == best_rank && (!fitting || (best && best->line == number)))) continue;
      header.separator = fitting.value_or(separator);
      best = std::move(header);
      best_rank = rank;
    }
  }
  return best;
}

std::optional<CsvHeader> find_header_by_shape(std::string_view text, bool needs_names) {
  std::optional<CsvHeader> best;
  bool best_is_comment = true;
  for (std::size_t number = 1; !text.empty() && number <= lines_searched_for_header; ++number) {
    const std::string line = take_line(text);
    const bool comment = line.starts_with('#') || line.starts_with('%');
    if (!comment && is_content(line) && separator_of_row(line) && (best || separator_of_numbers(line))) break;
    std::string words = line;
    uncomment(words);
    if (!is_content(words) || is_rule(words) || (best && holds_units(words)) || (comment && !best_is_comment))
      continue;
    std::optional<CsvHeader> header = header_over(first_row(text), line, needs_names);
    if (!header) continue;
    header->line = number;
    header->body = text;
    best = std::move(header);
    best_is_comment = comment;
  }
  return best;
}

std::optional<CsvHeader> find_bare_rows(std::string_view text) {
  for (std::size_t number = 0; !text.empty() && number < lines_searched_for_header; ++number) {
    const std::string_view body = text;
    const std::string line = take_line(text);
    if (!is_content(line)) continue;
    std::optional<char> separator = separator_of_numbers(line);
    if (!separator) {
      std::string_view rest = text;
      const std::string next = take_line(rest);
      separator = separator_of_row(next);
      if (!separator || !is_damaged_row(line, next, *separator)) continue;
    }
    return CsvHeader{Names(filled_width(cells_of(line, *separator))), *separator, number, body};
  }
  return std::nullopt;
}

}  // namespace shocksweep
