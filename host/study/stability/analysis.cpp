#include "study/stability/analysis.hpp"

#include <algorithm>
#include <numbers>

#include "analysis/von_neumann.hpp"

namespace shocksweep {
namespace {

double flag(bool value) { return value ? 1 : 0; }

void put_verdict(NamedNumbers& figures, Verdict verdict) {
  figures["stable"] = flag(verdict == Verdict::stable);
  figures["verdict"] = static_cast<double>(verdict);
}

/// A one-sided scheme may be stable for one sign of the speed only, so the case's sign counts.
std::vector<double> signed_speeds(const StabilityCase& job) {
  std::vector<double> speeds = job.speeds;
  for (double& speed : speeds) speed *= job.courant < 0 ? -1 : 1;
  return speeds;
}

void judge_courant(const StabilityCase& job, StabilityResult& result) {
  double radius = 0;
  Verdict verdict = Verdict::stable;
  for (const double speed : job.speeds) {
    const auto scheme_at = [&](double c) { return job.stencil->at(job.values_at(c)); };
    const Amplification g(scheme_at(job.courant * speed));
    const Spectrum spectrum = scan_spectrum(g);
    radius = std::max(radius, spectrum.radius);
    if (spectrum.grows || grows_below_rounding(scheme_at, job.courant * speed)) verdict = Verdict::unstable;
    if (verdict == Verdict::stable && !powers_stay_bounded(g)) verdict = Verdict::marginal;
  }
  result.figures["spectral_radius"] = radius;
  put_verdict(result.figures, verdict);
}

void add_curves(const StabilityCase& job, StabilityResult& result) {
  const auto errors = wave_errors(job, job.courant, std::numbers::pi, job.wave_numbers);
  const auto add = [&](const char* name, double WaveErrors::* member) {
    CaseArray& array = result.arrays.emplace_back(CaseArray{"curves", name, {}});
    for (const WaveErrors& error : errors) array.values.push_back(error.*member);
  };
  add("wave_number", &WaveErrors::xi);
  add("spectral_radius", &WaveErrors::spectral_radius);
  add("amplitude_error", &WaveErrors::amplitude_error);
  add("phase_error", &WaveErrors::phase_error);
  if (!job.scheme) return;
  add("modified_wave_number", &WaveErrors::modified_wave_number);
  add("damping", &WaveErrors::damping);
}

Perturbation perturbation_of(const StabilityCase& job, const Weights& basic, double c) {
  if (job.rows.empty()) return partner_perturbation(job.partner, job.pointwise, basic, c);
  Perturbation perturbation;
  for (const auto& [row, stencil] : job.rows) {
    perturbation[row] = add_weights(stencil->at(job.values_at(c)).weights(), -1, basic);
  }
  return perturbation;
}

/// The theory needs a basic scheme that passes von Neumann's test and is not a pure shift.
std::optional<StabilityResult> refuse_basic(const Weights& basic) {
  const Amplification g(Coefficients::from(basic));
  StabilityResult result;
  if (const Spectrum spectrum = scan_spectrum(g); spectrum.grows) {
    result.figures = {{"status", static_cast<double>(AnalysisStatus::von_neumann_unstable)},
                      {"spectral_radius", spectrum.radius}};
    put_verdict(result.figures, Verdict::unstable);
  } else if (std::ranges::count_if(
                 basic, [&](const auto& term) { return std::abs(term.second) > g.rounding_error(); }) <= 1 &&
             spectrum.radius == 1) {
    result.figures = {{"status", static_cast<double>(AnalysisStatus::not_dissipative)}};
    put_verdict(result.figures, Verdict::marginal);
  } else {
    return std::nullopt;
  }
  result.figures.insert(
      {{"theta_min", 0}, {"theta_max", 0}});  // An empty interval: null would mean unbounded.
  return result;
}

void put_modes(std::vector<Complex> modes, StabilityResult& result) {
  std::ranges::stable_sort(modes, std::greater(), [](Complex z) { return std::abs(z); });
  result.figures["unstable_modes"] = static_cast<double>(modes.size());
  if (!modes.empty()) result.figures["spectral_radius"] = std::abs(modes.front());
  result.arrays = {{"modes", "real", {}}, {"modes", "imag", {}}};
  for (const Complex z : modes) {
    result.arrays[0].values.push_back(z.real());
    result.arrays[1].values.push_back(z.imag());
  }
}

}  // namespace

NamedNumbers StabilityAnalysis::describe_scheme(const StabilityCase& job) {
  if (job.stencil == nullptr)
    return {{"status", 0}, {"linearised", 0}, {"max_courant", declared_limit(*job.scheme)}};
  const Stencil& stencil = *job.stencil;
  const std::vector<double> speeds = signed_speeds(job);
  // The stencil of a scheme of `run` is made anew for each case, so its model stands for it.
  const LinearModel model = job.scheme ? model_of(*job.scheme) : LinearModel();
  return *schemes_.get({job.scheme ? nullptr : &stencil, model, job.parameters, speeds}, [&] {
    double limit = infinity;
    for (const double speed : speeds) {
      if (speed == 0) continue;
      const auto scheme_at = [&](double c) { return stencil.at(job.values_at(std::copysign(c, speed))); };
      limit = std::min(limit, largest_stable(scheme_at) / std::abs(speed));
    }
    NamedNumbers figures{{"status", 0}, {"linearised", 1}, {"max_courant", limit}};
    if (limit > 0 && limit < infinity) {
      figures["bounded_at_limit"] = flag(std::ranges::all_of(speeds, [&](double speed) {
        return powers_stay_bounded(Amplification(stencil.at(job.values_at(limit * speed))));
      }));
    }
    // Orders are read inside the limit, away from the round numbers at which an error term may vanish.
    const double typical = 0.6137 * (limit > 0 ? std::min(limit, 1.0) : 1);
    const NamedNumbers values = job.values_at(job.courant < 0 ? -typical : typical);
    figures["order"] = order_of_accuracy(stencil, values);
    if (limit > 0) {
      figures["dissipation_order"] = order_of_dissipation(stencil, values);
      figures["damps_all_waves"] = flag(damps_all_waves(Amplification(stencil.at(values))));
    }
    return figures;
  });
}

StabilityResult StabilityAnalysis::analyse(const StabilityCase& job) {
  if (job.internal_boundary) return analyse_internal_boundary(job);
  StabilityResult result{describe_scheme(job), {}};
  if (std::isnan(job.courant)) return result;
  if (job.stencil != nullptr) judge_courant(job, result);
  if (!std::isnan(job.wave_number)) {
    const WaveErrors errors = wave_errors(job, job.courant, job.wave_number, 1)[0];
    result.figures.insert({{"amplitude_error", errors.amplitude_error}, {"phase_error", errors.phase_error}});
  }
  if (job.wave_numbers > 0) add_curves(job, result);
  return result;
}

StabilityResult StabilityAnalysis::analyse_internal_boundary(const StabilityCase& job) {
  std::vector<Weights> basics;
  std::optional<StabilityResult> refusal;
  for (const double speed : job.speeds) {
    basics.push_back(job.stencil->at(job.values_at(job.courant * speed)).weights());
    const auto refused = refuse_basic(basics.back());
    if (refused && (!refusal || refused->figures.at("verdict") > refusal->figures.at("verdict")))
      refusal = refused;
  }
  if (refusal) return *refusal;

  StabilityResult result{{{"status", 0}, {"theta_min", -infinity}, {"theta_max", infinity}}, {}};
  InternalBoundary::Modes all{Verdict::stable, {}};
  for (std::size_t i = 0; i < basics.size(); ++i) {
    const Perturbation perturbation = perturbation_of(job, basics[i], job.courant * job.speeds[i]);
    const auto boundary = boundaries_.get({basics[i], perturbation, job.delta}, [&] {
      return InternalBoundary(basics[i], perturbation, job.delta);
    });
    result.figures["theta_min"] = std::max(result.figures["theta_min"], boundary->theta_min());
    result.figures["theta_max"] = std::min(result.figures["theta_max"], boundary->theta_max());
    if (std::isnan(job.theta)) continue;
    const InternalBoundary::Modes modes = boundary->modes(job.theta);
    all.verdict = std::max(all.verdict, modes.verdict);
    extend(all.unstable, modes.unstable);
  }
  if (std::isnan(job.theta)) return result;
  put_verdict(result.figures, all.verdict);
  put_modes(all.unstable, result);
  return result;
}

}  // namespace shocksweep
