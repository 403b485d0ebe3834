#include "model/flux/system_checks.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "base/util/matrix.hpp"
#include "model/flux/flux_equation.hpp"
#include "shocksweep/core/shock.hpp"

namespace shocksweep {
namespace {

/// Different primitive states, each with a place where it is found: evenly spread, and the extremes.
std::map<Numbers, double> sample_states(const Problem& problem, std::size_t most_states) {
  const std::size_t points = problem.x.size();
  const int count = problem.entry().variable_count;
  std::vector<std::size_t> places;
  for (std::size_t j = 0; j < points; j += points / most_states + 1) places.push_back(j);
  for (int k = 0; k < count; ++k) {
    const auto values = problem.initial_values(k);
    const auto [least, greatest] = std::ranges::minmax_element(values);
    places.insert(places.end(), {static_cast<std::size_t>(least - values.begin()),
                                 static_cast<std::size_t>(greatest - values.begin())});
  }
  std::map<Numbers, double> states;
  Numbers w(count);
  for (const std::size_t j : places) {
    for (int k = 0; k < count; ++k) w[k] = problem.initial_values(k)[j];
    states.try_emplace(w, problem.x[j]);
  }
  for (const int side : {0, 1}) {
    for (int k = 0; k < count; ++k) w[k] = problem.ends[2 * k + side];
    states.try_emplace(w, side == 0 ? problem.grid.x_min : problem.grid.x_max);
  }
  return states;
}

class StateCheck {
 public:
  StateCheck(const FluxEquation& equation, const Problem& problem, const Numbers& w, std::string where)
      : equation_(equation), problem_(problem), w_(w), u_(w), where_(std::move(where)) {
    equation.make_conserved(problem.constants, u_);
  }

  /// A nonphysical state is not refused: it ends its cases with a status, which says more.
  [[nodiscard]] bool is_physical() const { return !(at(equation_.formulas().least_positive, w_)[0] < 0); }

  [[nodiscard]] double value(int variable) const { return w_[variable]; }

  /// The mean of the Riemann fan between the two over x/t in [-2 s, 2 s], for a bound s on its speeds:
  ///   (u_L + u_R - (f_R - f_L)/(2 s))/2.
  [[nodiscard]] StateCheck riemann_average(const StateCheck& right) const {
    const Range speeds = merge(given_speeds(), right.given_speeds());
    const double lambda = reciprocal_or_zero(2 * std::max(speeds.high, -speeds.low));
    const Numbers left_flux = at(equation_.formulas().flux, u_);
    const Numbers right_flux = at(equation_.formulas().flux, right.u_);
    Numbers u(u_.size());
    for (std::size_t k = 0; k < u.size(); ++k)
      u[k] = 0.5 * (u_[k] + right.u_[k] - lambda * (right_flux[k] - left_flux[k]));
    return {equation_, problem_, at(equation_.formulas().primitive, u), "a state that the data may lead to"};
  }

  /// Throws InputError if the given speeds do not enclose the eigenvalues. Returns a comparison if they are
  /// much too fast.
  [[nodiscard]] std::string check_speeds() const {
    const std::vector<Complex> speeds = jacobian_eigenvalues();
    Range actual;
    double scale = 0;
    for (const Complex& speed : speeds) {
      actual.add(speed.real());
      scale = std::max(scale, std::abs(speed));
    }
    // Rounding splits a multiple eigenvalue by about its square or cube root.
    const double tolerance = 1e-4 * scale;
    for (const Complex& speed : speeds) {
      if (std::abs(speed.imag()) > tolerance)
        reject("\"flux\" is not hyperbolic at {}: its Jacobian has the eigenvalue {:.6g} + {:.6g}i", place(),
               speed.real(), std::abs(speed.imag()));
    }
    const Range given = given_speeds();
    const auto comparison = [&] {
      return fmt::format(
          "\"speeds\" give [{:.6g}, {:.6g}] at {}, but the Jacobian's eigenvalues span [{:.6g}, {:.6g}]",
          given.low, given.high, place(), actual.low, actual.high);
    };
    if (given.low > actual.low + tolerance || given.high < actual.high - tolerance)
      reject("{}; they must enclose those", comparison());
    return scale > 0 && std::max(given.high, -given.low) > 1.1 * scale ? comparison() : "";
  }

  [[nodiscard]] std::string place() const {
    Names values;
    for (std::size_t k = 0; k < w_.size(); ++k)
      values.push_back(fmt::format("{} {:.6g}", problem_.fields[k], w_[k]));
    return fmt::format("{} ({})", where_, join(values));
  }

  [[nodiscard]] Range given_speeds() const {
    const Numbers speeds = at(equation_.formulas().outer_speeds, w_);
    for (const int k : {0, 1}) {
      if (!std::isfinite(speeds[k]))
        reject("\"speeds.{}\" is not a finite number at {}", k == 0 ? "slowest" : "fastest", place());
    }
    return {speeds[0], speeds[1]};
  }

  [[nodiscard]] std::vector<Complex> jacobian_eigenvalues() const {
    const int count = equation_.variable_count - equation_.coefficient_count;
    const Numbers flux = at(equation_.formulas().flux, u_);
    ComplexMatrix jacobian(count, count);
    for (int column = 0; column < count; ++column) {
      Numbers change(u_.size());
      change[column] = 1;
      const Numbers product = equation_.evaluate(equation_.formulas().jacobian_times,
                                                 problem_.constants.data(), u_, change.data());
      for (int row = 0; row < count; ++row) {
        if (!std::isfinite(flux[row]) || !std::isfinite(product[row])) {
          const EquationDescription& description = equation_.description;
          reject(
              "\"flux.{}\" or its slope is not a finite number at {}; if it divides by a depth or density of "
              "0, name that in \"positive\"",
              (description.conserved.empty() ? description.variables : description.conserved)[row], place());
        }
        jacobian(row, column) = product[row];
      }
    }
    return eigenvalues(jacobian);
  }

  /// A mirror maps solutions to solutions if f(R u) = -R f(u). A state at rest would hide most faults.
  [[nodiscard]] bool is_mirrored_by_walls() const {
    const GhostSource wall{0, 0, false, problem_.extent.reflected};
    Numbers u = u_;
    Numbers image = u_;
    for (int k = 0; k < std::ssize(u); ++k) {
      if (u[k] == 0) u[k] = 1e-3 * u_[0];
      image[k] = wall.mirror(k, u[k]);
    }
    const Numbers flux = at(equation_.formulas().flux, u);
    const Numbers mirrored = at(equation_.formulas().flux, image);
    for (int k = 0; k < std::ssize(u); ++k) {
      if (std::abs(mirrored[k] + wall.mirror(k, flux[k])) > 1e-9 * std::abs(flux[k])) return false;
    }
    return true;
  }

 private:
  [[nodiscard]] Numbers at(const SyntaxTree& tree, const Numbers& state) const {
    return equation_.evaluate(tree, problem_.constants.data(), state);
  }

  const FluxEquation& equation_;
  const Problem& problem_;
  Numbers w_, u_;
  std::string where_;
};

}  // namespace

std::map<std::string, std::string> check_own_system(const Problem& problem, std::size_t most_states) {
  const auto* equation = dynamic_cast<const FluxEquation*>(problem.equation);
  if (equation == nullptr || equation->variable_count == 1) return {};
  const bool has_wall = problem.extent.left == Boundary::wall || problem.extent.right == Boundary::wall;
  std::map<std::string, std::string> warnings;
  std::vector<StateCheck> states;
  for (const auto& [w, x] : sample_states(problem, most_states)) {
    const StateCheck state(*equation, problem, w, fmt::format("x = {:.6g}", x));
    if (!state.is_physical()) continue;
    states.push_back(state);
    if (const std::string excess = state.check_speeds(); !excess.empty())
      warnings.try_emplace("wide-speeds",
                           excess + "; that is safe, but shortens the steps and smears the waves");
    if (has_wall && !state.is_mirrored_by_walls())
      warnings.try_emplace("leaking-wall",
                           "the flux is not symmetric when \"wall_negates\" changes those signs, so the wall "
                           "is no mirror and may leak");
  }
  // Data at rest cannot show that the speeds leave out the velocity. The states that arise from them can.
  for (int k = 0; k < equation->variable_count && states.size() > 1; ++k) {
    const auto [low, high] =
        std::ranges::minmax_element(states, {}, [k](const StateCheck& state) { return state.value(k); });
    try {
      if (const StateCheck between = low->riemann_average(*high); between.is_physical())
        std::ignore = between.check_speeds();
    } catch (const InputError& error) {
      warnings.try_emplace("later-speeds", error.what());
    }
  }
  return warnings;
}

}  // namespace shocksweep
