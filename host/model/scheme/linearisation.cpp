// Linearises a face flux for the equation f = a u - 1/2 near u = a, with a = 1 or -1. That is tangent to
// Burgers' flux, so a formula that takes u for the speed is linearised rightly too.
#include <algorithm>

#include "input/formula/lowering.hpp"
#include "model/scheme/formula.hpp"
#include "shocksweep/core/step.hpp"

namespace shocksweep {
namespace {

// The inputs of the model.
constexpr int window_points = 6, leftmost_offset = -2;
constexpr int speed_input = 6, lambda_input = 7, first_parameter_input = 8;
constexpr int model_inputs = first_parameter_input + max_step_parameters;
constexpr double model_flux = 0.5;

double lambda_of(double c) { return std::max(std::abs(c), 1e-100); }

}  // namespace

void SchemeFormula::derive_model() {
  using symbolic::Algebra, symbolic::Term, symbolic::TermList;
  Algebra algebra(true);
  const Term speed = algebra.input(speed_input, false);
  const auto point = [&](int offset) { return algebra.input(offset - leftmost_offset, false); };
  const auto flux_of = [&](Term u) {
    return algebra.subtract(algebra.multiply(speed, u), algebra.number(model_flux));
  };
  TermList inputs(operands_.size(), algebra.number(1));
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    // A call comes after all that its argument reads.
    const auto [kind, index] = operands_[k];
    if (kind == Kind::state || kind == Kind::sensor) inputs[k] = point(index);
    if (kind == Kind::flux) inputs[k] = flux_of(point(index));
    if (kind == Kind::lambda) inputs[k] = algebra.input(lambda_input, false);
    if (kind == Kind::parameter) inputs[k] = algebra.input(first_parameter_input + index, false);
    if (kind == Kind::flux_call) inputs[k] = flux_of(algebra.import(tree_, inputs, index));
    if (kind == Kind::jacobian_call)
      inputs[k] = algebra.multiply(speed, algebra.import(tree_, inputs, index));
  }
  const Term flux = algebra.import(tree_, inputs);
  TermList results;
  for (int k = 0; k < window_points; ++k)
    results.push_back(algebra.differentiate({flux}, {{point(leftmost_offset + k), algebra.number(1)}})[0]);
  is_linear_ = std::ranges::none_of(algebra.parts(results), [&](Term part) {
    return algebra.node(part).operation == Operation::input && algebra.node(part).input() < window_points;
  });
  results.insert(results.begin(), flux);
  model_ = as_written(algebra, results);
}

std::vector<double> SchemeFormula::model_at(double c, const double* parameters, const double* du) const {
  std::array<double, model_inputs> values{};
  values[speed_input] = c < 0 ? -1 : 1;
  values[lambda_input] = lambda_of(c);
  for (int k = 0; k < window_points; ++k) values.at(k) = values[speed_input] + (du == nullptr ? 0 : du[k]);
  std::copy_n(parameters, max_step_parameters, &values[first_parameter_input]);
  std::array<Input<double>, model_inputs> inputs{};
  for (int k = 0; k < model_inputs; ++k) inputs.at(k).values = &values.at(k);
  std::vector<double> results(model_.results.size());
  model_.evaluate<double>(inputs, 1, results.data());
  return results;
}

bool SchemeFormula::is_consistent(double c, const double* parameters) const {
  return std::abs(model_at(c, parameters, nullptr)[0] - model_flux) <= 1e-6;
}

/// At a kink the derivative is one side's, and fails to predict small waves of some shape.
bool SchemeFormula::has_kink(double c, const double* parameters) const {
  const std::vector<double> base = model_at(c, parameters, nullptr);
  constexpr double amplitude = 1e-8;
  for (int trial = 0; trial < 24; ++trial) {
    std::array<double, window_points> du{};
    double predicted = base[0];
    double scale = 1;
    for (int k = 0; k < window_points; ++k) {
      du.at(k) = amplitude * std::sin(0.13 * (trial + 1) * k + 2.4 * trial);
      predicted += base[k + 1] * du.at(k);
      scale += std::abs(base[k + 1]);
    }
    if (!(std::abs(model_at(c, parameters, du.data())[0] - predicted) <= 1e-5 * amplitude * scale))
      return true;
  }
  return false;
}

std::optional<Weights> SchemeFormula::linearised(double c, const double* parameters) const {
  // One verdict holds for all c. It is taken away from the round numbers at which a term may vanish.
  if (!is_linear_ && has_kink(c < 0 ? -0.6137 : 0.6137, parameters)) return std::nullopt;
  const std::vector<double> base = model_at(c, parameters, nullptr);
  if (!std::ranges::all_of(base, [](double value) { return std::isfinite(value); })) return std::nullopt;
  Weights step{{0, 1}};
  for (int k = 0; k < window_points; ++k) {
    if (base[k + 1] == 0) continue;
    step[leftmost_offset + k] -= lambda_of(c) * base[k + 1];
    step[leftmost_offset + k - 1] += lambda_of(c) * base[k + 1];
  }
  return step;
}

}  // namespace shocksweep
