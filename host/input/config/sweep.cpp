#include "input/config/sweep.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "base/util/hash.hpp"
#include "base/util/text_file.hpp"
#include "input/config/cases_file.hpp"
#include "input/config/entries.hpp"

namespace shocksweep {
namespace {

constexpr std::int64_t most_draws_checked_early = 10'000'000;
constexpr int fewest_candidates = 16;
constexpr std::int64_t most_listed_numbers = 1'000'000;

std::vector<double> read_numbers(const Entry& entry) {
  Key item = *entry.key;
  item.type = KeyType::number;
  Setting setting(entry.name, item);
  setting.assign(entry.value);
  if (setting.axis.kind == Axis::Kind::none) return {setting.constant};
  if (setting.axis.random() || setting.axis.searched() || setting.axis.count > most_listed_numbers) {
    reject("\"{}\" must be a list or a range of at most a million numbers", entry.name);
  }
  std::vector<double> numbers(setting.axis.count);
  for (std::int64_t i = 0; i < setting.axis.count; ++i) numbers[i] = setting.axis.at(i);
  return numbers;
}

void read_option(const Entry& entry, SweepOptions& options) {
  const Json items = entry.value.is_array() ? entry.value : Json::array({entry.value});
  const auto refuse = [&] { reject("\"{}\" must be {}", entry.name, entry.key->describe_values()); };
  if (entry.key->type == KeyType::count) {
    options.numbers[entry.name] = {read_number(entry.name, *entry.key, entry.value)};
  } else if (entry.key->type == KeyType::numbers) {
    options.numbers[entry.name] = read_numbers(entry);
  } else if (entry.key->type == KeyType::flag) {
    if (items.size() != 1) refuse();
    const std::string word = items[0].is_string() ? fold(items[0].get<std::string>()) : to_text(items[0]);
    if (word != "true" && word != "false") refuse();
    options.numbers[entry.name] = {word == "true" ? 1.0 : 0.0};
  } else if (entry.key->type == KeyType::word) {
    if (items.size() != 1) refuse();
    Setting word(entry.name, *entry.key);
    options.names[entry.name] = {word.text_of(word.encode(items[0]))};
  } else {
    Names& names = options.names[entry.name];
    for (const Json& item : items) {
      if (!item.is_string()) refuse();
      const std::string name = fold(item.get<std::string>());
      if (index_of(names, name) >= 0) reject("\"{}\" names {} twice", entry.name, quote(name));
      names.push_back(name);
    }
  }
}

/// Runs `action`, and puts `place()` before the message of an InputError.
template <class Place, class Action>
void located(const Place& place, const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    const std::string prefix = place();
    if (std::string_view(error.what()).starts_with(prefix)) throw;
    reject("{}: {}", prefix, error.what());
  }
}

}  // namespace

Names SweepOptions::names_of(const std::string& key) const {
  return names.contains(key) ? names.at(key) : Names{};
}

std::vector<double> SweepOptions::numbers_of(const std::string& key) const {
  return numbers.contains(key) ? numbers.at(key) : std::vector<double>{};
}

double SweepOptions::number_or(const std::string& key, double fallback) const {
  return numbers.contains(key) ? numbers.at(key)[0] : fallback;
}

std::string SweepOptions::word(const std::string& key) const { return join(names_of(key)); }

bool SweepOptions::flag(const std::string& key) const { return number_or(key, 0) != 0; }

Sweep::Sweep(const KeyTable& table, const Config& config) : table_(&table) {
  const Entries entries = read_entries(table, config);
  echo_ = to_text(unflatten(entries));
  fingerprint_ = hash_text(echo_);
  // `cases` is the outermost axis, so its keys come first.
  if (const auto cases = std::ranges::find(entries, "cases", &Entry::name); cases != entries.end()) {
    const Json& rows = cases->value.is_array() && cases->value.size() == 1 ? cases->value[0] : cases->value;
    if (rows.is_string()) {
      Names in_use;
      for (const Entry& entry : entries) {
        if (entry.key->sweepable()) in_use.push_back(entry.name);
      }
      read_rows_from_csv(config.folder / trim(rows.get<std::string>()), in_use);
    } else {
      read_rows(rows.is_object() ? Json::array({rows}) : rows);
    }
  }
  for (const Entry& entry : entries) {
    if (!entry.key->sweepable() && entry.name != "cases") read_option(entry, options_);
    if (!entry.key->sweepable()) continue;
    Setting& assigned = setting(entry.name);
    assigned.assign(entry.value);
    assigned.place = static_cast<int>(&entry - entries.data());
    if (!assigned.column.empty() && assigned.axis.kind == Axis::Kind::list && assigned.axis.count == 1) {
      assigned.constant = std::exchange(assigned.axis, {}).at(0);
    }
  }
  number_samples();
  check_conflicts();
  prepare_draws();
  count_cases();
  count_candidates();
}

Sweep Sweep::with_settings(std::vector<Setting> settings) const {
  Sweep other = *this;
  other.settings_ = std::move(settings);
  other.rivals_.clear();
  other.check_conflicts();
  return other;
}

std::vector<const Setting*> Sweep::unknowns() const {
  std::vector<const Setting*> found;
  for (const Setting& one : settings_) {
    if (one.axis.searched()) found.push_back(&one);
  }
  return found;
}

void Sweep::recall(std::int64_t index, std::span<const double> values) const {
  const double* value = values.data();
  for (const Setting* unknown : unknowns()) *unknown->trials = {index, {*value++}};
}

const Setting* Sweep::find(std::string_view name) const {
  return slot(name) < 0 ? nullptr : &settings_[slot(name)];
}

bool Sweep::sets_under(std::string_view prefix) const {
  return std::ranges::any_of(settings_, [&](const Setting& one) { return one.name.starts_with(prefix); });
}

Setting& Sweep::setting(const std::string& name) {
  constexpr std::size_t most_settings = 1000;
  const int found = slot(name);
  if (found >= 0) return settings_[found];
  if (settings_.size() == most_settings) reject("the config sets more than {} different keys", most_settings);
  return settings_.emplace_back(name, table_->at(name));
}

void Sweep::set_in_row(const std::string& name, std::int64_t row, int place, const Json& value) {
  if (!table_->at(name).sweepable())
    reject("\"{}\" holds for the whole sweep and cannot be set in a row", name);
  Setting& target = setting(name);
  target.column.resize(rows_, missing);
  target.column[row] = target.encode(value);
  if (!target.key->is_ordered) return;
  target.places_in_rows.resize(rows_);
  target.places_in_rows[row] = place;
}

void Sweep::read_rows(const Json& rows) {
  if (!rows.is_array() || rows.empty()) reject("\"cases\" must be {}", table_->at("cases").describe_values());
  rows_ = std::ssize(rows);
  for (std::int64_t row = 0; row < rows_; ++row) {
    located([row] { return fmt::format("\"cases\" row {}", row + 1); },
            [&] {
              if (!rows[row].is_object()) reject("a row must be an object of keys");
              int place = 0;
              for (const Entry& entry : flatten(*table_, rows[row]))
                set_in_row(entry.name, row, place++, entry.value);
            });
  }
}

void Sweep::read_rows_from_csv(const std::filesystem::path& path, const Names& in_use) {
  const std::string text = read_text(path, max_csv_bytes);
  fingerprint_ = hash_text(text, fingerprint_);
  const auto is_key = [this](const std::string& name) { return table_->find(name) != nullptr; };
  const CsvTable csv(text, path.string(), is_key, "the config's keys");
  rows_ = static_cast<std::int64_t>(csv.rows());
  cases_file_ = path;
  const CaseColumns columns = sort_case_columns(csv, *table_, in_use);
  if (!columns.ignored.empty())
    note_ =
        fmt::format("{}: ignoring the columns that name no key: {}", path.string(), join(columns.ignored));
  for (const std::size_t column : columns.keys) {
    const std::string& name = csv.header()[column];
    const Key* key = &table_->at(name);
    for (std::int64_t row = 0; row < rows_; ++row) {
      const std::string& cell = csv.text(row, column);
      if (cell.empty()) continue;
      located([&] { return csv.place(row); },
              [&] {
                const bool structured = key->type == KeyType::matrix || cell.starts_with('{');
                Json value = structured ? parse_config_text(cell, name) : Json(without_text_mark(cell));
                if (key->numeric() && (!key->takes_expression || parse_cell(cell)))
                  value = csv.number(row, column);
                set_in_row(name, row, static_cast<int>(column), value);
              });
    }
  }
}

void Sweep::check_conflicts() {
  for (const Setting& one : settings_) {
    if (!one.column.empty() && one.axis.kind != Axis::Kind::none) {
      reject("\"{}\" is both an axis and set in \"cases\"; keep one", one.name);
    }
    std::vector<int>& rivals = rivals_.emplace_back();
    for (const std::string& name : rivals_of(*one.key, one.name)) {
      if (slot(name) < 0) continue;
      const Setting& other = settings_[rivals.emplace_back(slot(name))];
      bool clash = (one.is_set_outside_rows() && other.is_set_outside_rows()) ||
                   (!one.column.empty() && (other.axis.count > 1 || other.axis.searched()));
      for (std::size_t row = 0; row < std::min(one.column.size(), other.column.size()); ++row) {
        clash = clash || (!std::isnan(one.column[row]) && !std::isnan(other.column[row]));
      }
      if (clash) reject("\"{}\" and \"{}\" say the same thing two ways; keep one", one.name, other.name);
    }
  }
}

void Sweep::number_samples() {
  for (const Key& key : table_->keys()) {
    if (!key.numbers_samples || slot(key.name) >= 0) continue;
    const std::string group = key.name.substr(0, key.name.find('.') + 1);
    const auto in_group = [&](const auto& option) { return option.first.starts_with(group); };
    if (std::ranges::any_of(options_.names, in_group))
      setting(key.name).axis.kind = Axis::Kind::sample_number;
  }
}

void Sweep::prepare_draws() {
  const std::vector<double> samples = options_.numbers_of("samples");
  bool any_random = false;
  bool takes_seed = false;
  for (Setting& drawn : settings_) {
    if (drawn.axis.random() || drawn.axis.searched())
      drawn.axis.stream = split_mix(hash_text(drawn.name), seed());
    takes_seed = takes_seed || drawn.axis.random() || drawn.axis.searched() || drawn.key->numbers_samples;
    if (!drawn.axis.random()) continue;
    if (samples.empty()) reject("\"{}\" is drawn at random, so \"samples\" must say how often", drawn.name);
    any_random = true;
    size_ = drawn.axis.count = static_cast<std::int64_t>(samples[0]);
    if (drawn.axis.kind != Axis::Kind::normal || drawn.key->bounds.low == -infinity) continue;
    for (std::int64_t i = 0; i < std::min(size_, most_draws_checked_early); ++i)
      std::ignore = drawn.on_axis(i);
  }
  if ((!any_random && !samples.empty()) || (!takes_seed && options_.numbers.contains("seed"))) {
    reject("no case uses \"{}\": there is no \"uniform\", \"normal\" or \"choice\" axis",
           samples.empty() ? "seed" : "samples");
  }
}

void Sweep::count_cases() {
  const auto multiply = [this](std::int64_t count, const std::string& name) {
    if (count > max_cases / size_)
      reject("with \"{}\", the sweep has more than the limit of 10^10 cases", name);
    size_ *= count;
  };
  for (auto swept = settings_.rbegin(); swept != settings_.rend(); ++swept) {
    if (swept->axis.random()) continue;
    swept->stride = size_;
    multiply(swept->axis.count, swept->name);
  }
  multiply(rows_, "cases");
  suite_ = size_;
}

void Sweep::count_candidates() {
  constexpr double usual_candidates = 1000;  // For each unknown.
  const auto count = static_cast<double>(unknowns().size());
  if (count == 0) return;
  if (table_->find("minimize") == nullptr)
    reject("\"{}\": only `shocksweep tune` can search", unknowns()[0]->name);
  const auto suite = static_cast<double>(suite_);
  const double budget =
      options_.number_or("budget", std::min<double>(usual_candidates * count * suite, max_cases));
  const auto candidates = static_cast<std::int64_t>(budget / suite);
  if (candidates < fewest_candidates) {
    reject("\"budget\" must be at least {}: a search needs {} candidates, and each takes {} case{}",
           with_commas(fewest_candidates * suite), fewest_candidates, with_commas(suite),
           suite_ == 1 ? "" : "s");
  }
  for (Setting& unknown : settings_) {
    if (!unknown.axis.searched()) continue;
    unknown.axis.count = candidates;
    unknown.stride = suite_;
  }
  size_ = candidates * suite_;
}

void Sweep::values(std::int64_t index, std::span<double> out) const {
  const std::int64_t row = row_of(index);
  const auto set_by_row = [&](int slot) { return settings_[slot].is_set_by(row); };
  for (int slot = 0; slot < std::ssize(settings_); ++slot) {
    const Setting& s = settings_[slot];
    if (set_by_row(slot)) {
      out[slot] = s.column[row];
    } else if (std::ranges::any_of(rivals_[slot], set_by_row)) {
      out[slot] = missing;
    } else {
      out[slot] = s.in_case(index);
    }
  }
}

}  // namespace shocksweep
