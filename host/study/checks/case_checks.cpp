#include "study/checks/case_checks.hpp"

#include <fmt/core.h>

#include "model/flux/system_checks.hpp"
#include "model/physics/physics.hpp"
#include "study/checks/failure.hpp"
#include "study/checks/physics_checks.hpp"
#include "study/checks/setup_checks.hpp"

namespace shocksweep {
namespace {

// Topics that can come up both before and after a sweep.
constexpr const char* over_limit_topic = "over-limit";
constexpr const char* idle_switch_topic = "idle-switch";
constexpr const char* outlived_topic = "outlived-exact";
constexpr const char* missed_snapshot_topic = "missed-snapshot";
constexpr const char* near_reference_topic = "near-reference";
constexpr const char* failed_reference_topic = "failed-reference";

/// An error of this many times that of its reference may be off by a tenth.
constexpr double safe_error_ratio = 10;

template <class Describe>
void count_incident(Totals& totals, const std::string& topic, const Case& job, const Describe& describe) {
  Incident& incident = totals.incidents[topic];
  if (incident.count == 0) incident = {0, job.index, describe()};
  ++incident.count;
}

std::string cause_of_idle_switch(const Case& job) {
  if (std::string reason = unreachable_threshold(job, true); !reason.empty()) return reason;
  return fmt::format("no {} reached the threshold {:.6g}",
                     job.kernel.scheme->indicator ? "value of the indicator" : "jump",
                     job.settings.threshold);
}

std::string describe_missed(const MissedSnapshot& missed) {
  if (std::isnan(missed.time)) return "";
  return std::isnan(missed.holds)
             ? fmt::format("the snapshot at t = {:.6g} is NaN, as the short step to it failed", missed.time)
             : fmt::format(
                   "the snapshot at t = {:.6g} holds t = {:.6g}, as this stencil cannot shorten a step",
                   missed.time, missed.holds);
}

/// `basic` is what the sweep's hybrids are with the switch off.
Notice closing_notice(const std::string& topic, const Incident& incident, std::int64_t cases,
                      const std::string& basic) {
  using enum Notice::Kind;
  const std::string share = fmt::format("{} of {} cases", incident.count, cases);
  const std::string first = fmt::format("in case {}, {}", incident.first_case, incident.detail);
  if (topic == over_limit_topic)
    return {stability,
            fmt::format("{} ran above the linear stability limit of their scheme; the first is case {}",
                        share, incident.first_case)};
  if (topic == idle_switch_topic)
    return {setup, fmt::format("the switch never fired in {}, which ran as {}; {}", share, basic, first)};
  if (topic == outlived_topic)
    return {setup, fmt::format("{} outlived their exact solution; {}", share, first)};
  if (topic == missed_snapshot_topic)
    return {setup, fmt::format("{} have a snapshot that is not the solution at its time; {}", share, first)};
  if (topic == near_reference_topic)
    return {setup, fmt::format("{} have an error within {} times that of their reference, and so may be off "
                               "by a tenth or more; {}. Take a finer reference, or one with a better scheme",
                               share, safe_error_ratio, first)};
  if (topic == failed_reference_topic)
    return {setup, fmt::format("the run of \"reference\" failed for {}, so their errors are null; that of "
                               "case {} ended as {}. Give it another scheme, a lower \"cfl\" or \"fallback\"",
                               share, incident.first_case, incident.detail)};
  if (std::string text = physics_warning(topic, share, first); !text.empty()) return {setup, std::move(text)};
  return {failure, fmt::format("{} ended as {}; {}", share, split(topic, ' ')[0], first)};
}

}  // namespace

CaseChecks::CaseChecks(const Sweep& sweep)
    : sweep_(sweep),
      tunes_switch_(sweep.slot("threshold") >= 0 || sweep.slot("gradient") >= 0 || sweep.slot("theta") >= 0) {
  // A search is meant to try poor settings, and only those that it finds are judged.
  if (sweep.is_search()) told_ = {over_limit_topic, "theta", idle_switch_topic};
}

void CaseChecks::before(const Case& job, const CaseValues& values, std::vector<Notice>& notices) {
  const auto check = [&](std::string_view topic, Notice::Kind kind, const auto& find) {
    std::string text = told_.contains(topic) ? "" : find();
    if (text.empty()) return;
    told_.emplace(topic);
    if (sweep_.size() > 1 && kind != Notice::Kind::input)
      text += fmt::format(" (first seen with {})", values.describe());
    notices.push_back({kind, std::move(text)});
  };
  using enum Notice::Kind;
  const Problem& problem = *job.problem;
  if (job.counts_switch) {
    const std::string basic = "plain " + job.kernel.scheme->basic;
    basic_ = basic_.empty() || basic_ == basic ? basic : "their basic scheme";
  }
  const bool has_reference = job.has_fine_run || values.has(reference_file_);
  for (const auto& entry : problem.notices) {
    if (entry.first != "preset" || !has_reference)
      check(entry.first, entry.second.kind, [&] { return entry.second.text; });
  }
  const auto inspected = std::pair(job.problem, job.kernel.precision);
  const bool is_new = inspected != std::exchange(last_inspected_, inspected);
  if (is_new) {
    for (const auto& warning : check_own_system(problem, ++problems_inspected_ <= 8 ? 512 : 4))
      check(warning.first, setup, [&] { return warning.second; });
  }
  if (is_new && points_left_to_inspect_ > 0 && problem.extent.points <= 1 << 16) {
    points_left_to_inspect_ -= problem.extent.points;
    check("unseen", setup, [&] { return unseen_data(problem); });
    check("rounded-away", setup, [&] { return rounded_away(job); });
    check("mismatched-exact", setup, [&] { return has_reference ? "" : mismatched_exact(job); });
    check("thin-feature", setup, [&] { return problem.physics ? unresolved_medium(problem) : ""; });
    check("wave-below-rounding", setup, [&] { return problem.physics ? wave_below_rounding(job) : ""; });
  }
  check(over_limit_topic, stability, [&] { return limits_.courant_problem(job); });
  check("theta", stability, [&] { return limits_.theta_problem(job); });
  check(idle_switch_topic, setup, [&] {
    const std::string reason = job.settings.t_end > 0 ? unreachable_threshold(job, false) : "";
    return reason.empty()
               ? ""
               : reason + ", so the switch never fires and the hybrid is plain " + job.kernel.scheme->basic;
  });
  check(outlived_topic, setup, [&] { return outlived_exact(job, job.settings.t_end); });
  check(is_free_of_oscillations(job) ? "entropy-limiter" : "entropy-centred", setup,
        [&] { return entropy_risk(job); });
  check("inconsistent", setup, [&] { return inconsistent_flux(job); });
  check("idle-fallback", setup, [&] { return idle_fallback(job); });
  check("float32", setup, [&] { return beyond_float32(job); });
  check("stats_from", setup, [&] { return late_statistics(job); });
  if (!problem.physics) return;
  check("untreated-jump", setup, [&] { return untreated_jump(job); });
  check("unmatched-interface", setup, [&] { return unmatched_interface(job); });
}

/// On smooth data a switch is meant to stay off, so by default that alone is no cause for a warning.
bool CaseChecks::has_idle_switch(const Case& job) const {
  const Figures& figures = job.outcome.figures;
  if (!job.counts_switch || figures.switch_fired || figures.steps == 0) return false;
  return !std::isnan(figures.shock_location) || (tunes_switch_ && figures.total_variation > 0) ||
         !unreachable_threshold(job, true).empty();
}

CaseChecks::Finding CaseChecks::after(const Case& job, Totals& totals) const {
  const Figures& figures = job.outcome.figures;
  const bool failed = figures.status != Status::ok;
  const Cause cause = failed ? likely_cause(job, limits_) : Cause();
  // A blow-up raises the speeds, whatever began it.
  const bool above_limit = failed ? cause == Cause::courant : limits_.ran_above_limit(job);
  if (above_limit) count_incident(totals, over_limit_topic, job, [] { return ""; });
  const auto check = [&](const char* topic, const auto& find) {
    const std::string text = told_.contains(topic) ? "" : find();
    if (!text.empty()) count_incident(totals, topic, job, [&] { return std::string(text); });
  };
  if (!told_.contains(idle_switch_topic) && has_idle_switch(job))
    count_incident(totals, idle_switch_topic, job, [&] { return cause_of_idle_switch(job); });
  if (figures.reached_end())
    check(missed_snapshot_topic, [&] { return describe_missed(job.outcome.missed_snapshot); });
  if (!failed) {
    check(outlived_topic, [&] { return outlived_exact(job, figures.t_final); });
    const Status of_reference = job.outcome.reference.status;
    check(failed_reference_topic,
          [&] { return of_reference == Status::ok ? "" : status_names()[static_cast<int>(of_reference)]; });
    check(near_reference_topic, [&] {
      const double error = figures.errors[0].l1;
      return error < safe_error_ratio * job.reference_error()
                 ? fmt::format("error_l1 is {:.3g} and the reference's about {:.3g}", error,
                               job.reference_error())
                 : "";
    });
    for (const PhysicsCheck& physics : checks_after_run(job))
      check(physics.topic, [&] { return physics.find(job); });
    return {above_limit || limits_.has_unstable_theta(job) ? Standing::linearly_unstable : Standing::stable};
  }
  const std::string topic = fmt::format("{} {}", status_names()[static_cast<int>(figures.status)],
                                        failure_cause_names()[static_cast<int>(cause)]);
  count_incident(totals, topic, job, [&] { return describe_failure(job, cause, limits_); });
  Standing standing = figures.status == Status::unstable ? Standing::unstable : Standing::failed;
  if (cause == Cause::max_steps) standing = Standing::cut_short;
  return {standing, static_cast<int>(cause)};
}

std::string CaseChecks::instability(const Case& job) const {
  if (!limits_.ran_above_limit(job)) return limits_.theta_problem(job);
  return fmt::format("its Courant number reached {:.4g}, above the linear stability limit of its scheme",
                     job.outcome.figures.max_courant);
}

std::vector<Notice> CaseChecks::closing(const Totals& totals) const {
  std::vector<Notice> notices;
  for (const auto& [topic, incident] : totals.incidents) {
    if (!told_.contains(topic)) notices.push_back(closing_notice(topic, incident, totals.cases, basic_));
  }
  return notices;
}

}  // namespace shocksweep
