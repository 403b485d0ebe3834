#include "analysis/linear_limits.hpp"

#include <fmt/core.h>

#include "analysis/internal_boundary.hpp"
#include "analysis/von_neumann.hpp"

#include "model/case/stencil_run.hpp"
#include "model/exact/linear_waves.hpp"
#include "shocksweep/schemes/hybrid.hpp"

namespace shocksweep {
namespace {

/// Rounding lifts a Courant number of 1 a little above it.
constexpr double below_one = 1 - 1e-9;

/// Infinite if none is known.
double courant_limit(const Case& job) {
  if (const double declared = declared_limit(job); !std::isnan(declared)) return declared;
  const auto scheme_at = linear_scheme(job, 1);
  return scheme_at ? largest_stable(scheme_at) : infinity;
}

double initial_courant(const Case& job) {
  return job.settings.lambda > 0 ? job.settings.lambda * job.initial_speed() : job.settings.cfl;
}

std::string limit_text(const std::string& number, double value, double limit) {
  if (limit == 0) return fmt::format("the scheme is above its linear stability limit at any {}", number);
  return fmt::format("the {} {:.6g} is above the scheme's linear stability limit, {:.6g}", number, value,
                     limit);
}

double stencil_limit(const StencilRun& run) {
  const std::string& name = run.stencil->limit_on();
  NamedNumbers values = run.values;
  return largest_stable([&](double size) {
    values[name] = std::copysign(size, run.values.at(name));
    return run.stencil->at(values);
  });
}

/// The Courant numbers that a switched point meets: exactly those of a linear problem on a
/// trajectory, and otherwise, as a shock has all speeds, a spread up to the largest.
Numbers courant_numbers_at_switch(const Case& job) {
  const Problem& problem = *job.problem;
  const double largest = initial_courant(job);
  Numbers numbers;
  if (problem.linear() && job.kernel.layout.options.rule == SwitchRule::trajectory) {
    for (const LinearWave& wave : linear_waves(problem.parameters))
      numbers.push_back(wave.speed * largest / job.initial_speed());
  } else {
    const double top = std::min(std::ceil(100 * largest * below_one) / 100, 0.99);
    for (const double share : {0.01, 0.25, 0.5, 0.75, 1.0})
      numbers.insert(numbers.end(), {share * top, -share * top});
  }
  std::erase_if(numbers, [](double c) { return !(std::abs(c) > 1e-6 && std::abs(c) < below_one); });
  return numbers;
}

}  // namespace

bool LinearLimits::fails_von_neumann(const Case& job, double courant) {
  const auto scheme_at = [&](double c) { return linear_step(job, c).value_or(Coefficients::from({{0, 1}})); };
  return scan_spectrum(Amplification(scheme_at(courant))).grows ||
         (job.kernel.layout.options.stages > 1 && grows_below_rounding(scheme_at, courant));
}

/// Whether the scheme is stable at the multiples of 1/64 on both sides of `courant`. Many cases share those
/// two tests.
bool LinearLimits::is_bracketed_by_stable(const Case& job, double courant) {
  constexpr double divisions = 64;
  const double below = std::floor(courant * divisions) / divisions;
  const double theta = job.settings.parameters[hybrid_theta];
  // A convex combination of two steps that amplify no wave amplifies none.
  const bool is_convex_blend = job.counts_switch && parameters_act_everywhere(job) &&
                               job.kernel.layout.options.stages == 1 && theta > 0 && theta < 1;
  LinearModel model = model_of(job);
  if (is_convex_blend) model.parameters[hybrid_theta] = 0.5;  // It stands for all such blends.
  constexpr double beyond_any_limit = 1e3;                    // Far past it, the coefficients overflow.
  if (!(below > 0 && below < beyond_any_limit)) return false;
  return *brackets_.get({model, below}, [&] {
    Case other = job;
    return std::ranges::none_of(is_convex_blend ? Numbers{0, 1} : Numbers{theta}, [&](double weight) {
      other.settings.parameters[hybrid_theta] = weight;
      return fails_von_neumann(other, below) || fails_von_neumann(other, below + 1 / divisions);
    });
  });
}

bool LinearLimits::grows(const Case& job, double courant) {
  if (courant > 1e6) return true;  // Its coefficients could overflow.
  courant *= below_one;
  if (const double declared = declared_limit(job); !std::isnan(declared)) return courant > declared;
  if (is_bracketed_by_stable(job, courant)) return false;
  const LinearModel model = model_of(job);
  // Finding a limit costs as much as a hundred tests. It pays only when no parameter is being swept, and when
  // the cases are cheap.
  if (model.parameters == LinearModel().parameters && job.kernel.layout.options.stages == 1)
    return courant > *limits_.get(model, [&] { return courant_limit(job); });
  const double rounded = std::floor(courant * 1e9) / 1e9;
  return *verdicts_.get({model, rounded}, [&] { return fails_von_neumann(job, rounded); });
}

std::string LinearLimits::courant_problem(const Case& job) {
  if (job.stencil) {
    if (!ran_above_limit(job)) return "";  // A stencil's step is fixed.
    const std::string& name = job.stencil->stencil->limit_on();
    return limit_text(name == "c" ? "Courant number" : "diffusion number",
                      std::abs(job.stencil->values.at(name)), stencil_limit(*job.stencil));
  }
  const double courant = initial_courant(job);
  if (job.initial_speed() == 0 || !grows(job, courant)) return "";
  return limit_text("Courant number", courant, courant_limit(job));
}

bool LinearLimits::grows_at_any_step(const Case& job) {
  constexpr double short_step = 1.0 / 32;
  if (!job.stencil) return grows(job, short_step);
  return stencil_limit(*job.stencil) == 0;
}

bool LinearLimits::starts_above_limit(const Case& job, double speed_up) {
  if (job.stencil) return ran_above_limit(job);
  if (job.settings.lambda == 0) return job.outcome.figures.max_courant > 0 && grows(job, job.settings.cfl);
  const double courant = speed_up * initial_courant(job);
  return courant > 0 && grows(job, courant);
}

bool LinearLimits::ran_above_limit(const Case& job) {
  if (job.stencil) return scan_spectrum(Amplification(job.stencil->stencil->at(job.stencil->values))).grows;
  const double courant = job.outcome.figures.max_courant;
  return courant > 0 && grows(job, courant);
}

std::pair<double, double> LinearLimits::theta_interval(const std::string& partner, double courant,
                                                       int delta) {
  return *intervals_.get({partner, courant, delta}, [&] {
    const Weights basic = Stencil::find("lax-wendroff").at({{"c", courant}}).weights();
    // Both forms have the same modes (Goldberg & Abarbanel 1974, chapter 4).
    const InternalBoundary boundary(basic, partner_perturbation(partner, true, basic, courant), delta);
    return std::pair(boundary.theta_min(), boundary.theta_max());
  });
}

/// Whether a threshold can turn on a whole stretch that is unstable; the growth there then turns on more.
bool LinearLimits::blend_grows(const Case& job) {
  if (job.kernel.layout.options.rule != SwitchRule::threshold) return false;
  const auto grows_with = [&](double theta) {
    return *blends_.get({model_of(job), theta}, [&] {
      Case other = job;
      other.settings.parameters[hybrid_theta] = theta;
      return scan_spectrum(Amplification(blended_step(other, 0.5))).grows;
    });
  };
  // Many cases share the tests at the round values on either side.
  constexpr double divisions = 256;
  const double theta = job.settings.parameters[hybrid_theta];
  const bool below = grows_with(std::floor(theta * divisions) / divisions);
  return below == grows_with(std::ceil(theta * divisions) / divisions) ? below : grows_with(theta);
}

/// The open interval in which all the switched points of a case are stable, as far as the theory goes.
std::pair<double, double> LinearLimits::theta_interval(const Case& job) {
  std::pair<double, double> joint(-infinity, infinity);
  if (!job.kernel.scheme->description.integrator.empty()) return joint;  // The theory has no stages.
  const bool on_trajectory = job.kernel.layout.options.rule == SwitchRule::trajectory;
  if (on_trajectory && std::abs(job.settings.delta) > 2) return joint;  // It outruns the widest partner.
  const Numbers courants = courant_numbers_at_switch(job);
  // A shock moves at most a cell a step; with both signs of c, delta -1 mirrors +1.
  const std::vector<int> deltas = on_trajectory ? std::vector{job.settings.delta} : std::vector{0, 1};
  return *joint_intervals_.get({&partner_name(job), courants, deltas}, [&] {
    for (const double courant : courants) {
      for (const int delta : deltas) {
        const auto [from, to] = theta_interval(partner_name(job), courant, delta);
        joint = {std::max(joint.first, from), std::min(joint.second, to)};
      }
    }
    return joint;
  });
}

bool LinearLimits::has_unstable_theta(const Case& job) {
  const double theta = job.settings.parameters[hybrid_theta];
  // The paper proves [0, 1] safe for every partner, which spares most sweeps the analysis.
  if (!job.counts_switch || parameters_act_everywhere(job) || (theta >= 0 && theta <= 1)) return false;
  if (blend_grows(job)) return true;
  const auto [low, high] = theta_interval(job);
  return !(theta > low && theta < high);
}

std::string LinearLimits::theta_problem(const Case& job) {
  if (!has_unstable_theta(job)) return "";
  const double theta = job.settings.parameters[hybrid_theta];
  if (blend_grows(job)) {
    return fmt::format(
        "theta {:.6g} is linearly unstable wherever the switch turns on many neighbouring points", theta);
  }
  const auto [low, high] = theta_interval(job);
  return fmt::format(
      "theta {:.6g} is outside the linearly stable interval of the switched points, ({:.4g}, {:.4g})", theta,
      low, high);
}

}  // namespace shocksweep
