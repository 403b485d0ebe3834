#include "input/config/setting.hpp"

#include "base/util/fail.hpp"
#include "input/config/json.hpp"
#include "shocksweep/equations/description.hpp"

namespace shocksweep {
namespace {

constexpr double longest_axis = 1e10;

[[noreturn]] void wrong_value(const std::string& name, const Key& key, const Json& value) {
  const std::string shown =
      value.is_string() ? quote(value.get<std::string>()) : to_text(value).substr(0, 60);
  reject("\"{}\" must be {}, not {}", name, key.describe_values(), shown);
}

const Key& any_number() {
  static const Key key{"", KeyType::number, "", ""};
  return key;
}

bool is_matrix(const Json& value) { return value.is_array() && !value.empty() && value[0].is_array(); }

bool has_ends_of_one_sign(const Axis& axis) {
  return std::isnormal(axis.second / axis.first) && axis.second / axis.first > 0;
}

/// In one spelling, so that equal matrices have equal text.
std::string matrix_text(const std::string& name, const Key& key, const Json& value) {
  if (!is_matrix(value)) wrong_value(name, key, value);
  if (value.size() > max_matrix_rows)
    reject("\"{}\" has {} rows; the limit is {}", name, value.size(), max_matrix_rows);
  Json rows = Json::array();
  for (const Json& row : value) {
    if (!row.is_array() || row.size() != value.size()) wrong_value(name, key, value);
    Json& numbers = rows.emplace_back(Json::array());
    for (const Json& entry : row) numbers.push_back(read_number(name, any_number(), entry));
  }
  return to_text(rows);
}

}  // namespace

std::vector<double> matrix_entries(std::string text) {
  std::erase_if(text, [](char c) { return c == '[' || c == ']'; });
  std::vector<double> entries;
  for (const std::string& entry : split(text, ',')) entries.push_back(parse_number(entry).value_or(missing));
  return entries;
}

double read_number(const std::string& name, const Key& key, const Json& value) {
  if (value.is_array() && value.size() == 1) return read_number(name, key, value[0]);
  std::optional<double> number;
  if (value.is_number()) number = value.get<double>();
  if (value.is_string()) number = parse_number(value.get_ref<const std::string&>());
  const bool whole = key.type == KeyType::integer || key.type == KeyType::count;
  if (!number || !std::isfinite(*number) || !key.bounds.holds(*number) ||
      (whole && *number != std::floor(*number))) {
    wrong_value(name, key, value);
  }
  return *number;
}

Setting::Setting(std::string full_name, const Key& description)
    : name(std::move(full_name)), key(&description), texts(description.choices) {}

double Setting::on_axis(std::int64_t i) const {
  const double value = axis.at(i);
  if (axis.kind == Axis::Kind::normal && !key->bounds.holds(value)) {
    reject("\"{}\" must be {}, but sample {} draws {}; narrow the distribution", name, key->describe_values(),
           i, value);
  }
  return value;
}

double Setting::in_case(std::int64_t index) const {
  if (axis.kind == Axis::Kind::none) return constant;
  if (trials && index >= trials->first_case && index - trials->first_case < std::ssize(trials->values))
    return trials->values[index - trials->first_case];
  return on_axis(index / stride % axis.count);
}

double Setting::intern(const std::string& text) {
  const auto [entry, added] = codes_.try_emplace(text, static_cast<double>(texts.size()));
  if (added) texts.push_back(text);
  return entry->second;
}

double Setting::encode_number_or_expression(const Json& value) {
  if (!value.is_string() || parse_number(value.get_ref<const std::string&>())) {
    const double number = read_number(name, *key, value);
    return numeric() ? number : intern(fmt::format("{}", number));
  }
  if (numeric()) {
    for (std::vector<double>* earlier : {&axis.list, &column}) {
      for (double& number : *earlier)
        number = std::isnan(number) ? number : intern(fmt::format("{}", number));
    }
  }
  return intern(trim(value.get_ref<const std::string&>()));
}

double Setting::encode_choice(const std::string& text) {
  const std::string word = lower(text);
  if (const int choice = index_of(key->choices, word); choice >= 0) return choice;
  // A single word is a misspelt choice and no expression, except for a limiter's variable r.
  const bool is_word =
      word != "r" && word.find_first_not_of("abcdefghijklmnopqrstuvwxyz-_ ") == std::string::npos;
  if (key->takes_expression && !is_word) return intern(text);
  reject("\"{}\" cannot be {}; the nearest is \"{}\" (it is {})", name, quote(text),
         nearest(word, key->choices), key->describe_values());
}

double Setting::encode(const Json& value) {
  if (key->type == KeyType::matrix) return intern(matrix_text(name, *key, value));
  if (value.is_array() && value.size() == 1) return encode(value[0]);
  if (key->numeric())
    return key->takes_expression ? encode_number_or_expression(value) : read_number(name, *key, value);
  if (key->type == KeyType::truth && value.is_boolean()) return value.get<bool>() ? 1 : 0;
  const bool takes_number =
      key->type == KeyType::expression || key->type == KeyType::column || key->takes_expression;
  if ((key->type == KeyType::object && value.is_object()) || (takes_number && value.is_number()))
    return intern(to_text(value));
  if (!value.is_string()) wrong_value(name, *key, value);
  const std::string text = trim(value.get_ref<const std::string&>());
  return key->choices.empty() ? intern(text) : encode_choice(text);
}

void Setting::assign(const Json& value) {
  const bool one_matrix = key->type == KeyType::matrix && !(is_matrix(value) && is_matrix(value[0]));
  const auto is_form = [&](const char* form) { return value.is_object() && value.contains(form); };
  if (is_form("choice")) {
    if (value.size() > 1 || !value["choice"].is_array())
      reject("\"{}\": a choice is {{\"choice\": [...]}}, with nothing beside it", name);
    axis.kind = Axis::Kind::choice;
    return assign_list(value["choice"]);
  }
  if (value.is_array() && !one_matrix) {
    axis.kind = Axis::Kind::list;
    return assign_list(value);
  }
  if (!value.is_object() || !key->numeric()) {
    constant = encode(value);
    return;
  }
  for (const char* law : {"uniform", "normal", "search"}) {
    if (is_form(law)) return assign_interval(law, value);
  }
  assign_range(value);
}

void Setting::assign_list(const Json& items) {
  if (items.empty()) reject("\"{}\" is an empty list", name);
  for (const Json& item : items) axis.list.push_back(encode(item));
  axis.count = std::ssize(axis.list);
}

void Setting::read_scale(const Json& object) {
  static const Key scale_key{"", KeyType::choice, "", "", {}, {"linear", "log"}};
  axis.logarithmic =
      object.contains("scale") && Setting(name + ".scale", scale_key).encode(object["scale"]) == 1;
}

void Setting::assign_interval(const std::string& law, const Json& object) {
  const bool normal = law == "normal";
  axis.kind = normal ? Axis::Kind::normal : (law == "search" ? Axis::Kind::search : Axis::Kind::uniform);
  axis.whole = key->type == KeyType::integer;
  if (axis.whole && axis.random())
    reject("\"{}\" is a whole number and cannot be drawn at random but by {{\"choice\": [...]}}", name);
  for (const auto& [part, unused] : object.items()) {
    if (part != law && (normal || part != "scale"))
      reject("unknown key {}; {} can stand beside \"{}\"", quote(name + "." + part),
             normal ? "nothing" : "only \"scale\"", law);
  }
  const Json& pair = object[law];
  if (!pair.is_array() || pair.size() != 2) {
    reject("\"{}.{}\" must be [{}]", name, law, normal ? "mean, deviation" : "low, high");
  }
  axis.first = read_number(name, *key, pair[0]);
  axis.second = read_number(name, normal ? any_number() : *key, pair[1]);
  if (axis.second < (normal ? 0 : axis.first)) {
    reject("\"{}.{}\": {}", name, law,
           normal ? "the deviation is negative" : "the low end is above the high end");
  }
  if (!normal && !std::isfinite(axis.second - axis.first)) reject("\"{}\": the range is too wide", name);
  read_scale(object);
  if (axis.logarithmic && !has_ends_of_one_sign(axis))
    reject("\"{}\": a log scale needs ends of one sign that are not 0", name);
  if (axis.searched()) trials = std::make_shared<Trials>();
}

void Setting::assign_range(const Json& range) {
  static const Names parts{"from", "to", "count", "step", "scale", "uniform", "normal", "choice", "search"};
  for (const auto& [part, unused] : range.items()) {
    if (index_of(parts, part) < 0) {
      reject("unknown key {}; the nearest is \"{}.{}\"", quote(name + "." + part), name,
             nearest(part, parts));
    }
  }
  if (!range.contains("from") || !range.contains("to") || range.contains("count") == range.contains("step") ||
      range.size() != (range.contains("scale") ? 4U : 3U)) {
    reject("\"{}\": a range needs \"from\", \"to\", and either \"count\" or \"step\"", name);
  }
  read_scale(range);
  const bool log = axis.logarithmic;
  axis.kind = Axis::Kind::range;
  axis.first = read_number(name, *key, range["from"]);
  axis.second = read_number(name, *key, range["to"]);
  axis.whole = key->type == KeyType::integer;
  const double span = axis.second - axis.first;
  if (!std::isfinite(span)) reject("\"{}\": the range is too wide", name);
  if (log && (range.contains("step") || !has_ends_of_one_sign(axis))) {
    reject("\"{}\": a log range needs \"count\", and ends of one sign that are not 0", name);
  }
  double count = 0;
  if (range.contains("count")) {
    static const Key count_key{"", KeyType::count, "", "", {1, longest_axis}};
    count = read_number(name + ".count", count_key, range["count"]);
    if (count == 1 && span != 0) reject("\"{}.count\" is 1, which cannot include both ends", name);
  } else {
    const double step = read_number(name + ".step", any_number(), range["step"]);
    const double steps = span / step;
    if (!(steps >= 0 && steps < longest_axis)) {
      reject("\"{}.step\" {} does not lead from {} to {} in under 10^10 steps", name, step, axis.first,
             axis.second);
    }
    const double slack = 1e-9 + 1e-15 * steps;
    count = std::floor(steps + slack) + 1;
    if (steps - (count - 1) > slack) axis.second = axis.first + (count - 1) * step;
  }
  if (axis.whole && !log && count > 1 && std::fmod(axis.second - axis.first, count - 1) != 0) {
    reject("\"{}\" must be {}, but this range has values between them", name, key->describe_values());
  }
  axis.count = static_cast<std::int64_t>(count);
}

}  // namespace shocksweep
