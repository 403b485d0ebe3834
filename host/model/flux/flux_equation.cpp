#include "model/flux/flux_equation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/flux/scalar_shape.hpp"

namespace shocksweep {

/// A scalar's trees, as the flux of a ScalarLaw. It keeps its own constants.
template <class Real>
class InterpretedFlux {
 public:
  InterpretedFlux(const FluxEquation& equation, const Real* constants) : equation_(&equation) {
    std::copy_n(constants, equation.constant_count, constants_.begin());
  }

  [[nodiscard]] Real flux(Real u) const { return at(equation_->formulas().flux, u); }
  [[nodiscard]] Real wave_speed(Real u) const { return at(equation_->formulas().wave_speed, u); }
  [[nodiscard]] PointList<Real> inflections() const {
    return PointList<Real>(&constants_[equation_->constant_count - point_list_size]);
  }

 private:
  [[nodiscard]] Real at(const SyntaxTree& tree, Real u) const {
    Real value = 0;
    equation_->evaluate_into<Real>(tree, constants_.data(), &u, nullptr, 1, &value);
    return value;
  }

  const FluxEquation* equation_;
  std::array<Real, max_constants> constants_{};
};

namespace {

template <class Real>
ScalarLaw<InterpretedFlux, Real> interpreted_law(const FluxEquation& equation, const Real* constants) {
  return ScalarLaw<InterpretedFlux, Real>(InterpretedFlux<Real>(equation, constants));
}

void write_point_list(const Numbers& points, double* list) {
  list[0] = static_cast<double>(points.size());
  std::fill_n(list + 1, max_flux_points, infinity);
  std::ranges::copy(points, list + 1);
}

}  // namespace

FluxEquation::FluxEquation(const FluxDefinition& definition)
    : definition_(definition), formulas_(derive_formulas(definition)) {
  description = formulas_.description;
  is_from_config = true;
  variable_count = formulas_.variable_count;
  has_roe_solver = variable_count == 1;
  description.upwind_flux = variable_count == 1 ? "godunov" : "hll";
  output_count = static_cast<int>(formulas_.outputs.results.size());
  constant_count = formulas_.constant_count();
  source.definitions = formulas_source(formulas_);
  source.type =
      fmt::format("{}<from_config::Formulas, Real>", variable_count == 1 ? "ScalarLaw" : "HllSystem");
  coefficient_count = static_cast<int>(definition.coefficients.size());
  if (coefficient_count > 0)
    source.type = fmt::format("WithCoefficients<{}, {}>", source.type, definition.flux.size());
}

Numbers FluxEquation::evaluate_in_material(const SyntaxTree& tree, const Numbers& constants, Numbers u,
                                           const Numbers& coefficients) const {
  const std::size_t count = u.size();
  for (const double coefficient : coefficients) u.insert(u.end(), count, coefficient);
  Numbers results = evaluate(tree, constants.data(), u);
  results.resize(count);
  return results;
}

Numbers FluxEquation::constants(const Numbers& parameters) const {
  std::vector<Input<double>> inputs(2 * static_cast<std::size_t>(variable_count));
  for (const double& parameter : parameters) inputs.push_back({&parameter});
  Numbers all(constant_count);
  formulas_.constants.evaluate<double>(inputs, 1, all.data());
  return all;
}

/// No scalar solution leaves the range of its data, so the flux need be known only there.
void FluxEquation::adapt_to_data(Numbers& constants, const Numbers& field, const Numbers& ends) const {
  if (variable_count > 1) return;
  const auto [low, high] = std::ranges::minmax(field);
  const auto sampler_of = [&](const SyntaxTree& tree) {
    return [&](std::span<const double> u, double* out) {
      evaluate_into<double>(tree, constants.data(), u.data(), nullptr, u.size(), out);
    };
  };
  const ScalarShape shape = find_scalar_shape(
      sampler_of(formulas_.flux), sampler_of(formulas_.wave_speed), std::min({low, ends[0], ends[1]}),
      std::max({high, ends[0], ends[1]}), max_flux_points, description.variables[0]);
  write_point_list(shape.sonic_points, &constants[constant_count - 2 * point_list_size]);
  write_point_list(shape.inflections, &constants[constant_count - point_list_size]);
}

ScalarFlux FluxEquation::scalar_flux(const Numbers& constants) const {
  return variable_count == 1 ? interpreted_law(*this, constants.data()).as_functions() : ScalarFlux{};
}

void FluxEquation::make_conserved(const Numbers& constants, Numbers& fields) const {
  if (!description.conserved.empty()) fields = evaluate(formulas_.conserved, constants.data(), fields);
}

void FluxEquation::make_outputs(const Numbers& constants, Numbers& fields) const {
  if (output_count > 1) fields = evaluate(formulas_.outputs, constants.data(), fields);
}

void FluxEquation::wave_speeds(const Numbers& constants, std::span<const double> u, Numbers& speeds) const {
  if (variable_count > 1) return;
  speeds.resize(u.size());
  evaluate_into<double>(formulas_.wave_speed, constants.data(), u.data(), nullptr, u.size(), speeds.data());
}

template <class Real>
void FluxEquation::reduce_in(const Real* constants, const std::vector<Real>& fields,
                             GridReducer<Real>& reducer) const {
  if (variable_count == 1) {
    for (const Real u : fields) reducer.add_values(u, u);
    return;
  }
  const auto least =
      evaluate(formulas_.least_positive, constants, evaluate(formulas_.primitive, constants, fields));
  for (std::size_t j = 0; j < least.size(); ++j) {
    StateOf<Real, max_variables> padded{};
    for (int k = 0; k < variable_count; ++k) padded[k] = fields[k * least.size() + j];
    reducer.add_values(least[j], sum_of_magnitudes(padded));
  }
  for (const Real speed : evaluate(formulas_.speed, constants, fields)) reducer.add_speed(speed);
}

void FluxEquation::reduce(const double* constants, const std::vector<double>& fields,
                          GridReducer<double>& reducer) const {
  reduce_in(constants, fields, reducer);
}

void FluxEquation::reduce(const float* constants, const std::vector<float>& fields,
                          GridReducer<float>& reducer) const {
  reduce_in(constants, fields, reducer);
}

GridReduction<double> FluxEquation::completed(const double* constants,
                                              const GridReduction<double>& reduction) const {
  return variable_count == 1 ? complete(interpreted_law(*this, constants), reduction) : reduction;
}

GridReduction<float> FluxEquation::completed(const float* constants,
                                             const GridReduction<float>& reduction) const {
  return variable_count == 1 ? complete(interpreted_law(*this, constants), reduction) : reduction;
}

}  // namespace shocksweep
