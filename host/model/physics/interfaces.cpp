// Matches the branches of a scalar's flux on the two sides of each jump of its coefficients.
#include <algorithm>

#include "base/util/roots.hpp"
#include "model/flux/flux_equation.hpp"
#include "model/physics/physics.hpp"

namespace shocksweep {
namespace {

using Interface = ScalarInterface<double>;

/// A flux with one material's coefficients.
struct FluxBranches {
  double first_slope = 0;  ///< The sign of f' below the first extremum; 0 if the flux is flat.
  Numbers extrema, values;
  double flat_value = 0;

  [[nodiscard]] int count() const { return static_cast<int>(extrema.size()); }
  [[nodiscard]] double slope_of(int branch) const { return branch % 2 == 0 ? first_slope : -first_slope; }
};

/// The states beside an interface can lie far beyond the data, as in a queue of traffic. So the flux is also
/// sampled in geometric progression, as far as it is finite and has no pole.
class FluxSampler {
 public:
  FluxSampler(const FluxEquation& equation, const Problem& problem) : equation_(equation), problem_(problem) {
    const auto [low, high] = std::ranges::minmax(problem.initial_values(0));
    const double size = std::max(-low, high) > 0 ? std::max(-low, high) : 1;
    constexpr int intervals = 64;
    for (int i = 0; i <= intervals; ++i) samples_.push_back(std::lerp(low, high, 1.0 * i / intervals));
    for (int power = -50; power <= 60; ++power) {
      for (const double sign : {-1, 1}) samples_.push_back(sign * size * std::pow(1.3, power + 0.5));
    }
    samples_.push_back(0);
    std::ranges::sort(samples_);
    samples_.erase(std::ranges::unique(samples_).begin(), samples_.end());
  }

  /// The monotone branches of the flux with these coefficients, around that material's state `own`.
  [[nodiscard]] FluxBranches branches(const Numbers& coefficients, double own) const {
    const Numbers slopes = at(equation_.formulas().outer_speeds, samples_, coefficients);
    const Numbers fluxes = at(equation_.formulas().flux, samples_, coefficients);
    const auto joins_next = [&](std::size_t i) {
      const double difference = fluxes[i + 1] - fluxes[i];
      const bool has_pole = slopes[i] * slopes[i + 1] > 0 && difference * slopes[i] < 0 &&
                            std::abs(difference) > 1e-9 * std::abs(fluxes[i]);
      return std::isfinite(difference) && !has_pole;
    };
    std::size_t first = std::min<std::size_t>(std::ranges::lower_bound(samples_, own) - samples_.begin(),
                                              samples_.size() - 1);
    std::size_t last = first;
    while (first > 0 && joins_next(first - 1)) --first;
    while (last + 1 < samples_.size() && joins_next(last)) ++last;

    FluxBranches found{.first_slope = 0, .extrema = {}, .values = {}, .flat_value = fluxes[first]};
    const auto slope = [&](double u) { return at(equation_.formulas().outer_speeds, {u}, coefficients)[0]; };
    std::size_t before = first;
    for (std::size_t i = first; i <= last; ++i) {
      if (!(std::abs(slopes[i]) > 0)) continue;
      if (found.first_slope == 0) found.first_slope = slopes[i] > 0 ? 1 : -1;
      if (found.slope_of(found.count()) * slopes[i] < 0)
        found.extrema.push_back(find_root(slope, samples_[before], samples_[i]));
      before = i;
    }
    while (found.count() > Interface::most_extrema) {
      const bool drops_first = own - found.extrema.front() > found.extrema.back() - own;
      found.extrema.erase(drops_first ? found.extrema.begin() : found.extrema.end() - 1);
      if (drops_first) found.first_slope = -found.first_slope;
    }
    if (found.count() > 0) found.values = at(equation_.formulas().flux, found.extrema, coefficients);
    return found;
  }

  /// The flux that can pass the interface at an extremum: the least value of a maximum (`turn` 1), or the
  /// greatest of a minimum (-1), as the coefficients go linearly from `from`, where it lies at `place`, to
  /// `to`. A jump then acts as a short ramp would. For a road that is the lesser capacity; in a settling tank
  /// it is where the two fluxes cross (Diehl 1996).
  [[nodiscard]] double bottleneck(const Numbers& from, const Numbers& to, double place, double turn) const {
    // Infinite where that extremum has vanished.
    const auto height = [&](double weight) {
      Numbers coefficients = from;
      for (std::size_t k = 0; k < from.size(); ++k) coefficients[k] = std::lerp(from[k], to[k], weight);
      const FluxBranches found = branches(coefficients, place);
      std::pair nearest(infinity, infinity);
      for (int k = 0; k < found.count(); ++k) {
        if (found.slope_of(k) == turn)
          nearest = std::min(nearest, {std::abs(found.extrema[k] - place), turn * found.values[k]});
      }
      return nearest.second;
    };
    constexpr std::array weights{0.0, 1e-3, 0.25, 0.5, 0.75, 0.999, 1.0};
    std::array<double, weights.size()> heights{};
    std::ranges::transform(weights, heights.begin(), height);
    const std::size_t best = std::ranges::min_element(heights) - heights.begin();
    if (best == 0 || best + 1 == weights.size()) return turn * heights.at(best);
    const auto depth = [&](double weight) { return -height(weight); };
    return turn * height(find_peak(depth, weights.at(best - 1), weights.at(best), weights.at(best + 1)));
  }

 private:
  [[nodiscard]] Numbers at(const SyntaxTree& tree, Numbers u, const Numbers& coefficients) const {
    return equation_.evaluate_in_material(tree, problem_.constants, std::move(u), coefficients);
  }

  const FluxEquation& equation_;
  const Problem& problem_;
  Numbers samples_;
};

/// The branch of `more` that the first branch of `fewer` stands for; -1 if none has its direction. `own` is a
/// value on the side of `more`.
int first_matching_branch(const FluxBranches& more, const FluxBranches& fewer, double own) {
  int best = -1;
  double least_distance = infinity;
  for (int branch = 0; branch + fewer.count() <= more.count(); ++branch) {
    if (more.slope_of(branch) != fewer.first_slope) continue;
    double distance = 0;
    for (int k = 0; k < fewer.count(); ++k) distance += std::abs(more.extrema[branch + k] - fewer.extrema[k]);
    if (fewer.count() == 0) {
      distance = std::max({branch > 0 ? more.extrema[branch - 1] - own : 0.0,
                           branch < more.count() ? own - more.extrema[branch] : 0.0, 0.0});
    }
    if (distance >= least_distance) continue;
    least_distance = distance;
    best = branch;
  }
  return best;
}

Interface match(const FluxSampler& sampler, const std::array<Numbers, 2>& materials,
                const std::array<double, 2>& states) {
  std::array sides{sampler.branches(materials[0], states[0]), sampler.branches(materials[1], states[1])};
  // A closed road, or a sealed layer, has every extremum of its neighbour at its own one flux.
  for (const int side : {0, 1}) {
    FluxBranches& flat = sides.at(side);
    if (flat.first_slope != 0) continue;
    flat.first_slope = sides.at(1 - side).first_slope;
    flat.extrema = sides.at(1 - side).extrema;
    flat.values.assign(flat.extrema.size(), flat.flat_value);
  }
  const int richer = sides[0].count() >= sides[1].count() ? 0 : 1;
  const FluxBranches& more = sides.at(richer);
  const FluxBranches& fewer = sides.at(1 - richer);
  const int offset = first_matching_branch(more, fewer, states.at(richer));
  Interface made{};
  if (offset < 0) return made;
  made.first_slope = more.first_slope;
  auto& of_more = richer == 0 ? made.left : made.right;
  auto& of_fewer = richer == 0 ? made.right : made.left;
  for (int k = 0; k < Interface::most_extrema; ++k) {
    const double turn = more.slope_of(k);  // 1 at a maximum.
    const bool is_shared = k >= offset && k < offset + fewer.count();
    of_more[k] = k < more.count() ? more.extrema[k] : infinity;
    of_fewer[k] = is_shared ? fewer.extrema[k - offset] : (k < offset ? -infinity : infinity);
    double least = is_shared ? turn * fewer.values[k - offset] : infinity;
    if (k < more.count()) {
      const double on_path =
          sampler.bottleneck(materials.at(richer), materials.at(1 - richer), more.extrema[k], turn);
      least = std::min({least, turn * more.values[k], turn * on_path});
    }
    made.bottlenecks[k] = turn * least;
  }
  return made;
}

}  // namespace

std::vector<Interface> scalar_interfaces(const Problem& problem, const Physics& physics) {
  const auto* equation = dynamic_cast<const FluxEquation*>(problem.equation);
  if (equation == nullptr || physics.jumps.empty() || physics.terms->conserved.size() != 1) return {};
  const FluxSampler sampler(*equation, problem);
  std::map<std::array<Numbers, 2>, Interface> known;  // Layers repeat.
  std::vector<Interface> all;
  for (const int left : physics.jumps) {
    const int right = (left + 1) % problem.extent.points;
    const std::array materials{problem.coefficients_at(left), problem.coefficients_at(right)};
    const auto [entry, is_new] = known.try_emplace(materials);
    if (is_new) entry->second = match(sampler, materials, {problem.initial[left], problem.initial[right]});
    all.push_back(entry->second);
  }
  return all;
}

}  // namespace shocksweep
