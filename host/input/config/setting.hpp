// One key of one config, with all the values that it takes there.
#pragma once

#include <map>
#include <memory>
#include <nlohmann/json_fwd.hpp>

#include "input/config/axis.hpp"
#include "input/config/key.hpp"

namespace shocksweep {

/// The values of a searched key in the cases that are being tried.
struct Trials {
  std::int64_t first_case = 0;
  std::vector<double> values;
};

/// A case holds each value as a double: the number itself, an index into `texts`, or `missing`.
struct Setting {
  std::string name;
  const Key* key = nullptr;
  Names texts;
  double constant = missing;
  Axis axis;
  std::int64_t stride = 1;     ///< Cases between two changes of the axis.
  std::vector<double> column;  ///< A value for each row of `cases`; empty if no row sets this key.
  // Where the key stands, if its order counts: outside `cases`, or else in each row.
  int place = -1;
  std::vector<int> places_in_rows;
  std::shared_ptr<Trials> trials;  ///< Of a searched key. Copies of the sweep share them.

  Setting(std::string full_name, const Key& description);

  /// A key that takes numbers or expressions holds texts once it has met an expression.
  [[nodiscard]] bool numeric() const { return key->numeric() && texts.empty(); }
  [[nodiscard]] bool swept() const { return axis.kind != Axis::Kind::none || !column.empty(); }

  [[nodiscard]] bool is_set_outside_rows() const {
    return axis.kind != Axis::Kind::none || !std::isnan(constant);
  }
  [[nodiscard]] const std::string& text_of(double code) const {
    return texts[static_cast<std::size_t>(code)];
  }
  [[nodiscard]] bool is_set_by(std::int64_t row) const { return !column.empty() && !std::isnan(column[row]); }
  [[nodiscard]] std::pair<bool, int> place_for(std::int64_t row) const {
    return {place < 0, place < 0 && !places_in_rows.empty() ? places_in_rows[row] : place};
  }

  /// Outside the rows of `cases`. This and the next throw InputError if a draw falls outside the key's
  /// bounds.
  [[nodiscard]] double in_case(std::int64_t index) const;
  [[nodiscard]] double on_axis(std::int64_t i) const;

  /// Takes a value or an axis from the config. This and the next throw InputError.
  void assign(const nlohmann::ordered_json& value);
  /// Checks a single value and returns its code.
  double encode(const nlohmann::ordered_json& value);

 private:
  void assign_range(const nlohmann::ordered_json& range);
  void assign_list(const nlohmann::ordered_json& items);
  void assign_interval(const std::string& law, const nlohmann::ordered_json& object);
  void read_scale(const nlohmann::ordered_json& object);
  double intern(const std::string& text);
  double encode_number_or_expression(const nlohmann::ordered_json& value);
  double encode_choice(const std::string& text);

  std::map<std::string, double> codes_;
};

/// The numbers in the text of a matrix key, row after row.
std::vector<double> matrix_entries(std::string text);

/// A JSON number or a string that holds one, as a value of `key`. Throws InputError, naming `name`.
double read_number(const std::string& name, const Key& key, const nlohmann::ordered_json& value);

}  // namespace shocksweep
