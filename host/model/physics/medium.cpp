#include "model/physics/medium.hpp"

#include "base/util/fail.hpp"
#include "input/formula/interval.hpp"
#include "shocksweep/physics/batch.hpp"
#include "shocksweep/schemes/limiters.hpp"

namespace shocksweep {

void Medium::add(const std::string& name, const std::string& key, const Expression& expression,
                 const NamedNumbers& parameters) {
  Medium read;
  bool is_tabulated = false;
  bool is_piecewise = std::ranges::any_of(expression.tree().nodes, is_stepwise, &Node::operation);
  for (const std::string& variable : expression.variables()) {
    if (!has(variable)) continue;
    read.fields_[variable] = fields_.at(variable);
    is_tabulated = is_tabulated || fields_.at(variable).is_tabulated;
    is_piecewise = is_piecewise || fields_.at(variable).is_piecewise;
  }
  const auto sampler = [read = std::make_shared<const Medium>(std::move(read)), expression, parameters](
                           double /*t*/, std::span<const double> x, double* out) {
    read->evaluate(expression, parameters, x, out);
  };
  fields_[name] = {key, sampler, is_tabulated, is_piecewise};
}

void Medium::evaluate(const Expression& expression, const NamedNumbers& values, std::span<const double> x,
                      double* out, std::optional<double> t) const {
  std::vector<Numbers> samples;
  std::vector<Input<double>> inputs;
  inputs.reserve(expression.variables().size());
  for (const std::string_view name : expression.variables()) {
    if (name == "x") {
      inputs.push_back({x.data(), true});
    } else if (name == "t" && t) {
      inputs.push_back({&*t});
    } else if (const std::string key(name); has(key)) {
      inputs.push_back({samples.emplace_back(sample(key, x)).data(), true});
    } else {
      inputs.push_back({&values.at(key)});
    }
  }
  expression.tree().evaluate<double>(inputs, x.size(), out, Sines::in_vectors);
}

Numbers Medium::sample(const std::string& name, std::span<const double> x) const {
  Numbers values(x.size());
  fields_.at(name).sampler(0, x, values.data());
  return values;
}

Numbers Medium::sample_with_ghosts(const std::string& name, const Problem& problem,
                                   std::array<bool, 2> extrapolates) const {
  constexpr int ghosts = BalanceShape::ghosts;
  const Field& field = fields_.at(name);
  const int points = problem.extent.points;
  Numbers x;
  for (int j = -ghosts; j < points + ghosts; ++j) x.push_back(problem.grid.x(j));
  Numbers all = sample(name, x);
  double* values = all.data() + ghosts;
  for (int j = 0; j < points; ++j) {
    if (!std::isfinite(values[j]))
      reject("\"{}\" is not a finite number at x = {:.6g}", field.key, problem.x[j]);
  }
  for (int ghost = 0; ghost < 2 * ghosts; ++ghost) {
    const int j = ghost_index(ghost, points);
    const int inwards = j < 0 ? 1 : -1;
    const double* end = values + (j < 0 ? 0 : points - 1);
    // A formula is often meant for the domain alone, and a jump on the boundary would be another material.
    const double* before = values + j + inwards;
    const double steepest = std::max(std::abs(before[0] - before[inwards]),
                                     std::abs(before[inwards] - before[inwards + inwards]));
    const bool is_smooth = std::abs(values[j] - before[0]) <= 16 * steepest;
    if (!extrapolates.at(j < 0 ? 0 : 1)) {
      values[j] = values[problem.extent.source(std::clamp(j, -points, 2 * points - 1)).point];
    } else if (field.is_tabulated || !is_smooth) {
      values[j] = before[0] + minmod(end[0] - end[inwards], end[inwards] - end[inwards + inwards]);
    }
  }
  return all;
}

}  // namespace shocksweep
