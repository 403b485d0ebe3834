// The description of a config key. The parser, `list`, the JSON Schema and the reference page all
// read the same tables of these.
#pragma once

#include <map>

#include "base/util/text.hpp"
#include "shocksweep/core/real.hpp"

namespace shocksweep {

enum class KeyType : std::uint8_t {
  number,
  integer,
  choice,
  truth,  ///< A choice of false or true.
  expression,
  text,
  column,
  matrix,
  object,
  // These hold for the whole sweep and are never axes.
  count,
  flag,
  names,
  numbers,
  rows,
  word,      ///< One of the choices.
  formulas,  ///< An expression, or a list of them.
};

struct Bounds {
  double low = -infinity;
  double high = infinity;
  bool excludes_low = false;

  [[nodiscard]] bool holds(double value) const {
    return (excludes_low ? value > low : value >= low) && value <= high;
  }
  /// Such as "above 0"; empty if any number will do.
  [[nodiscard]] std::string describe() const;
};

inline constexpr Bounds positive{0, infinity, true};
inline constexpr Bounds not_negative{0, infinity, false};

struct Key {
  std::string name;  ///< Nested keys are dotted; a final ".*" stands for any name.
  KeyType type;
  std::string default_value;  ///< As written in a config; empty if there is none.
  std::string help;
  Bounds bounds = {};
  Names choices = {};
  Names rivals = {};              ///< Keys that are mutually exclusive with it, as "dx" is with "cells".
  bool shapes_problem = false;    ///< Cases that agree in all such keys share their initial data.
  Names usual_names = {};         ///< That the final ".*" stands for.
  bool is_ordered = false;        ///< The order of those names counts.
  bool takes_expression = false;  ///< In place of a choice or a number.
  bool is_physics = false;        ///< As a heading of `cases`, it is a remark unless the config has physics.
  bool suits_reference = false;   ///< It can also stand under "reference".
  /// If it is not set but other keys of its group are, its value is the index of the random sample.
  bool numbers_samples = false;

  [[nodiscard]] bool sweepable() const { return type < KeyType::count; }
  [[nodiscard]] bool numeric() const { return type == KeyType::number || type == KeyType::integer; }
  /// Such as "a number above 0".
  [[nodiscard]] std::string describe_values() const;
};

/// The same key, for a number or a choice that may also be an expression.
Key or_expression(Key key);

inline constexpr std::string_view reference_prefix = "reference.";

/// The rivals of a key that is set under this name.
Names rivals_of(const Key& key, const std::string& name);

/// A heading that tables may give to a remark, although it is a key or a part of one.
bool is_everyday_heading(const std::string& heading);

class KeyTable {
 public:
  /// Adds the keys that every sweep has.
  explicit KeyTable(std::vector<Key> keys);

  [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }
  /// Null if there is no such key.
  [[nodiscard]] const Key* find(std::string_view name) const;
  /// Throws InputError, with the nearest right name, if there is no such key.
  [[nodiscard]] const Key& at(std::string_view name) const;
  /// The key that the heading of a column is, or is likely to be a typo for; empty if it is a remark.
  /// `in_use` are the keys that the config sets; those of physics count only if one of them is such a key.
  [[nodiscard]] std::string key_meant_by(const std::string& heading, bool holds_numbers,
                                         const Names& in_use = {}) const;
  /// Whether `name` holds keys, as "riemann" does.
  [[nodiscard]] bool is_group(const std::string& name) const;
  /// Whether it can also have a value of its own, as "bed" can.
  [[nodiscard]] bool is_key_and_group(const std::string& name) const;

 private:
  std::vector<Key> keys_;
  std::map<std::string, std::size_t, std::less<>> places_;  ///< Of the keys, by name.
};

}  // namespace shocksweep
