#include "input/formula/parser.hpp"

#include <algorithm>
#include <charconv>
#include <numbers>

#include "base/util/fail.hpp"
#include "input/formula/tokens.hpp"

namespace shocksweep {
namespace {

/// Recursive descent. Each rule returns its node, and calls the rule that binds more tightly.
class ExpressionParser {
  using enum Operation;

 public:
  ExpressionParser(const std::string& key, std::string_view text, Names& names, Dialect dialect)
      : key_(key), text_(text), tokens_(tokens_of(text)), names_(names), dialect_(dialect) {}

  SyntaxTree parse() {
    constexpr std::size_t most_tokens = 20'000;
    if (tokens_.size() > most_tokens) {
      reject("\"{}\": the expression {} is too long: it has {} numbers, names and signs, and the limit is {}",
             key_, quote(text_), with_commas(static_cast<double>(tokens_.size())), with_commas(most_tokens));
    }
    if (index_of(tokens_, "=") >= 0) reject("\"{}\": {} has a lone =; compare with ==", key_, quote(text_));
    tokens_.emplace_back();
    const int whole = conditional();
    tree_.results.insert(tree_.results.begin(), whole);
    expect("");
    return std::move(tree_);
  }

 private:
  [[noreturn]] void refuse(const std::string& reason) const {
    reject("\"{}\": cannot read the expression {}: {}", key_, quote(text_), reason);
  }

  [[nodiscard]] const std::string& next() const { return tokens_[position_]; }
  [[nodiscard]] std::string place() const {
    return position_ == 0 ? "at the start" : "after " + quote(tokens_[position_ - 1]);
  }

  [[nodiscard]] bool is_name(const std::string& token) const {
    return dialect_ == Dialect::of_figures ? std::ranges::all_of(split(token, '.'), is_identifier)
                                           : is_identifier(token);
  }

  bool take(std::string_view token) {
    if (next() != token) return false;
    ++position_;
    return true;
  }

  void expect(std::string_view token) {
    if (take(token)) return;
    if (token == ":") refuse("a ? has no :");
    if (next().empty()) refuse("a bracket is never closed");
    if (next() == ")") refuse("a bracket is closed that was never opened");
    if (next() == ",") refuse("a comma outside a function's brackets");
    const bool starts_value = next() == "(" || is_number_token(next()) || is_identifier(next());
    refuse(
        fmt::format("{} cannot stand {}{}", quote(next()), place(), starts_value ? "; is a * missing?" : ""));
  }

  int node(Operation operation, int a, int b = -1, int c = -1) { return append({operation, {a, b, c}}); }
  int leaf(Operation operation, double value) { return append({operation, {-1, -1, -1}, value}); }
  int append(const Node& added) {
    tree_.nodes.push_back(added);
    return static_cast<int>(tree_.nodes.size()) - 1;
  }

  int is_zero(int a) { return node(equal, a, leaf(number, 0)); }
  int truth(int a) { return node(where, a, leaf(number, 1), leaf(number, 0)); }
  int both(int a, int b) { return node(where, a, truth(b), leaf(number, 0)); }

  /// Bounds the depth of the recursion.
  int nested(int (ExpressionParser::*rule)()) {
    constexpr int deepest = 1000;
    if (++depth_ > deepest) refuse("it is nested too deeply");
    const int result = (this->*rule)();
    --depth_;
    return result;
  }

  int conditional() {
    std::vector<std::pair<int, int>> branches;  // Tests and their values.
    int result = disjunction();
    while (take("?")) {
      branches.emplace_back(result, nested(&ExpressionParser::conditional));
      expect(":");
      result = disjunction();
    }
    for (; !branches.empty(); branches.pop_back())
      result = node(where, branches.back().first, branches.back().second, result);
    return result;
  }

  int disjunction() {
    int result = conjunction();
    while (take("||")) {
      const int other = truth(conjunction());
      result = node(where, result, leaf(number, 1), other);
    }
    return result;
  }

  int conjunction() {
    int result = comparisons();
    while (take("&&")) result = both(result, comparisons());
    return result;
  }

  int compare(int a, const std::string& sign, int b) {
    if (sign == "==") return node(equal, a, b);
    if (sign == "!=") return is_zero(node(equal, a, b));
    if (sign[0] == '>') std::swap(a, b);
    return node(sign.size() == 1 ? less : less_equal, a, b);
  }

  int comparisons() {
    static const Names all_signs{"<", "<=", ">", ">=", "==", "!="};
    const int first = terms();
    std::vector<int> operands{first};
    Names signs;
    while (index_of(all_signs, next()) >= 0) {
      signs.push_back(tokens_[position_++]);
      operands.push_back(terms());
    }
    return signs.empty() ? first : chain(operands, signs);
  }

  int chain(const std::vector<int>& operands, const Names& signs) {
    const auto orders = [](const std::string& sign) { return sign[0] == '<' || sign[0] == '>'; };
    int result = compare(operands[0], signs[0], operands[1]);
    // `x < 0.5 == 1` tests a truth value, as in C.
    if (signs.size() == 2 && orders(signs[0]) && !orders(signs[1]))
      return compare(result, signs[1], operands[2]);
    if (signs.size() > 1 && !std::ranges::all_of(signs, orders) &&
        std::ranges::count(signs, "==") < std::ssize(signs)) {
      reject(
          "\"{}\": {} chains comparisons that could be read in two ways; add brackets, or join them with &&",
          key_, quote(text_));
    }
    for (std::size_t i = 1; i < signs.size(); ++i)
      result = both(result, compare(operands[i], signs[i], operands[i + 1]));
    return result;
  }

  int terms() {
    int result = factors();
    while (next() == "+" || next() == "-") {
      const Operation operation = tokens_[position_++] == "+" ? add : subtract;
      result = node(operation, result, factors());
    }
    return result;
  }

  int factors() {
    int result = signed_power();
    while (next() == "*" || next() == "/") {
      const Operation operation = tokens_[position_++] == "*" ? multiply : divide;
      result = node(operation, result, signed_power());
    }
    return result;
  }

  int signed_power() {
    if (take("-")) return node(negate, nested(&ExpressionParser::signed_power));
    if (take("+")) return nested(&ExpressionParser::signed_power);
    const int base = atom();
    return take("^") ? node(pow, base, nested(&ExpressionParser::signed_power)) : base;
  }

  int atom() {
    if (take("(")) {
      const int inner = nested(&ExpressionParser::conditional);
      expect(")");
      return inner;
    }
    const std::string& token = next();
    if (token.empty()) refuse(position_ == 0 ? "it is empty" : "a value is missing " + place());
    if (!is_number_token(token) && !is_name(token))
      refuse(fmt::format("{} cannot stand {}", quote(token), place()));
    ++position_;
    if (is_number_token(token)) return leaf(number, value_of_number(token));
    if (take("(")) return call(token, arguments());
    if (token == "pi") return leaf(number, std::numbers::pi);
    return named_input(dialect_ == Dialect::of_scheme && take("[") ? fmt::format("{}[{}]", token, offset())
                                                                   : token);
  }

  int named_input(const std::string& name) {
    if (index_of(names_, name) < 0) names_.push_back(name);
    return leaf(input, index_of(names_, name));
  }

  int offset() {
    const int sign = take("-") ? -1 : 1;
    if (sign > 0) take("+");
    int size = 0;
    const auto [end, error] = std::from_chars(next().data(), next().data() + next().size(), size);
    if (error != std::errc() || *end != '\0' || tokens_[++position_] != "]")
      refuse("an offset is one whole number in square brackets, as in u[-1]");
    ++position_;
    return sign * size;
  }

  [[nodiscard]] double value_of_number(const std::string& token) const {
    std::string digits = token;
    std::ranges::replace(digits, 'd', 'e');  // Fortran's exponent.
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (end != digits.data() + digits.size())
      refuse(quote(token) + " is no number" + (is_identifier(end) ? "; is a * missing?" : ""));
    if (error != std::errc() && digits.find("e-") == std::string::npos)
      refuse(quote(token) + " is too large");
    return value;
  }

  std::vector<int> arguments() {
    std::vector<int> list{nested(&ExpressionParser::conditional)};
    while (take(",")) list.push_back(nested(&ExpressionParser::conditional));
    expect(")");
    return list;
  }

  /// Of `min`, `max`, `sum` and `avg`, which take any number of arguments.
  int fold_list(const std::string& name, const std::vector<int>& list) {
    const Operation operation = name == "min" ? min : (name == "max" ? max : add);
    int result = list[0];
    for (const int other : std::span(list).subspan(1)) result = node(operation, other, result);
    return name == "avg" ? node(divide, result, leaf(number, static_cast<double>(list.size()))) : result;
  }

  int call(const std::string& name, const std::vector<int>& list) {
    if (name == "min" || name == "max" || name == "sum" || name == "avg") return fold_list(name, list);
    const auto require = [&](std::size_t count) {
      if (list.size() != count)
        refuse(
            fmt::format("{} takes {} argument{}, not {}", name, count, count == 1 ? "" : "s", list.size()));
    };
    const int a = list[0];
    if (dialect_ == Dialect::of_scheme && (name == "flux" || name == "jacobian")) {
      require(1);
      tree_.results.push_back(a);
      return named_input(fmt::format("{}({})", name, tree_.results.size()));
    }
    if (name == "where") {
      require(3);
      return node(where, a, list[1], list[2]);
    }
    if (name == "mod") {
      require(2);
      return node(subtract, a, node(multiply, list[1], node(floor, node(divide, a, list[1]))));
    }
    if (name == "sign") {
      require(1);
      const int zero = leaf(number, 0);
      const int above = node(less, zero, a);
      return node(subtract, above, node(less, a, zero));
    }
    Names known{"where", "mod", "sign"};
    for (int code = static_cast<int>(abs); code <= static_cast<int>(atan2); ++code) {
      const auto operation = static_cast<Operation>(code);
      if (operation == fma || operation == reciprocal_or_zero) continue;
      if (function_name(operation) == (name == "ln" ? "log" : name)) {
        require(operation >= pow ? 2 : 1);
        return node(operation, a, operation >= pow ? list[1] : -1);
      }
      known.emplace_back(function_name(operation));
    }
    refuse(fmt::format("there is no function {}; the nearest is \"{}\", and a product needs a *", quote(name),
                       nearest(name, known)));
  }

  const std::string& key_;
  std::string_view text_;
  Names tokens_;  ///< An empty one ends them.
  Names& names_;
  Dialect dialect_;
  SyntaxTree tree_;
  std::size_t position_ = 0;
  int depth_ = 0;
};

}  // namespace

SyntaxTree parse_expression(const std::string& key, std::string_view text, Names& names, Dialect dialect) {
  return ExpressionParser(key, text, names, dialect).parse();
}

}  // namespace shocksweep
