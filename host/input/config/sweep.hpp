// A checked config: which cases there are, and the values of any one of them, on demand.
#pragma once

#include <span>

#include "input/config/setting.hpp"
#include "shocksweep/config.hpp"

namespace shocksweep {

inline constexpr std::int64_t max_cases = 10'000'000'000;

/// The keys that hold for a whole sweep.
struct SweepOptions {
  std::map<std::string, Names> names;                  ///< A word or a formula is a list of one.
  std::map<std::string, std::vector<double>> numbers;  ///< A count or a flag is a list of one.

  [[nodiscard]] Names names_of(const std::string& key) const;
  [[nodiscard]] std::vector<double> numbers_of(const std::string& key) const;
  [[nodiscard]] double number_or(const std::string& key, double fallback) const;
  /// Empty if it is not set.
  [[nodiscard]] std::string word(const std::string& key) const;
  [[nodiscard]] bool flag(const std::string& key) const;
};

class Sweep {
 public:
  /// Throws InputError.
  Sweep(const KeyTable& table, const Config& config);

  [[nodiscard]] const KeyTable& table() const { return *table_; }
  [[nodiscard]] const std::vector<Setting>& settings() const { return settings_; }
  [[nodiscard]] const SweepOptions& options() const { return options_; }
  [[nodiscard]] std::int64_t size() const { return size_; }
  /// How many rows `cases` has, and how many cases each stands for.
  [[nodiscard]] std::int64_t rows() const { return rows_; }
  [[nodiscard]] std::int64_t cases_in_row() const { return suite_ / rows_; }
  [[nodiscard]] std::int64_t row_of(std::int64_t index) const {
    return rows_ == 1 ? 0 : index % suite_ / cases_in_row();
  }
  /// The cases that the axes make. A search runs them all for each of its candidates in turn.
  [[nodiscard]] std::int64_t suite() const { return suite_; }
  [[nodiscard]] bool is_search() const { return size_ > suite_; }
  /// The settings that a search is to find.
  [[nodiscard]] std::vector<const Setting*> unknowns() const;
  /// Gives those their values in one case that was tried earlier.
  void recall(std::int64_t index, std::span<const double> values) const;
  [[nodiscard]] std::uint64_t seed() const {
    return static_cast<std::uint64_t>(options_.number_or("seed", 0));
  }
  /// Index into `settings()`, or -1.
  [[nodiscard]] int slot(std::string_view name) const { return position_in(settings_, name, &Setting::name); }
  /// Null if the config does not set the key.
  [[nodiscard]] const Setting* find(std::string_view name) const;
  [[nodiscard]] bool is_swept(std::string_view name) const {
    return find(name) != nullptr && find(name)->swept();
  }
  /// Whether the config sets a key that starts so.
  [[nodiscard]] bool sets_under(std::string_view prefix) const;

  /// Writes one value for each setting.
  void values(std::int64_t index, std::span<double> out) const;

  /// The same cases, with other settings that were copied from its own.
  [[nodiscard]] Sweep with_settings(std::vector<Setting> settings) const;

  /// The config after its overrides, as JSON.
  [[nodiscard]] const std::string& echo() const { return echo_; }
  /// A hash of the echo and of the `cases` file.
  [[nodiscard]] std::uint64_t fingerprint() const { return fingerprint_; }
  /// Empty if the rows of `cases` come from no file.
  [[nodiscard]] const std::filesystem::path& cases_file() const { return cases_file_; }
  /// On how that file was read; empty if there is nothing to say.
  [[nodiscard]] const std::string& note() const { return note_; }

 private:
  Setting& setting(const std::string& name);
  void set_in_row(const std::string& name, std::int64_t row, int place, const nlohmann::ordered_json& value);
  void read_rows(const nlohmann::ordered_json& rows);
  void read_rows_from_csv(const std::filesystem::path& path, const Names& in_use);
  void check_conflicts();
  void count_cases();
  void number_samples();
  void prepare_draws();
  void count_candidates();

  const KeyTable* table_;
  std::vector<Setting> settings_;
  std::vector<std::vector<int>> rivals_;  ///< For each setting, those that the config also has.
  SweepOptions options_;
  std::int64_t rows_ = 1;
  std::int64_t suite_ = 1;
  std::int64_t size_ = 1;
  std::string echo_;
  std::filesystem::path cases_file_;
  std::string note_;
  std::uint64_t fingerprint_ = 0;
};

}  // namespace shocksweep
