#include "output/files/terminal_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/util/file.hpp"
#include "output/files/answer_text.hpp"
#include "sweep/summary/reduction.hpp"

namespace shocksweep {
namespace {

constexpr std::int64_t most_lines = 40;
constexpr std::int64_t preview_lines = 8;

std::string cell_text(const Json& value) {
  constexpr std::size_t widest = 32;
  if (value.is_null()) return "-";
  if (value.is_number_float()) {
    const double number = value.get<double>();
    if (std::isnan(number)) return "-";
    return number != 0 && std::abs(number) < 1e-4 ? fmt::format("{:.3e}", number)
                                                  : fmt::format("{:.4g}", number);
  }
  if (value.is_array()) {
    Names items;
    for (const Json& item : value) items.push_back(cell_text(item));
    return join(items, " ");
  }
  std::string text = value.is_string() ? value.get<std::string>() : to_text(value);
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' '; }, ' ');
  return text.size() > widest ? text.substr(0, widest - 3) + "..." : text;
}

/// Objects with the same members, as aligned columns. A column of nulls is left out. `total` counts
/// the entries, if these are only the first.
std::string table_text(const std::string& title, const Json& entries, std::size_t total = 0) {
  if (entries.empty()) return "";
  total = std::max(total, entries.size());
  const std::size_t shown = entries.size() <= most_lines ? entries.size() : preview_lines;
  Names lines(shown + 1);
  for (const auto& [name, unused] : entries[0].items()) {
    Names cells{name};
    bool text = false;
    for (std::size_t i = 0; i < shown; ++i) {
      const Json value = entries[i].value(name, Json());
      cells.push_back(cell_text(value));
      text = text || value.is_string() || value.is_array();
    }
    if (static_cast<std::size_t>(std::ranges::count(cells, "-")) == shown) continue;
    const std::size_t width = std::ranges::max(cells, {}, &std::string::size).size();
    for (std::size_t i = 0; i <= shown; ++i) {
      lines[i] += text ? fmt::format("{:<{}}  ", cells[i], width) : fmt::format("{:>{}}  ", cells[i], width);
    }
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  if (total > shown)
    lines.push_back(fmt::format("... and {} more; -o FILE keeps them all",
                                with_commas(static_cast<double>(total - shown))));
  return fmt::format("{}{}\n", title.empty() ? "" : "\n" + title + "\n", join(lines, "\n"));
}

class TerminalTable final : public Destination {
 public:
  TerminalTable(const Study& study, bool lists_rows) : study_(study), figures_(shown_figures(study)) {
    const Sweep& sweep = study.sweep();
    listed_ = columns_where(study.columns(), [&](const Column& column) {
      return column.role == Column::Role::grid ? sweep.is_swept(column.name)
                                               : column.role != Column::Role::figure;
    });
    for (const int column : listed_) {
      if (study.columns()[column].role < Column::Role::status) keys_.push_back(study.columns()[column].name);
    }
    listed_.insert(listed_.end(), figures_.begin(), figures_.end());
    lines_ = sweep.size() <= most_lines ? sweep.size() : preview_lines;
    if (!lists_rows) lines_ = 0;
    if (!sweep.sets_under(reference_prefix)) error_ = find_column(study.columns(), "error_l1");
  }

  void commit(RowBlock& block) override {
    for (std::size_t i = 0; i < block.size() && std::ssize(rows_) < lines_; ++i) {
      put_cells(rows_.emplace_back(Json::object()), study_.columns(), listed_, block.row(i));
    }
    for (std::size_t i = 0; i < block.size() && error_ >= 0; ++i) {
      const Row row = block.row(i);
      if (row[status_] != 0 || !std::isnan(row[error_])) continue;
      ++without_errors_;
      most_cells_ = std::max(most_cells_, row[cells_]);
    }
  }

  void finish(const Json& overview) override {
    if (overview.contains("tuned")) return write_standard_output(tuned_text(overview["tuned"]));
    const std::int64_t cases = study_.sweep().size();
    std::string text = table_text("", rows_, cases);
    if (lines_ < cases || !group_columns(study_).empty()) text += summary_text(overview["summary"]);
    const Json answer = overview.value("answer", Json::array());
    const auto has_edge = [](const Json& group) { return !group["edge"].is_null(); };
    if (lines_ < cases && answer.empty()) text += best_text(Json::array({{{"best", overview["best"]}}}));
    if (lines_ < cases || std::ranges::any_of(answer, has_edge))
      text += best_text(answer) + answer_text(answer);
    text += convergence_text(overview.value("convergence", Json::array()));
    Json front = Json::array();
    for (const Json& member : overview.value("pareto", Json::array())) {
      front.push_back(pick(member, keys_));
      front.back().update(pick(member, study_.sweep().options().names_of("pareto")));
    }
    text += table_text("Pareto front", front);
    text.erase(0, text.find_first_not_of('\n'));
    write_standard_output(text + cheapest_text(overview.value("work_precision", Json::array())) +
                          advice_on_errors());
  }

 private:
  static Json pick(const Json& object, const Names& names) {
    Json picked = Json::object();
    for (const std::string& name : names) {
      if (object.contains(name)) picked[name] = object[name];
    }
    return picked;
  }

  [[nodiscard]] std::string summary_text(const Json& groups) const {
    Json means = Json::array();
    for (const Json& group : groups) {
      Json& entry = means.emplace_back(pick(group, study_.sweep().options().names_of("group_by")));
      entry.update(pick(group, {"count", "failed", "unstable"}));
      for (const int figure : figures_) {
        const std::string& name = study_.columns()[figure].name;
        entry[name] = group.value(name, Json()).is_null() ? Json() : group[name]["mean"];
      }
    }
    return table_text("Means over the cases that are ok", means);
  }

  /// Of the groups of an answer. Where they are many, the first figures alone.
  [[nodiscard]] std::string best_text(const Json& groups) const {
    constexpr std::size_t most_entries = 16;
    Json entries = Json::array();
    for (const int figure : figures_) {
      if (!entries.empty() && entries.size() + groups.size() > most_entries) break;
      const std::string& name = study_.columns()[figure].name;
      for (const Json& group : groups) {
        if (!group["best"].contains(name)) continue;
        entries.push_back({{"figure", name}});
        entries.back().update(group.value("for", Json::object()));
        entries.back()["best"] = group["best"][name][name];
        entries.back().update(pick(group["best"][name], keys_));
      }
    }
    return table_text("Best cases", entries);
  }

  [[nodiscard]] static std::string answer_text(const Json& answer) {
    constexpr std::size_t stretches_in_all = 24;
    if (answer.empty()) return "";
    const AnswerTables tables =
        answer_tables(answer, std::max<std::size_t>(stretches_in_all / answer.size(), 2));
    return table_text("Stable cases, which alone compete, and the range of their settings", tables.region) +
           table_text(tables.is_whole_edge ? "Edge of the stable region"
                                           : "Edge of the stable region, in its longest stretches",
                      tables.edge) +
           table_text("Shock location over the stable cases", tables.shock);
  }

  [[nodiscard]] std::string convergence_text(const Json& series) const {
    Json entries = Json::array();
    for (const Json& one : series) {
      if (!one.contains("error_l1")) continue;
      entries.push_back(pick(one, keys_));
      entries.back().erase("dx");
      entries.back()["order of error_l1"] = one["error_l1"]["orders"];
    }
    return table_text("Observed order, from coarse to fine grids", entries);
  }

  [[nodiscard]] std::string tuned_text(const Json& groups) const {
    Json found = Json::array();
    Json cases = Json::array();
    Names shown;
    for (const int column : listed_) shown.push_back(study_.columns()[column].name);
    for (const Json& group : groups) {
      Json& entry = found.emplace_back(group);
      entry.erase("cases");
      entry.erase("progress");
      // In full, since a figure can jump where a switch just fires.
      for (const Setting* unknown : study_.sweep().unknowns()) {
        if (!entry[unknown->name].is_null()) entry[unknown->name] = to_text(entry[unknown->name]);
      }
      for (const Json& row : group["cases"]) cases.push_back(pick(row, shown));
    }
    const auto missed =
        std::ranges::count_if(groups, [](const Json& group) { return group["objective"].is_null(); });
    return (missed < std::ssize(groups) ? table_text("", found) : "") +
           table_text(
               missed == 0 ? "The cases of those settings" : "The cases of the best or nearest settings",
               cases);
  }

  [[nodiscard]] static std::string cheapest_text(const Json& points) {
    std::vector<Json> problems;
    std::multimap<std::pair<std::ptrdiff_t, double>, Json> sorted;
    for (const Json& point : points) {
      if (std::ranges::find(problems, point["for"]) == problems.end()) problems.push_back(point["for"]);
      if (point["cheapest"] == false) continue;
      Json entry = point["for"];
      entry.update(point);
      for (const char* name : {"for", "series", "case", "dx", "steps", "cheapest"}) entry.erase(name);
      sorted.emplace(std::pair(std::ranges::find(problems, point["for"]) - problems.begin(),
                               point["seconds"].get<double>()),
                     entry);
    }
    Json entries = Json::array();
    for (const auto& [place, entry] : sorted) entries.push_back(entry);
    return table_text("Cheapest ways to an error_l1, in seconds for a case on one worker", entries);
  }

  [[nodiscard]] std::string advice_on_errors() const {
    if (without_errors_ == 0) return "";
    return fmt::format(
        "\nNo exact solution is known{}. For errors against a fine run, add --set reference.cells={:.0f}\n",
        without_errors_ == study_.sweep().size()
            ? ""
            : " for " + with_commas(static_cast<double>(without_errors_)) + " of the cases",
        std::min<double>(32 * most_cells_, max_points));
  }

  const Study& study_;
  int status_ = find_column(study_.columns(), "status");
  int cells_ = find_column(study_.columns(), "cells");
  int error_ = -1;  ///< Unless there is no advice to give.
  std::int64_t without_errors_ = 0;
  double most_cells_ = 0;
  ColumnList figures_, listed_;
  Names keys_;
  std::int64_t lines_;
  Json rows_ = Json::array();
};

}  // namespace

std::vector<int> shown_figures(const Study& study) {
  const auto is_figure = [](const Column& column) { return column.role == Column::Role::figure; };
  ColumnList figures = named_columns(study, "show", columns_where(study.columns(), is_figure));
  if (!figures.empty()) return figures;
  for (const std::string& name : study.usual_figures()) {
    if (const int column = find_column(study.columns(), name); column >= 0) figures.push_back(column);
  }
  return figures;
}

std::unique_ptr<Destination> make_terminal_table(const Study& study) {
  return std::make_unique<TerminalTable>(study, !study.sweep().options().flag("summary_only"));
}

void print_overview(const Study& study, const Json& overview) {
  TerminalTable(study, false).finish(overview);
}

}  // namespace shocksweep
