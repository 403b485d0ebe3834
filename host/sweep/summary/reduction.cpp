#include "sweep/summary/reduction.hpp"

#include <algorithm>
#include <set>

#include "base/util/fail.hpp"
#include "input/formula/tokens.hpp"

namespace shocksweep {

ColumnList columns_where(const Columns& columns, const std::function<bool(const Column&)>& wanted) {
  ColumnList list;
  for (int i = 0; i < std::ssize(columns); ++i) {
    if (wanted(columns[i])) list.push_back(i);
  }
  return list;
}

ColumnList swept_columns(const Sweep& sweep, const Columns& columns,
                         const std::function<bool(const Setting&)>& wanted) {
  return columns_where(columns, [&](const Column& column) {
    const Setting* setting = sweep.find(column.name);
    return column.role == Column::Role::key && setting != nullptr && wanted(*setting);
  });
}

ColumnList rankable_columns(const Columns& columns) {
  return columns_where(columns, [](const Column& column) { return column.goal != Column::Goal::none; });
}

ColumnList concatenated(ColumnList first, const ColumnList& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

ColumnList named_columns(const Study& study, const std::string& key, const ColumnList& allowed) {
  Names names;
  for (const int column : allowed) names.push_back(study.columns()[column].name);
  ColumnList list;
  for (const std::string& name : study.sweep().options().names_of(key)) {
    const int found = index_of(names, name);
    if (found < 0) {
      reject("\"{}\" cannot hold {}; the nearest is \"{}\" (it takes: {})", key, quote(name),
             nearest(name, names), join(names));
    }
    list.push_back(allowed[found]);
  }
  return list;
}

ColumnList group_columns(const Study& study) {
  return named_columns(study, "group_by", columns_where(study.columns(), [&](const Column& column) {
                         if (column.role != Column::Role::key) return column.role == Column::Role::grid;
                         return !study.sweep().find(column.name)->axis.scattered();
                       }));
}

bool sets_problem(const Setting& setting) {
  return setting.key->shapes_problem || setting.name == "t_end" || setting.name.starts_with(reference_prefix);
}

bool tells_problems_apart(const Sweep& sweep, const Setting& setting) {
  constexpr std::string_view prefix = "parameters.";
  if (!setting.name.starts_with(prefix) || !setting.numeric()) return sets_problem(setting);
  const std::string name = setting.name.substr(prefix.size());
  bool is_read_by_scheme = false;
  for (const Setting& reader : sweep.settings()) {
    const auto reads = [&](const std::string& text) { return index_of(tokens_of(text), fold(name)) >= 0; };
    if (reader.key->type == KeyType::choice || std::ranges::none_of(reader.texts, reads)) continue;
    if (sets_problem(reader)) return true;
    is_read_by_scheme = true;
  }
  return !is_read_by_scheme || index_of(setting.key->usual_names, name) >= 0;
}

double count_combinations(const Study& study, const ColumnList& list) {
  const Sweep& sweep = study.sweep();
  std::set<std::string> names;
  for (const int column : list) {
    names.insert(study.columns()[column].name);
    if (study.columns()[column].role == Column::Role::grid)
      names.insert({"cells", "dx", "x_min", "x_max", "problem"});
  }
  double on_axes = 1;
  double in_rows = 1;
  for (const Setting& setting : sweep.settings()) {
    if (!names.contains(setting.name)) continue;
    on_axes *= static_cast<double>(setting.axis.kind == Axis::Kind::choice ? std::ssize(setting.axis.list)
                                                                           : setting.axis.count);
    std::set<std::uint64_t> distinct;
    for (const double value : setting.column) distinct.insert(std::bit_cast<std::uint64_t>(value));
    in_rows *= static_cast<double>(std::max<std::size_t>(distinct.size(), 1));
  }
  return std::min(on_axes * std::min(in_rows, static_cast<double>(sweep.rows())),
                  static_cast<double>(sweep.size()));
}

Json cell_json(const Column& column, double value) {
  if (!std::isfinite(value)) return nullptr;
  if (column.kind == Column::Kind::label) return column.labels[static_cast<std::size_t>(value)];
  if (column.kind == Column::Kind::integer) return static_cast<std::int64_t>(value);
  if (column.kind == Column::Kind::flag) return value != 0;
  return value;
}

void put_cells(Json& object, const Columns& columns, const ColumnList& list, Row row) {
  for (const int column : list) object[columns[column].name] = cell_json(columns[column], row[column]);
}

Json describe_case(const Columns& columns, Row row, const ColumnList& figures) {
  Json entry = Json::object();
  const auto identifies = [](const Column& column) { return column.role < Column::Role::status; };
  put_cells(entry, columns, columns_where(columns, identifies), row);
  put_cells(entry, columns, figures, row);
  return entry;
}

std::size_t RowGroups::find_or_add(Row row) {
  scratch_.clear();
  for (const int column : list_) scratch_.push_back(std::bit_cast<std::uint64_t>(row[column]));
  if (last_ >= keys_.size() || keys_[last_] != scratch_) last_ = number_of(scratch_);
  return last_;
}

std::size_t RowGroups::number_of(const Bits& bits) {
  const auto [entry, added] = numbers_.try_emplace(bits, keys_.size());
  if (added) keys_.push_back(bits);
  return entry->second;
}

void RowGroups::put_keys(Json& object, const Columns& columns, std::size_t group) const {
  for (std::size_t i = 0; i < list_.size(); ++i) {
    object[columns[list_[i]].name] = cell_json(columns[list_[i]], std::bit_cast<double>(keys_[group][i]));
  }
}

void RowGroups::restore(const Json& saved) {
  saved.get_to(keys_);
  for (std::size_t group = 0; group < keys_.size(); ++group) numbers_[keys_[group]] = group;
}

}  // namespace shocksweep
