#include "model/scheme/formula.hpp"

#include <algorithm>
#include <set>

#include "base/util/fail.hpp"
#include "input/formula/cpp_text.hpp"
#include "input/formula/lowering.hpp"
#include "input/formula/parser.hpp"
#include "shocksweep/core/step.hpp"

namespace shocksweep {

SchemeFormula::SchemeFormula(Role role, std::string_view text, int first_parameter)
    : role_(role), key_(Names{"face_flux", "limiter", "indicator"}[static_cast<int>(role)]) {
  Names names;
  tree_ = parse_expression(key_, text, names, Dialect::of_scheme);
  constexpr std::size_t most_calls = 16;
  if (tree_.results.size() > most_calls + 1)
    reject("\"{}\" has more than {} calls of flux and jacobian", key_, most_calls);
  for (const std::string& name : names) operands_.push_back(classify(name, first_parameter));
  if (first_parameter + std::ssize(parameters_) > max_step_parameters) {
    reject("\"{}\" reads {}, but this scheme has room for {} parameters; write some as numbers", key_,
           join(parameters_), max_step_parameters - first_parameter);
  }
  write_source();
  if (role_ == Role::face_flux) derive_model();
}

SchemeFormula::Operand SchemeFormula::classify(const std::string& name, int first_parameter) {
  const std::size_t bracket = name.find_first_of("[(");
  const std::string stem = name.substr(0, bracket);
  const bool is_flux = role_ == Role::face_flux;
  const auto refuse = [&] {
    reject("\"{}\" reads {}, but may read only {}, dx and \"parameters\"", key_,
           name.ends_with(')') ? stem + "()" : name,
           is_flux ? "u, f and s with an offset from [-2] to [3], speed, lambda"
                   : (role_ == Role::limiter ? "r, lambda" : "s[-2] to s[3]"));
  };
  if (bracket != std::string::npos) {
    const int index = std::stoi(name.substr(bracket + 1));
    if (is_flux && name.ends_with(')'))
      return {stem == "flux" ? Kind::flux_call : Kind::jacobian_call, index};
    const bool is_known = stem == "s" ? role_ != Role::limiter : is_flux && (stem == "u" || stem == "f");
    if (!is_known || index < -2 || index > 3) refuse();
    reach_ = std::max({reach_, index, 1 - index});
    return {stem == "u" ? Kind::state : (stem == "f" ? Kind::flux : Kind::sensor), index};
  }
  if (role_ == Role::limiter && name == "r") return {Kind::ratio};
  if (is_flux && name == "speed") return {Kind::speed};
  if (role_ != Role::indicator && name == "lambda") return {Kind::lambda};
  if (index_of({"u", "f", "s", "x", "t", "dt", "lambda", "matrix"}, name) >= 0) refuse();
  parameters_.push_back(name);
  return {Kind::parameter, first_parameter + static_cast<int>(parameters_.size()) - 1};
}

bool SchemeFormula::reads(Kind kind) const { return std::ranges::count(operands_, kind, &Operand::kind) > 0; }

std::string SchemeFormula::operand_text(const Operand& operand) const {
  switch (operand.kind) {
    case Kind::state:
      return fmt::format("p[{}].u[k]", operand.index);
    case Kind::flux:
      return fmt::format("p[{}].f[k]", operand.index);
    case Kind::sensor:
      return fmt::format("p[{}]{}", operand.index, role_ == Role::indicator ? "" : ".sensor");
    case Kind::ratio:
      return "r";
    case Kind::speed:
      return "speed";
    case Kind::lambda:  // An idle SIMD lane has steps of no length.
      return "select(step.lambda > Real(0), step.lambda, Real(1))";
    case Kind::parameter:
      return fmt::format("step.parameters[{}]", operand.index);
    default:
      return fmt::format("calls[{}][k]", operand.index);
  }
}

/// Part i gives variable k of the tree's result i. The calls join the variables.
std::string SchemeFormula::whole_flux_text() const {
  std::set<int> offsets;
  std::map<int, std::string> calls;
  for (const auto& [kind, index] : operands_) {
    if (kind <= Kind::sensor) offsets.insert(index);
    if (kind >= Kind::flux_call) calls[index] = kind == Kind::flux_call ? "flux(" : "jacobian_times(mean, ";
  }
  Names points;
  for (const int offset : offsets.empty() ? std::set{0, 1} : offsets)
    points.push_back(std::to_string(offset));
  std::string steps;
  for (const auto& [number, call] : calls)
    steps += fmt::format("    calls[{0}] = equation.{1}State{{{{part{0}(K, p, speed, calls)...}}}});\n",
                         number, call);
  return fmt::format(R"(  template <class Equation, class Points, int... K>
  SHOCKSWEEP_POINT auto at(const Equation& equation, const Points& p, const Components<Real, K...>& mean) const {{
    using State = Components<Real, K...>;
    const Real speed = {};
    State calls[{}];
{}    return State{{{{part0(K, p, speed, calls)...}}}};
  }}
)",
                     reads(Kind::speed) ? "largest_speed<" + join(points) + ">(equation, p)" : "Real(0)",
                     calls.size() + 1, steps);
}

void SchemeFormula::write_source() {
  symbolic::Algebra algebra(true);
  symbolic::TermList inputs;
  const auto count = static_cast<int>(operands_.size());
  for (int k = 0; k < count; ++k)
    inputs.push_back(
        algebra.input(k, operands_[k].kind == Kind::lambda || operands_[k].kind == Kind::parameter));
  const auto input_text = [&](int k) {
    return k < count ? operand_text(operands_[k]) : fmt::format("c[{}]", k - count);
  };
  symbolic::Lowering lowering(algebra, count);
  std::string members;
  for (int i = 0; i < std::ssize(tree_.results); ++i) {
    std::string signature = "at(const Real& r)";
    if (role_ == Role::indicator) {
      members += "  template <class Points>\n";
      signature = "at(const Points& p)";
    } else if (role_ == Role::face_flux) {
      members += "  template <class Points, class State>\n";
      signature = fmt::format("part{}(int k, const Points& p, const Real& speed, const State* calls)", i);
    }
    members += function_text(signature, lowering.lower({algebra.import(tree_, inputs, i)}), true, input_text);
  }
  if (role_ == Role::face_flux) members += whole_flux_text();
  SyntaxTree constants = lowering.constants();
  if (constants.results.empty()) constants = {{Node{}}, {0}};
  source_ =
      fmt::format(R"(namespace shocksweep::from_config {{
template <class Real>
struct Formula : SensorWindow {{
  static constexpr int reach = {};
  StateOf<Real, {}> c;
{}  SHOCKSWEEP_POINT explicit Formula(const Step<Real>& step) : c(constants(step)) {{}}
{}}};
}}
)",
                  reach_, constants.results.size(),
                  function_text("constants(const Step<Real>& step)", constants, false, input_text), members);
}

double SchemeFormula::indicator(const double* sensor, const double* parameters) const {
  std::vector<Input<double>> inputs;
  inputs.reserve(operands_.size());
  for (const auto& [kind, index] : operands_)
    inputs.push_back({(kind == Kind::sensor ? sensor : parameters) + index});
  double value = 0;
  tree_.evaluate<double>(inputs, 1, &value);
  return value;
}

}  // namespace shocksweep
