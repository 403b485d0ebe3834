#include "analysis/growth.hpp"

#include <algorithm>

#include "model/case/stencil_run.hpp"
#include "model/physics/breakpoints.hpp"
#include "model/physics/physics.hpp"
#include "shocksweep/equations/linear_system.hpp"

namespace shocksweep {
namespace {

/// Passes on each state of the data, as a function of the variable: those at the points and the boundaries.
template <class Take>
void for_each_state(const Problem& problem, const Take& take) {
  const std::size_t points = problem.x.size();
  for (std::size_t j = 0; j < points; ++j) take([&](int k) { return problem.initial[k * points + j]; });
  for (const int side : {0, 1}) take([&](int k) { return problem.ends[2 * k + side]; });
}

/// Bit k: a wall of this problem negates variable k.
unsigned negated_at_walls(const Extent& extent) {
  return extent.left == Boundary::wall || extent.right == Boundary::wall ? extent.reflected : 0;
}

void add_initial_data(const Case& job, GrowthBound& bound) {
  const Problem& problem = *job.problem;
  for (int k = 0; k < std::ssize(problem.variables); ++k) {
    Range range;
    if (job.kernel.layout.scalar) {
      const GridReduction<double> known = job.initial_reduction();
      range = {known.low, known.high};
    } else {
      for_each_state(problem, [&](const auto& state) { range.add(state(k)); });
    }
    if ((negated_at_walls(problem.extent) >> k & 1) != 0) range.add(0);  // A wall brings it to rest.
    bound.ranges[k] = range;
  }
}

/// Each characteristic variable of u_t + A u_x = 0 stays in the range of its data, and of their mirror image
/// in a wall. A variable is a sum of multiples of those.
void add_characteristic_ranges(const Problem& problem, GrowthBound& bound) {
  using System = LinearSystem<double>;
  const System::Waves waves{System(problem.constants.data())};
  const int variables = static_cast<int>(problem.variables.size());
  std::array<Range, System::variable_count> strengths;
  for (const unsigned negated : {0U, negated_at_walls(problem.extent)}) {
    for_each_state(problem, [&](const auto& state) {
      System::State u{};
      for (int k = 0; k < variables; ++k) u[k] = (negated >> k & 1) != 0 ? -state(k) : state(k);
      const System::State parts = waves.strengths(u);
      for (int family = 0; family < System::variable_count; ++family) strengths.at(family).add(parts[family]);
    });
  }
  std::fill_n(bound.ranges, variables, Range{0, 0});
  for (int family = 0; family < System::variable_count; ++family) {
    System::State unit{};
    unit[family] = 1;
    const System::State direction = waves.sum(unit);
    for (int k = 0; k < variables; ++k) {
      const auto [low, high] =
          std::minmax({direction[k] * strengths.at(family).low, direction[k] * strengths.at(family).high});
      bound.ranges[k] = {bound.ranges[k].low + low, bound.ranges[k].high + high};
    }
  }
}

/// In a fluid that is nearly uniform, the waves are nearly linear, and change no variable by much more than
/// their relative amplitude. That is on the scales of acoustics: rho, c, rho c^2, and for a magnetic field
/// those of its pressure and of an Alfven wave. False if the data are too strong for this.
bool add_weak_waves(const Problem& problem, double least_amplitude, GrowthBound& bound) {
  const std::span ranges(bound.ranges, problem.variables.size());
  const int pressure = index_of(problem.variables, "p");
  const double density = ranges[0].low;
  // The bulk modulus rho c^2: gamma p for a gas, and g h^2 for water.
  const double modulus = problem.parameters[0] * (pressure < 0 ? density * density : ranges[pressure].low);
  if (!(density > 0 && modulus > 0)) return false;
  std::array<double, max_variables> scales{};
  double amplitude = least_amplitude;
  for (int k = 0; k < std::ssize(ranges); ++k) {
    const double size = std::max(ranges[k].high, -ranges[k].low);
    const bool is_magnetic = pressure >= 0 && k > pressure;
    double& scale = scales.at(k) = k == 0 ? density : std::sqrt(modulus / density);
    if (k == pressure) scale = modulus;
    if (is_magnetic) scale = size + std::sqrt(modulus);
    amplitude = std::max(amplitude, ranges[k].size() * (is_magnetic ? scale / modulus : 1 / scale));
    // Rounding in the kinetic and magnetic energy goes into the pressure.
    if (k != 0 && k != pressure)
      amplitude = std::max(amplitude, least_amplitude * size * size * (is_magnetic ? 1 : density) / modulus);
  }
  if (amplitude > 1) return false;
  for (std::size_t k = 0; k < ranges.size(); ++k)
    ranges[k] = {ranges[k].low - amplitude * scales.at(k), ranges[k].high + amplitude * scales.at(k)};
  return true;
}

/// The Riemann invariants of shallow water bound an invariant region (Hoff 1985): u + 2c never passes its
/// greatest value, nor u - 2c its least. False if the bed may run dry, where a velocity means nothing.
bool add_riemann_invariants(const Problem& problem, GrowthBound& bound) {
  const double gravity = problem.parameters[0];
  Range& depth = bound.ranges[0];
  Range& velocity = bound.ranges[1];
  if (!(depth.low > 1e-3 * depth.high) || velocity.size() > 2 * std::sqrt(gravity * depth.low)) return false;
  const double celerity = std::sqrt(gravity * depth.high);
  velocity = {velocity.low - 2 * celerity, velocity.high + 2 * celerity};
  depth = {0, velocity.size() * velocity.size() / (16 * gravity)};
  return true;
}

/// All terms have t among their inputs, whether or not they read it.
int input_of_time(const PhysicsTerms& terms) {
  return terms.first_input() + index_of(names_in(terms.inputs), "t");
}

/// Samples the values that an open boundary has imposed on its ghost cell, more finely than the steps did.
void add_end_values(const Problem& problem, int side, const Clock& clock, GrowthBound& bound) {
  const Physics& physics = *problem.physics;
  const PhysicsTerms& terms = *physics.terms;
  const EndTerms& end = terms.ends.at(side);
  if (end.named == 0 || end.is_conserved) return;
  std::vector<Input<double>> inputs =
      physics.kernel_inputs({}, side == 0 ? -1 : problem.extent.points, false);

  Numbers times{0};
  if (varies_in_time(terms, end.values)) {
    const std::int64_t intervals = std::clamp<std::int64_t>(4 * clock.steps, 256, 1 << 20);
    for (std::int64_t i = 1; i <= intervals; ++i)
      times.push_back(clock.t * static_cast<double>(i) / static_cast<double>(intervals));
    // Steps crowd into a brief pulse, which those times may all miss.
    for (const TimeWindow& window : schedule_of(problem, clock.t, 1.0 / 64, false).windows) {
      for (int i = 0; i <= 16; ++i)
        times.push_back(std::lerp(window.from, std::min(window.to, clock.t), i / 16.0));
    }
    inputs[input_of_time(terms)] = {times.data(), true};
  }
  const Numbers values = values_of(end.values, inputs, times.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t k = i / times.size();
    if ((end.named >> k & 1) != 0 && std::isfinite(values[i])) bound.ranges[k].add(values[i]);
  }
}

/// The symbol of one time level at xi = 0, in one entry of its matrices.
double sum_of_weights(const Terms& level, int entry) {
  double sum = 0;
  for (const Term& term : level) sum += term.weight[entry];
  return sum;
}

/// A stencil is its own equation, which may have a source, or be of second order in time.
void add_stencil(const Case& job, const Clock& clock, GrowthBound& bound) {
  constexpr double rounding = 1e-12;
  const Stencil& stencil = *job.stencil->stencil;
  const Coefficients levels = stencil.at(job.stencil->values);
  const auto gain = [&](int entry) {
    return sum_of_weights(levels.current, entry) + sum_of_weights(levels.previous, entry) -
           sum_of_weights(levels.next, entry);
  };
  Range increments;
  const Numbers second = stencil.three_levels() ? second_level(job) : Numbers();
  for (std::size_t i = 0; i < second.size(); ++i) {
    bound.ranges[i / job.problem->x.size()].add(second[i]);
    increments.add(second[i] - job.problem->initial[i]);
  }
  if (levels.variables > 1) {
    bound.has_maximum_principle = stencil.transports() && !stencil.three_levels();
    for (int entry = 0; entry < levels.variables * levels.variables; ++entry)
      bound.has_maximum_principle = bound.has_maximum_principle && std::abs(gain(entry)) < rounding;
    return;
  }
  Range& range = bound.ranges[0];
  const auto steps = static_cast<double>(clock.steps);
  const double next = sum_of_weights(levels.next, 0);
  if (std::abs(sum_of_weights(levels.previous, 0) / next + 1) < rounding) {
    // Of second order in time: by d'Alembert's formula, the first step's increment can be repeated in each
    // step.
    range = merge(range, {range.low + steps * increments.low, range.high + steps * increments.high});
    bound.has_maximum_principle = std::abs(gain(0) / next) < rounding;
  } else if (const double rate = gain(0) / next; std::abs(rate) >= rounding) {
    // A linear source: data decay to 0, or grow. A constant that grows by g in a step has
    // next g = current + previous/g, so g is at most 1 + rate unless `previous` is negative.
    const double growth = std::exp(std::clamp(rate * steps, 0.0, 100.0));
    range = {growth * std::min(range.low, 0.0), growth * std::max(range.high, 0.0)};
    bound.has_maximum_principle = rate < 0 || sum_of_weights(levels.previous, 0) / next >= 0;
  }
}

GrowthBound make_growth_bound(const Case& job, const Clock& clock) {
  const Problem& problem = *job.problem;
  GrowthBound bound;
  const bool is_scalar = job.kernel.layout.scalar;
  if (problem.entry().description.variables.empty() && !problem.physics) {
    add_characteristic_ranges(problem, bound);
  } else {
    add_initial_data(job, bound);
    // A flux that reads a coefficient is not scalar to its kernel, and has no such principle.
    bound.has_maximum_principle =
        is_scalar && (!problem.physics || problem.physics->definition().source.empty());
  }
  if (problem.physics) {
    for (const int side : {0, 1}) add_end_values(problem, side, clock, bound);
  }
  if (job.stencil) add_stencil(job, clock, bound);
  // Rounding alone moves constant data.
  const double rounding = job.kernel.precision == Precision::float64 ? 1e-9 : 1e-4;
  bound.width = 0;
  if (const EquationTraits& traits = problem.entry().traits; !problem.physics && traits.is_fluid) {
    bound.has_maximum_principle = add_weak_waves(problem, rounding, bound) ||
                                  (traits.is_shallow_water && add_riemann_invariants(problem, bound));
    if (bound.has_maximum_principle) return bound;  // Each variable has a width in its own units.
  }
  for (const Range& range : std::span(bound.ranges, problem.variables.size()))
    bound.width = std::max({bound.width, range.size(), rounding * std::max(range.high, -range.low)});
  return bound;
}

}  // namespace

bool varies_in_time(const PhysicsTerms& terms, const SyntaxTree& tree) {
  return std::ranges::any_of(tree.nodes, [time = input_of_time(terms)](const Node& node) {
    return node.operation == Operation::input && node.input() == time;
  });
}

const GrowthBound& GrowthBounds::of(const Case& job, const Clock& clock) {
  static const GrowthBound unbounded;
  if (job.sets_growth_limit || clock.status != Status::ok) return unbounded;
  const bool is_shared = !job.stencil && !job.problem->physics;
  if (!is_shared || job.problem != problem_ || job.kernel.precision != precision_) {
    bound_ = make_growth_bound(job, clock);
    problem_ = is_shared ? job.problem : nullptr;
    precision_ = job.kernel.precision;
  }
  // A bare fluid with strong data is spared the analysis: a blow-up soon makes its density or pressure
  // negative.
  if ((!bound_.has_maximum_principle || !job.kernel.layout.scalar) && !job.stencil &&
      (job.problem->physics || !job.problem->entry().traits.is_fluid)) {
    bound_.is_linearly_unstable =
        clock.max_courant > 0 && (limits_.grows(job, clock.max_courant) || limits_.has_unstable_theta(job));
  }
  return bound_;
}

}  // namespace shocksweep
