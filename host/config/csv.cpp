#include "config/csv.hpp"

#include <algorithm>

#include "util/fail.hpp"

namespace shocksweep {
namespace {

constexpr char no_separator = '\0';
constexpr std::size_t lines_searched_for_header = 100;

/// Reads the records of a text one by one (RFC 4180). A space separates in runs.
class Records {
 public:
  Records(std::string_view text, char separator, std::size_t line)
      : rest_(text), separator_(separator), line_(line) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] bool unclosed_quote() const { return quoted_; }

  Names next() {
    Names cells(1);
    for (char c = 0; !rest_.empty() && ((c = take()) != '\n' || quoted_);) {
      if (c == '"' && quoted_ && rest_.starts_with('"')) {
        cells.back() += take();
      } else if (c == '"' && (quoted_ || cells.back().find_first_not_of(" \t") == std::string::npos)) {
        quoted_ = !quoted_;
      } else if (quoted_ || c != separator_) {
        cells.back().append(1, c).append(take_plain_run());
      } else if (separator_ != ' ' || !cells.back().empty()) {
        cells.emplace_back();
      }
    }
    for (std::string& cell : cells) {
      if (trimmed(cell).size() != cell.size()) cell = trim(cell);
    }
    return cells;
  }

 private:
  char take() {
    const char c = rest_.front();
    rest_.remove_prefix(1);
    line_ += c == '\n' ? 1 : 0;
    return c;
  }

  std::string_view take_plain_run() {
    const auto special = [this](char c) { return c == separator_ || c == '"' || c == '\n'; };
    const std::string_view run(rest_.begin(), std::ranges::find_if(rest_, special));
    rest_.remove_prefix(run.size());
    return run;
  }

  std::string_view rest_;
  char separator_;
  std::size_t line_;
  bool quoted_ = false;
};

struct Header {
  Names cells;
  char separator = no_separator;
  std::size_t line = 0;
  std::string_view body;
};

Header find_header(std::string_view text, const std::function<bool(const std::string&)>& is_known) {
  Header fallback;
  for (std::size_t line = 1; !text.empty() && line <= lines_searched_for_header; ++line) {
    std::string row = fold(text.substr(0, text.find('\n')).substr(0, 1 << 16));
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    const bool comment = row.starts_with('#');  // NumPy writes its header as one.
    if (comment) row = trim(row.substr(1));
    for (const char separator : {no_separator, ',', ';', '\t', '|', ' '}) {
      const Names cells = Records(row, separator, line).next();
      const auto known = std::ranges::count_if(cells, is_known);
      if (known == 0) continue;
      if (known + std::ranges::count(cells, "") == std::ssize(cells)) return {cells, separator, line, text};
      const bool better = fallback.line == 0 || cells.size() > fallback.cells.size();
      if (better && separator != ' ' && !comment) fallback = {cells, separator, line, text};
    }
  }
  return fallback;
}

/// Whether the one `mark` in a cell could be a thousands separator, as in 1,234.
bool could_group_digits(std::string_view cell, char mark) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  const std::size_t at = cell.find(mark);
  return at >= 1 && at <= 3 && cell.size() == at + 4 && cell[0] != '0' &&
         cell.find_first_of("eEdD") == std::string::npos;
}

bool has_decimal_mark(std::string_view cell, char mark) {
  return cell.find(mark) != std::string::npos && !could_group_digits(cell, mark);
}

std::optional<double> parse_with_comma(std::string cell) {
  if (cell.find('.') != std::string::npos) return std::nullopt;
  std::ranges::replace(cell, ',', '.');
  return parse_number(cell);
}

}  // namespace

CsvTable::CsvTable(const std::string& text, std::string file,
                   const std::function<bool(const std::string&)>& is_known, const std::string& known_names)
    : file_(std::move(file)) {
  const Header found = find_header(text, is_known);
  if (found.line == 0) reject("{}: no header line; the columns must be named, from {}", file_, known_names);
  header_line_ = found.line;
  separator_ = found.separator;
  for (const std::string& name : found.cells) {
    if (index_of(header_, name) >= 0) reject("{}: the column {} is repeated", header_place(), quote(name));
    if (!name.empty()) header_.push_back(name);
  }
  for (Records records(found.body, separator_, found.line + 1); !records.done();) {
    const std::size_t line = records.line();
    Names cells = records.next();
    if (records.unclosed_quote()) reject("{}:{}: a quotation mark is never closed", file_, line);
    const bool blank = std::ranges::all_of(cells, &std::string::empty);
    // A spreadsheet's #DIV/0! is no comment, and its row must not vanish.
    const bool comment = cells[0] == "#" || cells[0].starts_with("# ");
    if (!blank && !comment) add_row(std::move(cells), found.cells, line);
  }
  if (rows() == 0) reject("{}: there are no rows under the header", header_place());
}

void CsvTable::add_row(Names cells, const Names& all_headings, std::size_t line) {
  lines_.push_back(line);
  // An unnamed first column is the row index that pandas and R write.
  const std::size_t skipped = all_headings[0].empty() ? 1 : 0;
  for (std::size_t i = skipped; i < std::max(cells.size(), all_headings.size()); ++i) {
    const bool named = i < all_headings.size() && !all_headings[i].empty();
    if (named && i >= cells.size()) {
      reject("{}:{}: the row has {} cells, but the header has {}", file_, line, cells.size(), header_.size());
    }
    if (!named && i < cells.size() && !cells[i].empty()) {
      reject("{}:{}: {} is in a column with no name{}", file_, line, quote(cells[i]),
             separator_ == ',' ? "; decimal commas need semicolons between the columns" : "");
    }
    if (!named) continue;
    const std::string& cell = cells_.emplace_back(std::move(cells[i]));
    decimal_commas_ = decimal_commas_ || (has_decimal_mark(cell, ',') && parse_with_comma(cell));
    decimal_points_ = decimal_points_ || (has_decimal_mark(cell, '.') && parse_number(cell));
  }
}

double CsvTable::number(std::size_t row, std::size_t column) const {
  const std::string& cell = text(row, column);
  const bool has_comma = cell.find(',') != std::string::npos;
  const auto value = has_comma ? parse_with_comma(cell) : parse_number(cell);
  if (!value) reject("{}: {} in column \"{}\" is not a number", place(row), quote(cell), header_[column]);
  const bool commas_are_decimal = !decimal_points_ && (decimal_commas_ || separator_ == ';');
  if (could_group_digits(cell, has_comma ? ',' : '.') && has_comma != commas_are_decimal) {
    reject(
        "{}: {} in column \"{}\" is ambiguous: the mark could be decimal or separate thousands; write it as "
        "{} or {:.0f}",
        place(row), quote(cell), header_[column], fmt::format("{:.4f}", *value), *value * 1000);
  }
  return *value;
}

std::string CsvTable::place(std::size_t row) const { return fmt::format("{}:{}", file_, lines_[row]); }
std::string CsvTable::header_place() const { return fmt::format("{}:{}", file_, header_line_); }

}  // namespace shocksweep
