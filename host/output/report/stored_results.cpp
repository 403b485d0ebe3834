#include "output/report/stored_results.hpp"

#include <fstream>

#include "base/util/fail.hpp"
#include "base/util/text_file.hpp"
#include "input/config/csv.hpp"
#include "output/files/results_file.hpp"

namespace shocksweep {
namespace {

/// Gathers rows into columns, whose kinds it learns from the values.
class Collector {
 public:
  Columns columns;

  void put(std::size_t position, const std::string& name, const Json& value) {
    if (rows_ == 0) add_column(name);
    if (position >= columns.size() || columns[position].name != name)
      reject("row {} has other columns than the first", rows_);
    Column& column = columns[position];
    double number = missing;
    if (value.is_string()) {
      column.kind = Column::Kind::label;
      const auto [entry, added] =
          codes_[position].try_emplace(value.get_ref<const std::string&>(), column.labels.size());
      if (added) column.labels.push_back(entry->first);
      number = static_cast<double>(entry->second);
    } else if (value.is_boolean()) {
      column.kind = Column::Kind::flag;
      number = value.get<bool>() ? 1 : 0;
    } else if (value.is_number()) {
      if (value.is_number_float()) column.kind = Column::Kind::real;
      number = value.get<double>();
    }
    if (column.labels.empty() == value.is_string() && !value.is_null())
      reject("the column {} mixes text and numbers", quote(name));
    column.values.push_back(number);
  }

  void end_row(std::size_t cells) {
    if (cells != columns.size()) reject("row {} has other columns than the first", rows_);
    ++rows_;
  }

  void add_row(const Json& row) {
    std::size_t position = 0;
    for (const auto& [name, value] : row.items()) {
      if (!value.is_structured()) put(position++, name, value);
    }
    end_row(position);
  }

 private:
  void add_column(const std::string& name) {
    Column::Role role = columns.empty() ? Column::Role::index : Column::Role::key;
    if (name == "cells" || name == "dx") role = Column::Role::grid;
    if (!columns.empty() && columns.back().role >= Column::Role::status) role = Column::Role::figure;
    if (role == Column::Role::figure && name.starts_with("failure_")) role = Column::Role::failure;
    columns.push_back({name, Column::Kind::integer, name == "status" ? Column::Role::status : role});
    codes_.emplace_back();
    if (name != "status") return;
    columns.back().labels = {"ok"};
    codes_.back()["ok"] = 0;
  }

  std::vector<std::map<std::string, std::size_t>> codes_;
  std::size_t rows_ = 0;
};

std::ifstream open_file(const Path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file || std::filesystem::is_directory(path)) reject("{} cannot be read", path.string());
  return file;
}

/// Rows are taken as they are parsed and then dropped, so the document is never whole in memory.
Json read_document(const Path& path, Collector& rows) {
  bool in_cases = false;
  return Json::parse(open_file(path), [&](int depth, Json::parse_event_t event, Json& value) {
    if (depth > 2 * static_cast<int>(max_nesting)) reject("it is nested too deeply");
    if (depth == 1 && event == Json::parse_event_t::key) in_cases = value == "cases";
    if (!in_cases || depth != 2 || event != Json::parse_event_t::object_end) return true;
    rows.add_row(value);
    return false;
  });
}

void read_lines(const Path& path, Collector& rows) {
  std::ifstream file = open_file(path);
  for (std::string line; std::getline(file, line);) {
    if (!trimmed(line).empty()) rows.add_row(Json::parse(line));
  }
}

Json csv_value(const std::string& cell) {
  if (cell.empty()) return nullptr;
  const auto number = parse_number(cell);
  if (!number) {
    if (const std::string word = lower(cell); word == "true" || word == "false") return word == "true";
    return without_text_mark(cell);
  }
  const auto marks_real = [](char c) { return c == '.' || c == 'e' || c == 'E'; };
  const bool whole = std::ranges::none_of(cell, marks_real) && std::abs(*number) < 1e18;
  return whole ? Json(static_cast<std::int64_t>(*number)) : Json(*number);
}

void read_csv(const Path& path, Collector& rows) {
  const CsvTable csv(
      read_text(path, max_csv_bytes), path.string(), [](const std::string& name) { return name == "case"; },
      "case, ...");
  for (std::size_t row = 0; row < csv.rows(); ++row) {
    std::size_t named = 0;
    for (std::size_t i = 0; i < csv.header().size(); ++i) {
      if (!csv.header()[i].empty()) rows.put(named++, csv.header()[i], csv_value(csv.text(row, i)));
    }
    rows.end_row(named);
  }
}

void check_overview(const Json& overview) {
  if (!overview.is_object() || overview.value("format", Json()) != "shocksweep-results")
    reject("it is not a results file of shocksweep");
  if (overview.at("format_version").get<int>() > results_format_version)
    reject("it is from a later version of shocksweep");
  for (const char* part : {"config", "summary", "best", "goals", "run"}) {
    if (!overview.value(part, Json()).is_structured()) reject("it has no \"{}\"", part);
  }
}

}  // namespace

StoredResults results_of(Json overview, Columns columns) {
  StoredResults results{std::move(overview), std::move(columns)};
  if (results.size() == 0) results.columns.clear();
  results.status = find_column(results.columns, "status");
  if (results.size() > 0 && results.status < 0) reject("its rows have no \"status\"");
  for (Column& column : results.columns) {
    column.goal = static_cast<Column::Goal>(
        std::max(index_of(goal_names(), results.overview["goals"].value(column.name, "")), 0));
  }
  return results;
}

const Column* StoredResults::find(std::string_view name) const {
  const int index = find_column(columns, name);
  return index < 0 ? nullptr : &columns[index];
}

Json StoredResults::case_in(std::size_t row) const {
  Json entry = Json::object();
  for (const Column& column : columns) {
    if (column.role < Column::Role::status) entry[column.name] = cell_at(column, row);
  }
  return entry;
}

Json StoredResults::reduced_by(Reduction& reduction) const {
  Numbers row(columns.size());
  for (std::size_t i = 0; i < size(); ++i) {
    for (std::size_t column = 0; column < row.size(); ++column) row[column] = columns[column].values[i];
    reduction.add(row, ok(i) ? Standing::stable : Standing::failed);
  }
  return reduction.report();
}

StoredResults read_results(const Path& path) {
  try {
    const Format format = format_of(path.string());
    Collector rows;
    Json overview = read_document(overview_path(path), rows);
    check_overview(overview);
    if (format == Format::jsonl) read_lines(path, rows);
    if (format == Format::csv) read_csv(path, rows);
    return results_of(std::move(overview), std::move(rows.columns));
  } catch (const InputError& error) {
    reject("cannot report on {}: {}", path.string(), error.what());
  } catch (const Json::exception& error) {
    reject("cannot report on {}: it is damaged: {}", path.string(), error.what());
  }
}

}  // namespace shocksweep
