// Finds a feature of the medium that lies between the points of the grid.
#include <fmt/core.h>

#include <algorithm>

#include "model/physics/physics.hpp"
#include "shocksweep/core/shock.hpp"

namespace shocksweep {
namespace {

/// A field at `parts` places in each cell, faces and points among them, from end to end.
class FineSamples {
 public:
  FineSamples(const Problem& problem, std::span<const double> values, int parts)
      : values_(values), parts_(parts), first_(problem.grid.nodes ? 0 : parts / 2) {
    for (int i = first_; i < std::ssize(values) && std::ssize(coarse_) < problem.extent.points; i += parts)
      coarse_.push_back(values[i]);
    // A formula is often meant for the inside alone.
    for (const double value : values.subspan(1, values.size() - 2)) {
      if (std::isfinite(value)) extremes_.add(value);
    }
  }

  [[nodiscard]] double range() const { return extremes_.size(); }

  /// The sample that lies furthest beyond what the points around it have; -1 if none does by `tolerance`.
  [[nodiscard]] int worst_unresolved(double tolerance) const {
    const int points = static_cast<int>(coarse_.size());
    int worst = -1;
    for (int i = 1; i + 1 < std::ssize(values_); ++i) {
      const int j = (i + parts_ - first_) / parts_ - 1;
      const auto around = [&](int from, int to) {
        from = std::clamp(from, 0, points - 1);
        return std::ranges::minmax(
            std::span(coarse_).subspan(from, std::clamp(to, 0, points - 1) - from + 1));
      };
      const auto [low, high] = around(j, j + 1);
      const double excess = std::max(values_[i] - high, low - values_[i]);
      if (!(excess > tolerance && excess < infinity)) continue;
      // A smooth crest or a kink stays within that share of its flanks. Towards a boundary, a field may be
      // singular.
      const auto [lowest, highest] = around(j - 1, j + 2);
      if (excess <= (j < 0 || j + 1 >= points ? 1e6 : 0.6) * (highest - lowest)) continue;
      tolerance = excess;
      worst = i;
    }
    return worst;
  }

  /// The integral of the field's distance from its median, by the points over that by all samples. The cells
  /// at the ends are left out.
  [[nodiscard]] double resolved_fraction() const {
    const double median = median_of(coarse_);
    double coarse = 0;
    double fine = 0;
    for (int j = 2; j + 2 < std::ssize(coarse_); ++j) {
      coarse += std::abs(coarse_[j] - median) * parts_;
      for (int i = -parts_ / 2; i < parts_ / 2; ++i)
        fine += std::abs(values_[first_ + j * parts_ + i] - median);
    }
    // Where the field matters only in those cells, the rest says nothing.
    return fine > 0.01 * parts_ * range() && range() > 0.01 * std::abs(median) ? coarse / fine : 1;
  }

 private:
  std::span<const double> values_;
  int parts_;
  int first_;  ///< The sample at the first point.
  Numbers coarse_;
  Range extremes_;
};

}  // namespace

std::string unresolved_medium(const Problem& problem) {
  const Physics& physics = *problem.physics;
  const Grid& grid = problem.grid;
  const int parts = 2 * std::max(8192 / grid.cells, 4);
  const Numbers x = coordinates({grid.x_min, grid.x_max, grid.dx / parts, 0, true}, parts * grid.cells + 1);
  const auto check = [&](const std::string& name, std::span<const double> values, bool is_summed,
                         double size) -> std::string {
    const FineSamples samples(problem, values, parts);
    const double tolerance = std::max(std::min(0.01 * samples.range(), size), 1e-9 * std::abs(values[1]));
    if (const int missed = samples.worst_unresolved(tolerance); missed >= 0) {
      return fmt::format(
          "the grid never sees that {} is {:.4g} at x = {:.6g}; use more cells, or widen that feature", name,
          values[missed], x[missed]);
    }
    if (const double share = is_summed ? samples.resolved_fraction() : 1; std::abs(share - 1) > 0.1) {
      return fmt::format(
          "{} has a feature of so few cells that the grid sees {:.0f}% of it; use more cells, or widen that "
          "feature",
          name, 100 * share);
    }
    return "";
  };

  Names names = problem.coefficient_names();
  const std::size_t coefficients = names.size();
  extend(names, {"bed", "area", "manning"});
  const double deepest = std::ranges::max(problem.initial_values(0));
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (!physics.medium.has(names[k])) continue;
    // A levee matters by its height over the water, however far the valley falls.
    std::string text = check(quote(k < coefficients ? "coefficients." + names[k] : names[k]),
                             physics.medium.sample(names[k], x), k < coefficients || names[k] == "manning",
                             names[k] == "bed" && deepest > 0 ? 0.1 * deepest : infinity);
    if (!text.empty()) return text;
  }

  const PhysicsTerms& terms = *physics.terms;
  std::vector<Input<double>> inputs(terms.first_input());
  std::vector<Numbers> samples;
  for (std::size_t k = 0; k < terms.inputs.size(); ++k) {
    const std::string& name = terms.inputs[k].first;
    inputs.push_back(physics.medium.has(name)
                         ? Input<double>{samples.emplace_back(physics.medium.sample(name, x)).data(), true}
                         : Input<double>{&physics.parameters[k]});
  }
  for (const WrittenTerm& term : terms.written) {
    if (term.side >= 0 || term.parts_of_x.results.empty()) continue;
    const Numbers values = values_of(term.parts_of_x, inputs, x.size());
    for (std::size_t first = 0; first < values.size(); first += x.size()) {
      std::string text =
          check("a factor of " + quote(term.key), std::span(values).subspan(first, x.size()), true, infinity);
      if (!text.empty()) return text;
    }
  }
  return "";
}

}  // namespace shocksweep
