// The entry of an equation that a config defines. The host evaluates its syntax trees, so a config is
// checked with no compiler, and gets the bits that its kernels get.
#pragma once

#include "model/flux/formulas.hpp"
#include "model/problem/entries.hpp"

namespace shocksweep {

class FluxEquation final : public EquationEntry {
 public:
  /// Throws InputError.
  explicit FluxEquation(const FluxDefinition& definition);

  [[nodiscard]] const FluxDefinition& definition() const { return definition_; }
  [[nodiscard]] const FluxFormulas& formulas() const { return formulas_; }
  /// Evaluates one of those trees on all points of `fields`; with increments `changes` of the same shape, if
  /// it reads them.
  template <class Real>
  [[nodiscard]] std::vector<Real> evaluate(const SyntaxTree& tree, const Real* constants,
                                           const std::vector<Real>& fields,
                                           const Real* changes = nullptr) const {
    const std::size_t points = fields.size() / variable_count;
    std::vector<Real> results(points * tree.results.size());
    evaluate_into(tree, constants, fields.data(), changes, points, results.data());
    return results;
  }

  /// Of a scalar with those coefficients: the first result of a tree, at each of the values `u`.
  [[nodiscard]] Numbers evaluate_in_material(const SyntaxTree& tree, const Numbers& constants, Numbers u,
                                             const Numbers& coefficients) const;

  [[nodiscard]] Numbers constants(const Numbers& parameters) const override;
  void adapt_to_data(Numbers& constants, const Numbers& field, const Numbers& ends) const override;
  [[nodiscard]] ScalarFlux scalar_flux(const Numbers& constants) const override;
  void make_conserved(const Numbers& constants, Numbers& fields) const override;
  void make_outputs(const Numbers& constants, Numbers& fields) const override;
  void wave_speeds(const Numbers& constants, std::span<const double> u, Numbers& speeds) const override;
  void reduce(const double* constants, const std::vector<double>& fields,
              GridReducer<double>& reducer) const override;
  void reduce(const float* constants, const std::vector<float>& fields,
              GridReducer<float>& reducer) const override;
  GridReduction<double> completed(const double* constants,
                                  const GridReduction<double>& reduction) const override;
  GridReduction<float> completed(const float* constants,
                                 const GridReduction<float>& reduction) const override;

  template <class Real>
  void evaluate_into(const SyntaxTree& tree, const Real* constants, const Real* fields, const Real* changes,
                     std::size_t points, Real* out) const {
    thread_local std::vector<Input<Real>> inputs;
    inputs.clear();
    for (const Real* state : {fields, changes == nullptr ? fields : changes}) {
      for (int k = 0; k < variable_count; ++k) inputs.push_back({state + k * points, true});
    }
    for (std::size_t k = 0; k < formulas_.constants.results.size(); ++k) inputs.push_back({constants + k});
    tree.evaluate<Real>(inputs, points, out);
  }

 private:
  template <class Real>
  void reduce_in(const Real* constants, const std::vector<Real>& fields, GridReducer<Real>& reducer) const;

  FluxDefinition definition_;
  FluxFormulas formulas_;
};

}  // namespace shocksweep
