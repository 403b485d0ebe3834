#include "model/stencil/stencil.hpp"

#include <algorithm>
#include <mutex>

#include "base/util/fail.hpp"
#include "input/config/json.hpp"
#include "model/problem/lists.hpp"
#include "shocksweep/equations/description.hpp"

namespace shocksweep {
namespace {

constexpr int widest_offset = 16;

Expression read_expression(const std::string& key, const Json& value) {
  if (!value.is_number() && !value.is_string()) reject("\"{}\" must be a number or an expression", key);
  return {key, value.is_string() ? value.get<std::string>() : to_text(value)};
}

/// One expression, or the entries of a square matrix of them.
std::vector<Expression> read_entries(const std::string& key, const Json& value) {
  if (!value.is_array()) return {read_expression(key, value)};
  std::vector<Expression> entries;
  for (const Json& row : value) {
    if (!row.is_array() || row.size() != value.size() || row.size() > max_matrix_rows) break;
    for (const Json& entry : row) entries.push_back(read_expression(key, entry));
  }
  if (entries.empty() || entries.size() != value.size() * value.size()) {
    reject("\"{}\" must be an expression, or a square matrix of them up to 4 x 4", key);
  }
  return entries;
}

int read_offset(const std::string& key, const std::string& text) {
  const auto offset = parse_number(text);
  if (!offset || *offset != std::round(*offset) || std::abs(*offset) > widest_offset) {
    reject("\"{}\": an offset is a whole number from -{} to {}, or two of them as \"x,y\"", key,
           widest_offset, widest_offset);
  }
  return static_cast<int>(*offset);
}

std::vector<Stencil::Formula> read_level(const Json& stencil, const std::string& level) {
  std::vector<Stencil::Formula> formulas;
  if (!stencil.contains(level)) return formulas;
  if (!stencil[level].is_object() || stencil[level].empty()) {
    reject("\"stencil.{}\" must be an object from offsets to coefficients, such as {{\"-1\": \"c\"}}", level);
  }
  for (const auto& [offset, value] : stencil[level].items()) {
    const std::string key = fmt::format("stencil.{}.{}", level, offset);
    const std::size_t comma = offset.find(',');
    const int x = read_offset(key, offset.substr(0, comma));
    const int y = comma == std::string::npos ? 0 : read_offset(key, offset.substr(comma + 1));
    if (std::ranges::any_of(formulas, [&](const auto& other) { return other.x == x && other.y == y; })) {
      reject("the offset of \"{}\" is repeated", key);
    }
    formulas.push_back({x, y, read_entries(key, value)});
  }
  return formulas;
}

Terms evaluate(const std::vector<Stencil::Formula>& formulas, const NamedNumbers& values) {
  Terms terms;
  for (const auto& [x, y, entries] : formulas) {
    Term& term = terms.emplace_back(Term{x, y, {}});
    for (const Expression& entry : entries) {
      term.weight.push_back(entry.evaluate(values));
      if (!std::isfinite(term.weight.back()))
        reject("\"stencil\": the coefficient at offset {} is not a finite number", x);
    }
  }
  return terms;
}

void check_parts(const Json& stencil) {
  static const Names parts{"next", "current", "previous", "limit_on", "decay", "phase", "stagger", "iterate"};
  for (const auto& [part, value] : stencil.items()) {
    if (index_of(parts, part) < 0) {
      reject("unknown key {}; the nearest is \"stencil.{}\"", quote("stencil." + part), nearest(part, parts));
    }
  }
  if (!stencil.contains("current")) reject("\"stencil.current\" is missing");
  const Json limit_on = stencil.value("limit_on", Json("c"));
  if (limit_on != "c" && limit_on != "r") reject("\"stencil.limit_on\" must be \"c\" or \"r\"");
  if (!stencil.value("iterate", Json(false)).is_boolean())
    reject("\"stencil.iterate\" must be true or false");
}

std::vector<std::pair<double, double>> read_stagger(const Json& list, int variables) {
  const auto is_pair = [](const Json& item) {
    return item.is_array() && item.size() == 2 && item[0].is_number() && item[1].is_number();
  };
  if (!list.is_array() || std::ssize(list) != variables || !std::all_of(list.begin(), list.end(), is_pair)) {
    reject("\"stencil.stagger\" must have [cells, steps] for each of the {} variables", variables);
  }
  return list.get<std::vector<std::pair<double, double>>>();
}

}  // namespace

const Stencil& Stencil::find(const std::string& text) {
  static std::mutex mutex;
  static std::map<std::string, Stencil> parsed;
  const auto named = named_stencils().find(lower(text));
  if (named == named_stencils().end() && !text.starts_with('{')) {
    reject("\"stencil\" cannot be {}; the nearest is \"{}\"", quote(text),
           nearest(lower(text), names_in(named_stencils())));
  }
  const std::scoped_lock lock(mutex);
  return parsed.try_emplace(text, named == named_stencils().end() ? text : named->second).first->second;
}

Stencil::Stencil(const std::string& json) {
  const Json stencil = parse_config_text(json, "\"stencil\"");
  check_parts(stencil);
  next_ = read_level(stencil, "next");
  current_ = read_level(stencil, "current");
  previous_ = read_level(stencil, "previous");
  limit_on_ = stencil.value("limit_on", "c");
  iterates_ = stencil.value("iterate", false);
  transports_ = !stencil.contains("decay") && !stencil.contains("phase");
  decay_ = read_expression("stencil.decay", stencil.value("decay", Json(0)));
  phase_ = read_expression("stencil.phase", stencil.value("phase", Json(limit_on_ == "c" ? "c*xi" : "0")));

  const std::size_t entries = current_.front().entries.size();
  variables_ = static_cast<int>(std::lround(std::sqrt(entries)));
  if (stencil.contains("stagger")) stagger_ = read_stagger(stencil["stagger"], variables_);
  names_ = {limit_on_};
  if (iterates_) extend(names_, {"theta", "iterations"});
  const auto note = [this](const Expression& expression, bool has_xi) {
    for (const std::string& name : expression.variables()) {
      if (name == "xi" && !has_xi) reject("\"stencil\": only \"decay\" and \"phase\" may read xi");
      if (name != "xi") add_new(names_, {name});
    }
  };
  note(decay_, true);
  note(phase_, true);
  for (const auto* level : {&next_, &current_, &previous_}) {
    for (const Formula& formula : *level) {
      if (formula.entries.size() != entries) reject("\"stencil\": all coefficients must have the same size");
      two_dimensional_ = two_dimensional_ || formula.y != 0;
      for (const Expression& entry : formula.entries) note(entry, false);
    }
  }
  if (iterates_ && (variables_ > 1 || two_dimensional_ || !next_.empty() || three_levels())) {
    reject("\"stencil.iterate\" needs an explicit two-level scalar stencil in one dimension");
  }
}

Stencil::Stencil(std::function<Coefficients(double)> step)
    : step_(std::move(step)), phase_("", "c*xi"), names_{"c"}, variables_(1) {}

std::pair<double, double> Stencil::stagger(int variable) const {
  return stagger_.empty() ? std::pair(0.0, 0.0) : stagger_[variable];
}

Coefficients Stencil::at(const NamedNumbers& values) const {
  if (step_) return step_(values.at("c"));
  Coefficients result{variables_, two_dimensional_, evaluate(next_, values), evaluate(current_, values),
                      evaluate(previous_, values)};
  if (next_.empty()) {
    std::vector<double> identity(current_.front().entries.size());
    for (std::size_t i = 0; i < identity.size(); i += variables_ + 1) identity[i] = 1;
    result.next.push_back({0, 0, identity});
  }
  if (!iterates_) return result;
  return Coefficients::from(
      iterate(result.weights(), values.at("theta"), static_cast<int>(values.at("iterations"))));
}

std::pair<double, double> Stencil::exact_decay_and_phase(NamedNumbers values, double xi) const {
  values["xi"] = xi;
  return {decay_.evaluate(values), phase_.evaluate(values)};
}

}  // namespace shocksweep
