// Samples a problem's physics on its grid, and checks the formulas on its initial data.
#include "base/util/fail.hpp"
#include "model/flux/flux_equation.hpp"
#include "model/physics/physics.hpp"

namespace shocksweep {
namespace {

void require_positive(const char* key, std::span<const double> values, const Numbers& x, bool allows_zero) {
  for (std::size_t j = 0; j < x.size(); ++j) {
    if (std::isfinite(values[j]) && (values[j] > 0 || (allows_zero && values[j] == 0))) continue;
    reject("\"{}\" must be {}, but is {:.6g} at x = {:.6g}", key, allows_zero ? "0 or more" : "above 0",
           values[j], x[j]);
  }
}

class PhysicsSampler {
 public:
  PhysicsSampler(const PhysicsTerms& terms, const Medium& medium, const NamedNumbers& parameters,
                 const Problem& problem)
      : terms_(terms),
        medium_(medium),
        problem_(problem),
        open_{terms.definition.is_open(0), terms.definition.is_open(1)},
        state_(problem.initial) {
    problem.entry().make_conserved(problem.constants, state_);
    inputs_.resize(terms.first_input());
    samples_.reserve(terms.inputs.size());
    for (const auto& [name, key] : terms.inputs) {
      if (medium.has(name)) {
        inputs_.push_back(
            {samples_.emplace_back(medium.sample_with_ghosts(name, problem, open_)).data(), true});
      } else {
        inputs_.push_back({name == "t" ? &start_ : &parameters.at(name)});
      }
    }
  }

  [[nodiscard]] Physics sample() const {
    Physics physics;
    physics.terms = &terms_;
    physics.medium = medium_;
    for (const Input<double>& input : std::span(inputs_).subspan(terms_.first_input()))
      physics.parameters.push_back(input.varies ? 0 : *input.values);
    physics.constants = values_of(terms_.constants, inputs_, 1);
    physics.fields = values_of(terms_.fields, inputs_, problem_.x.size() + 2 * std::size_t{ghosts});
    for (const std::string& name : problem_.coefficient_names())
      extend(physics.flux_coefficients, medium_.sample_with_ghosts(name, problem_, open_));
    if (terms_.definition.geometry == GeometryKind::bed) {
      physics.bed = medium_.sample_with_ghosts("bed", problem_, open_);
      physics.manning = terms_.definition.has_friction
                            ? medium_.sample_with_ghosts("manning", problem_, open_)
                            : Numbers(physics.bed.size());
      require_positive("manning", std::span(physics.manning).subspan(ghosts), problem_.x, true);
      for (const int side : {0, 1}) continue_bed(physics, side);
    }
    if (terms_.definition.geometry == GeometryKind::duct) sample_area(physics);
    for (const WrittenTerm& term : terms_.written) {
      const Numbers values = checked_values(term);
      if (term.source_row < 0) continue;
      const double rate = largest_magnitude(values) / largest_magnitude(std::span(state_).subspan(
                                                          term.source_row * values.size(), values.size()));
      if (rate > 0) physics.slowest_source = std::min(rate, physics.slowest_source);
    }
    physics.jumps = find_jumps(problem_, physics);
    physics.interfaces = scalar_interfaces(problem_, physics);
    const bool starts_dry = is_water() && std::ranges::min(problem_.initial_values(0)) == 0;
    physics.needs_upwinding = has_piecewise_medium() || starts_dry || flux_is_undefined_beyond_data();
    return physics;
  }

 private:
  static constexpr int ghosts = BalanceShape::ghosts;

  void continue_bed(Physics& physics, int side) const {
    const double fall = (physics.bed_ends.at(side) = bed_end(problem_, physics, side)).fall;
    const int outwards = side == 0 ? -1 : 1;
    double* bed = &physics.bed[ghosts + (side == 0 ? 0 : problem_.extent.points - 1)];
    for (int layer = 1; layer <= ghosts && fall != 0; ++layer) bed[outwards * layer] = bed[0] - layer * fall;
  }

  /// By the formulas, not by the grid, so that all grids of a sweep take one scheme.
  [[nodiscard]] bool has_piecewise_medium() const {
    for (const std::string& name : problem_.coefficient_names()) {
      if (medium_.is_piecewise(name)) return true;
    }
    return terms_.definition.geometry == GeometryKind::duct && medium_.is_piecewise("area");
  }

  [[nodiscard]] bool is_water() const { return problem_.entry().traits.is_shallow_water; }

  /// Whether a scalar's flux has no value just below or above its data, where any oscillation would lead.
  [[nodiscard]] bool flux_is_undefined_beyond_data() const {
    const auto* own = dynamic_cast<const FluxEquation*>(problem_.equation);
    if (own == nullptr || terms_.conserved.size() != 1) return false;
    const auto [low, high] = std::ranges::minmax(problem_.initial_values(0));
    const double margin = 1e-3 * (high > low ? high - low : (high != 0 ? std::abs(high) : 1));
    return std::ranges::any_of(std::array{-margin, margin}, [&](double shift) {
      Numbers shifted = state_;
      for (std::size_t j = 0; j < problem_.x.size(); ++j) shifted[j] += shift;
      return !std::ranges::all_of(own->evaluate(own->formulas().flux, problem_.constants.data(), shifted),
                                  [](double flux) { return std::isfinite(flux); });
    });
  }

  void sample_area(Physics& physics) const {
    const bool extrapolates = !problem_.extent.periodic();
    physics.area = medium_.sample_with_ghosts("area", problem_, {extrapolates, extrapolates});
    require_positive("area", std::span(physics.area).subspan(ghosts), problem_.x, false);
    Numbers x;
    for (const double side : {-1, 1}) {
      for (const double centre : problem_.x) x.push_back(centre + side * (0.5 - 1e-9) * problem_.grid.dx);
    }
    physics.area_inside_faces = medium_.sample("area", x);
    require_positive("area", physics.area_inside_faces, x, true);
  }

  static double largest_magnitude(std::span<const double> values) {
    return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
  }

  /// On the initial data.
  [[nodiscard]] Numbers checked_values(const WrittenTerm& term) const {
    const int points = problem_.extent.points;
    const int first = term.side < 0 ? 0 : (term.side == 0 ? -1 : points);
    std::vector<Input<double>> inputs = inputs_;
    for (Input<double>& input : inputs) input.values += input.varies ? ghosts + first : 0;
    for (std::size_t k = 0; k < terms_.conserved.size(); ++k) inputs[k] = {&state_[k * points], true};
    Numbers values = values_of(term.tree, inputs, term.side < 0 ? points : 1);
    for (int j = 0; j < std::ssize(values); ++j) {
      if (std::isfinite(values[j]) && (values[j] >= 0 || !term.is_positive)) continue;
      if (is_water() && term.key == "source.momentum" && state_[j] == 0) continue;  // A dry cell gets none.
      reject("\"{}\" is {} at x = {:.6g} and t = 0{}", term.key,
             std::isfinite(values[j]) ? "negative" : "not a finite number", problem_.grid.x(first + j),
             term.side < 0 ? "" : ", half a cell beyond the end");
    }
    return values;
  }

  const PhysicsTerms& terms_;
  const Medium& medium_;
  const Problem& problem_;
  std::array<bool, 2> open_;
  double start_ = 0;
  Numbers state_;
  std::vector<Numbers> samples_;
  std::vector<Input<double>> inputs_;
};

}  // namespace

Physics physics_on_grid(const PhysicsTerms& terms, const Medium& medium, const NamedNumbers& parameters,
                        const Problem& problem) {
  return PhysicsSampler(terms, medium, parameters, problem).sample();
}

bool Problem::is_driven() const { return physics && physics->definition().is_driven(); }

}  // namespace shocksweep
