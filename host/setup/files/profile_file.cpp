#include "setup/files/profile_file.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/util/fail.hpp"
#include "input/config/csv.hpp"
#include "input/config/csv_units.hpp"

namespace shocksweep {
namespace {

/// A heading in our words: without a unit or index in brackets, and translated from SWASHES or Athena++.
std::string usual_name(const std::string& heading) {
  static const std::map<std::string, std::string> translations{
      {"(i-0.5)*dx", "x"}, {"x1v", "x"},       {"dens", "rho"}, {"density", "rho"}, {"depth", "h"},
      {"vel1", "u"},       {"velocity", "u"},  {"press", "p"},  {"pressure", "p"},  {"mom1", "momentum"},
      {"hu", "momentum"},  {"etot", "energy"}, {"topo", "bed"}};
  const std::string name = without_unit(heading);
  const auto found = translations.find(name);
  return found == translations.end() ? name : found->second;
}

bool is_variable_name(const std::string& heading) {
  return !heading.empty() && !parse_number(heading) && heading.find_first_of(" ,;|\t#") == std::string::npos;
}

class ProfileReader {
 public:
  ProfileReader(const std::string& text, const std::string& file, const Names& variables,
                const ProfileColumns& columns)
      : group_(columns.group),
        may_lack_some_(columns.may_lack_some),
        conserved_(columns.conserved),
        chosen_(columns.chosen.begin(), columns.chosen.end()),
        data_{file, {}, variables.empty() ? chosen_variables(columns) : variables, {}},
        frame_(clawpack_grid(text, file)),
        csv_(
            text, file, [this](const std::string& heading) { return is_known(heading); },
            "x, " + (data_.names.empty() ? "and a name for each variable" : join(data_.names)),
            data_.names.empty() ? CsvTable::Content::named_numbers : CsvTable::Content::numbers) {}

  Tabulated read() {
    const bool names_are_open = data_.names.empty();
    if (names_are_open) name_variables_after_columns();
    check_choices();
    if (!csv_.has_header()) guess_bare_columns();
    const auto all_found = [this](const Names& names) {
      return std::ranges::all_of(names, [this](const std::string& name) { return find(name) >= 0; });
    };
    const auto is_chosen = [this](const std::string& name) {
      return chosen_.contains(name) && index_of(data_.names, name) < 0;
    };
    data_.conserved = std::ranges::any_of(conserved_, is_chosen) ||
                      (!conserved_.empty() && !all_found(data_.names) && all_found(conserved_));
    const Names& wanted = data_.conserved ? conserved_ : data_.names;
    for (const auto& [name, column] : chosen_) {
      if (name != "x" && index_of(wanted, name) < 0)
        reject("\"{}.columns\" mixes primitive and conserved variables; give {} or {}", group_,
               join(data_.names), join(conserved_));
    }
    const auto is_absent = [this](const std::string& name) {
      return !chosen_.contains(name) && find(name) < 0;
    };
    if (may_lack_some_ && !data_.conserved && !std::ranges::all_of(data_.names, is_absent))
      std::erase_if(data_.names, is_absent);
    for (const std::string& name : wanted)
      data_.columns.push_back(names_are_open ? take_or_defer(name) : take(name));
    read_x();
    if (data_.x.empty()) check_rows_are_the_grid(names_are_open);
    note_ignored_columns();
    return std::move(data_);
  }

 private:
  static Names chosen_variables(const ProfileColumns& columns) {
    Names names = names_in(columns.chosen);
    std::erase(names, "x");
    return names;
  }

  [[nodiscard]] int width() const { return static_cast<int>(csv_.header().size()); }

  [[nodiscard]] bool is_wanted(const std::string& name) const {
    return name == "x" || index_of(data_.names, name) >= 0 || index_of(conserved_, name) >= 0;
  }

  [[nodiscard]] bool is_known(const std::string& heading) const {
    if (frame_) return false;
    const auto names_it = [&](const auto& choice) {
      const std::string name = fold(choice.second);
      return (name == heading || name == without_unit(heading)) && !parse_number(heading);
    };
    return is_wanted(heading) || is_wanted(usual_name(heading)) || std::ranges::any_of(chosen_, names_it);
  }

  /// Whether the column has text, and no cell that is a number or starts like one.
  [[nodiscard]] bool holds_remarks(int column) const {
    bool has_text = false;
    for (std::size_t row = 0; row < csv_.rows(); ++row) {
      const std::string& cell = csv_.text(row, column);
      const std::size_t first = cell.find_first_not_of("+-.");
      if (parse_cell(cell) || (first != std::string::npos && cell[first] >= '0' && cell[first] <= '9'))
        return false;
      has_text = has_text || !cell.empty();
    }
    return has_text;
  }

  void name_variables_after_columns() {
    const int x = declines_x() ? -1 : find("x");
    const Names& header = csv_.header();
    for (int column = 0; column < width(); ++column) {
      std::string name = frame_ ? fmt::format("q{}", column + 1) : without_unit(header[column]);
      // Brackets that tell columns apart, as in q[0] and q[1], hold no unit.
      if (!frame_ && std::ranges::count(header, name, without_unit) > 1) name = header[column];
      if (column == x || !is_variable_name(name) || holds_remarks(column)) continue;
      if (index_of(data_.names, name) >= 0)
        reject("{}: the column {} is repeated", csv_.header_place(), quote(name));
      data_.names.push_back(name);
    }
    if (data_.names.empty())
      reject("{}: no column of numbers but x has a name of one word; name them in \"{}.columns\"",
             csv_.header_place(), group_);
  }

  void check_choices() const {
    for (const auto& [name, column] : chosen_) {
      if (is_wanted(name)) continue;
      reject("unknown key \"{}.columns.{}\"; it takes x, {}{}{}", group_, name, join(data_.names),
             conserved_.empty() ? "" : ", or ", join(conserved_));
    }
  }

  /// Only where there is one usual order.
  void guess_bare_columns() {
    const int count = static_cast<int>(data_.names.size());
    if (std::ranges::any_of(chosen_, [](const auto& choice) { return choice.first != "x"; })) return;
    const bool has_x = !frame_ && count == 1 && width() == 2 && chosen_.empty() && looks_like_x(0);
    if (!has_x && !(width() == count && (frame_ || count == 1))) {
      Names example{"\"x\": 1"};
      for (const std::string& name : data_.names)
        example.push_back(fmt::format("\"{}\": {}", name, example.size() + 1));
      reject(
          "{}: no header line names its {} columns; say which is which, as in \"{}\": {{\"columns\": "
          "{{{}}}}}",
          csv_.header_place(), width(), group_, join(example));
    }
    Names order = frame_ && !conserved_.empty() ? conserved_ : data_.names;
    if (has_x) order.insert(order.begin(), "x");
    for (std::size_t i = 0; i < order.size(); ++i) chosen_[order[i]] = std::to_string(i + 1);
    data_.notes.push_back(fmt::format("{} {}; its {} rows are read as {}", data_.source,
                                      frame_ ? "is a Clawpack frame" : "has no header", csv_.rows(),
                                      join(order)));
  }

  /// The column that holds x or a variable; -1 if there is none.
  [[nodiscard]] int find(const std::string& name) const {
    const auto choice = chosen_.find(name);
    const std::string heading = choice == chosen_.end() ? name : fold(choice->second);
    if (const auto number = parse_number(heading); number && choice != chosen_.end()) {
      if (*number >= 1 && *number <= width() && *number == std::floor(*number))
        return static_cast<int>(*number) - 1;
      reject("\"{}.columns.{}\" is {}, but {} has the columns 1 to {}", group_, name, heading, data_.source,
             width());
    }
    if (const int exact = index_of(csv_.header(), heading); exact >= 0 && !heading.empty()) return exact;
    int found = -1;
    for (int column = 0; column < width(); ++column) {
      const std::string& written = csv_.header()[column];
      if (written.empty() || (usual_name(written) != heading && without_unit(written) != heading)) continue;
      if (found >= 0) {
        reject("{}: both {} and {} could be {}; choose one in \"{}.columns.{}\"", csv_.header_place(),
               csv_.column_name(found), csv_.column_name(column), name, group_, name);
      }
      found = column;
    }
    return found;
  }

  Numbers take(const std::string& name) {
    const int column = find(name);
    if (column < 0) {
      Names unknown;
      for (const std::string& heading : csv_.header()) {
        if (!heading.empty() && !is_known(heading)) unknown.push_back(quote(heading));
      }
      reject("{}: there is no column {}; give its name or number in \"{}.columns.{}\"{}", csv_.header_place(),
             quote(chosen_.contains(name) ? chosen_.at(name) : name), group_, name,
             unknown.empty() ? "" : " (it has the unknown column " + join(unknown) + ")");
    }
    used_.insert(column);
    Numbers values(csv_.rows());
    for (std::size_t row = 0; row < csv_.rows(); ++row) values[row] = csv_.number(row, column);
    return values;
  }

  /// For a column that may never be read, and may then hold anything.
  Numbers take_or_defer(const std::string& name) {
    try {
      return take(name);
    } catch (const InputError& error) {
      data_.fault_if_used[name] = error.what();
      return Numbers(csv_.rows(), missing);
    }
  }

  [[nodiscard]] bool declines_x() const { return chosen_.contains("x") && fold(chosen_.at("x")) == "none"; }

  void read_x() {
    if (declines_x()) return;
    if (frame_ && !chosen_.contains("x")) {
      if (static_cast<std::size_t>(frame_->cells) != csv_.rows())
        reject("{}: its heading gives {} cells, but it has {} rows", data_.source, frame_->cells,
               csv_.rows());
      data_.x = coordinates(*frame_, frame_->cells);
    } else if (chosen_.contains("x") || find("x") >= 0) {
      data_.x = take("x");
    }
    const auto falls = std::ranges::is_sorted_until(data_.x);
    if (falls != data_.x.end())
      reject("{}: x falls; the rows must be in order", csv_.place(falls - data_.x.begin()));
  }

  /// Empty unless all of the column's cells are numbers.
  [[nodiscard]] Numbers numbers_in(int column) const {
    Numbers values;
    for (std::size_t row = 0; row < csv_.rows(); ++row) {
      const auto value = parse_cell(csv_.text(row, column));
      if (!value) return {};
      values.push_back(*value);
    }
    return values;
  }

  static bool counts_rows(const Numbers& values) {
    return values[0] == std::floor(values[0]) &&
           std::ranges::adjacent_find(values, [](double a, double b) { return b != a + 1; }) == values.end();
  }

  [[nodiscard]] bool looks_like_x(int column) const {
    const Numbers values = numbers_in(column);
    if (values.empty() || counts_rows(values) || values.front() == values.back()) return false;
    return std::ranges::is_sorted(values) || std::ranges::is_sorted(values, std::greater());
  }

  /// With no x, a dropped row or an overlooked x would move every point.
  void check_rows_are_the_grid(bool names_are_open) {
    for (int column = 0; column < width() && !declines_x(); ++column) {
      if (used_.contains(column) && !names_are_open) continue;
      const Numbers values = numbers_in(column);
      const bool is_index = csv_.has_header() && column == 0 && csv_.header()[0].empty() && !values.empty();
      const bool repeats = std::ranges::adjacent_find(values) != values.end() && column > 0;
      if (is_index ? !counts_rows(values) : looks_like_x(column) && !repeats) {
        const std::string fault = fmt::format(
            "{}: column {} may be x, but is not called so. Set \"{}.columns.x\" to {}, or to \"none\" "
            "to spread the rows evenly",
            csv_.header_place(), csv_.column_name(column), group_, column + 1);
        if (!used_.contains(column)) reject("{}", fault);
        for (const std::string& name : data_.names) {
          if (find(name) == column) data_.fault_if_unused[name] = fault;
        }
      }
      if (is_index && values[0] != 0)
        data_.notes.push_back(fmt::format(
            "{}: the unnamed first column is taken to number the rows, not to be x", data_.source));
    }
    for (const CsvTable::BlankRow& blank : csv_.blank_rows()) {
      const bool inside = blank.rows_above > 0 && blank.rows_above < csv_.rows();
      const std::string place = csv_.place_of_line(blank.line);
      if (inside && (blank.has_separators || width() == 1) && data_.gap.empty()) data_.gap = place;
      if (!inside && blank.has_separators && data_.notes.size() < 3)
        data_.notes.push_back(place + ": the empty row is not counted as a point");
    }
  }

  void note_ignored_columns() {
    Names ignored;
    for (int column = 0; column < width(); ++column) {
      if (!used_.contains(column) && !(csv_.has_header() && csv_.header()[column].empty()))
        ignored.push_back(csv_.column_name(column));
    }
    if (!ignored.empty())
      data_.notes.push_back(fmt::format("{}: ignoring the unused columns {}", data_.source, join(ignored)));
  }

  const std::string& group_;
  bool may_lack_some_;
  const Names& conserved_;
  std::map<std::string, std::string> chosen_;
  Tabulated data_;
  std::optional<Grid> frame_;
  CsvTable csv_;
  std::set<int> used_;
};

}  // namespace

Tabulated parse_profile(const std::string& text, const std::string& file, const Names& variables,
                        const ProfileColumns& columns) {
  return ProfileReader(text, file, variables, columns).read();
}

}  // namespace shocksweep
