// How fast a problem diffuses at its start.
#include <algorithm>

#include "model/physics/physics.hpp"

namespace shocksweep {
namespace {

/// At each point, the largest over the rows of their sums of conductivity times mobility, as in
/// shocksweep/physics/diffusion.hpp. `state` has the conserved variables, of each point or for all.
Numbers diffusivities_at(const Physics& physics, std::vector<Input<double>> state, std::size_t points) {
  const PhysicsTerms& terms = *physics.terms;
  const std::vector<Input<double>> inputs = physics.kernel_inputs(std::move(state), 0, true);

  const Numbers conductivities = values_of(terms.conductivities, inputs, points);
  const Numbers mobilities = values_of(terms.mobilities, inputs, points);
  Numbers largest(points);
  Numbers sums(terms.conserved.size() * points);
  for (std::size_t i = 0; i < terms.diffusion_rows.size(); ++i) {
    double* sum = &sums[terms.diffusion_rows[i] * points];
    for (std::size_t j = 0; j < points; ++j) {
      sum[j] += conductivities[i * points + j] * mobilities[i * points + j];
      if (std::isfinite(sum[j])) largest[j] = std::max(largest[j], sum[j]);
    }
  }
  return largest;
}

}  // namespace

Diffusivities initial_diffusivities(const Problem& problem) {
  const Physics& physics = *problem.physics;
  if (!physics.definition().has_diffusion()) return {};
  const std::size_t points = problem.x.size();
  const Numbers& field = problem.start<double>().field;
  const Numbers mean = problem.mean_state();
  std::vector<Input<double>> as_given;
  std::vector<Input<double>> at_mean;
  for (std::size_t k = 0; k < physics.terms->conserved.size(); ++k) {
    as_given.push_back({&field[k * points], true});
    at_mean.push_back({&mean[k]});
  }
  const Numbers found = diffusivities_at(physics, as_given, points);
  const auto [least, greatest] = std::ranges::minmax(found);
  if (!physics.terms->diffusion_is_linear)
    return {greatest, std::min(least, std::ranges::min(diffusivities_at(physics, at_mean, points)))};
  double at_best_face = 0;  // A face conducts at least as well as the poorer of its two cells.
  for (std::size_t j = 1; j < points; ++j)
    at_best_face = std::max(at_best_face, std::min(found[j - 1], found[j]));
  return {greatest, at_best_face};
}

}  // namespace shocksweep
