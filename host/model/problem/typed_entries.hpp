// Makes entries out of the types of equations and schemes.
#pragma once

#include "model/problem/entries.hpp"
#include "shocksweep/concepts.hpp"
#include "shocksweep/core/outputs.hpp"

namespace shocksweep {

/// The same equation in both precisions.
template <ConservationLaw Double, ConservationLaw Float>
class TypedEquation final : public EquationEntry {
  using State = typename Double::State;
  using Outputs = decltype(outputs_of(std::declval<Double>(), State{}));

 public:
  explicit TypedEquation(TypeSource origin) {
    description = Double::describe();
    traits = equation_traits<Double>;
    source = std::move(origin);
    variable_count = Double::variable_count;
    output_count = size_of(Outputs{});
    constant_count = Double::constant_count;
    has_roe_solver =
        variable_count == 1 || requires(Double law, State w) { law.waves(law.roe_average(w, w)); };
  }

  [[nodiscard]] Numbers constants(const Numbers& parameters) const override {
    return Double::constants(parameters);
  }

  [[nodiscard]] ScalarFlux scalar_flux(const Numbers& constants) const override {
    if constexpr (requires(Double law) { law.as_functions(); })
      return Double(constants.data()).as_functions();
    return {};
  }

  [[nodiscard]] std::optional<RiemannFan> solve_riemann(const Numbers& parameters, const Numbers& left,
                                                        const Numbers& right) const override {
    if constexpr (requires { Double::solve_riemann(parameters, left, right); }) {
      if (is_physical(parameters, left) && is_physical(parameters, right))
        return Double::solve_riemann(parameters, left, right);
    }
    return std::nullopt;
  }

  void make_conserved(const Numbers& constants, Numbers& fields) const override {
    const Double equation(constants.data());
    const std::size_t points = fields.size() / Double::variable_count;
    for (std::size_t j = 0; j < points && Double::variable_count > 1; ++j)
      scatter(equation.conserved(gather(fields, points, j)), fields, points, j);
  }

  void make_outputs(const Numbers& constants, Numbers& fields) const override {
    const Double equation(constants.data());
    const std::size_t points = fields.size() / Double::variable_count;
    fields.resize(points * output_count);
    for (std::size_t j = 0; j < points && size_of(Outputs{}) > 1; ++j)
      scatter(outputs_of(equation, gather(fields, points, j)), fields, points, j);
  }

  void wave_speeds(const Numbers& constants, std::span<const double> u, Numbers& speeds) const override {
    if constexpr (Double::variable_count == 1) {
      const Double equation(constants.data());
      speeds.resize(u.size());
      for (std::size_t j = 0; j < u.size(); ++j) speeds[j] = equation.wave_speed(u[j]);
    }
  }

  void reduce(const double* constants, const std::vector<double>& fields,
              GridReducer<double>& reducer) const override {
    reduce_with(Double(constants), fields, reducer);
  }
  void reduce(const float* constants, const std::vector<float>& fields,
              GridReducer<float>& reducer) const override {
    reduce_with(Float(constants), fields, reducer);
  }
  GridReduction<double> completed(const double* constants,
                                  const GridReduction<double>& reduction) const override {
    return complete(Double(constants), reduction);
  }
  GridReduction<float> completed(const float* constants,
                                 const GridReduction<float>& reduction) const override {
    return complete(Float(constants), reduction);
  }

 private:
  template <class Real>
  static auto gather(const std::vector<Real>& fields, std::size_t points, std::size_t j) {
    StateOf<Real, Double::variable_count> u{};
    for (int k = 0; k < Double::variable_count; ++k) u[k] = fields[k * points + j];
    return u;
  }

  template <class Values>
  static void scatter(const Values& values, Numbers& fields, std::size_t points, std::size_t j) {
    for (int k = 0; k < size_of(values); ++k) fields[k * points + j] = values[k];
  }

  template <class Equation, class Real>
  static void reduce_with(const Equation& equation, const std::vector<Real>& fields,
                          GridReducer<Real>& reducer) {
    GridReducer<Real> in_registers = reducer;
    const std::size_t points = fields.size() / Equation::variable_count;
    for (std::size_t j = 0; j < points; ++j) in_registers.add(equation, gather(fields, points, j));
    reducer = in_registers;
  }

  [[nodiscard]] bool is_physical(const Numbers& parameters, Numbers state) const {
    if constexpr (Double::variable_count > 1) {
      state.resize(Double::variable_count);
      return Double(constants(parameters).data()).least_positive(gather(state, 1, 0)) >= 0;
    }
    return true;
  }
};

template <DifferenceScheme Scheme>
SchemeEntry scheme_entry(TypeSource source) {
  return {Scheme::describe(),     std::move(source),    Scheme::radius, Scheme::fields,
          Scheme::has_switch,     Scheme::pointwise,    Scheme::leaps,  Scheme::marks_walls,
          ends_in_a_flux<Scheme>, scheme_traits<Scheme>};
}

}  // namespace shocksweep
