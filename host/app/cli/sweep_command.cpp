#include "app/cli/sweep_command.hpp"

#include <iostream>

#include "app/cli/progress_bar.hpp"
#include "app/cli/signals.hpp"
#include "base/util/fail.hpp"
#include "output/files/results_file.hpp"
#include "output/files/terminal_table.hpp"
#include "output/report/report.hpp"
#include "study/cluster/ranks.hpp"
#include "study/run/run_workload.hpp"
#include "study/stability/stability_study.hpp"
#include "sweep/execute/execute.hpp"
#include "sweep/execute/summary.hpp"

namespace shocksweep {
namespace {

void print_notice(const Notice& notice, bool quiet) {
  if (quiet && notice.kind == Notice::Kind::compilation) return;
  std::cerr << (notice.is_warning() ? "warning: " : "note: ") + notice.text + "\n";
}

bool writes_file(const SweepArguments& arguments) {
  return !arguments.output.empty() && arguments.output != "-";
}

FileOptions file_options(const SweepArguments& arguments, const WriteClaim* claim) {
  return {arguments.output, arguments.resume, arguments.force, claim};
}

void protect_inputs(const Study& study, const SweepArguments& arguments, const std::vector<Path>& outputs) {
  std::vector<Path> inputs = study.input_files();
  inputs.emplace_back(arguments.config);
  for (const Path& output : outputs) check_is_no_input(output, inputs);
}

Config read_config(const SweepArguments& arguments) {
  Config config = Config::from_file(arguments.config);
  config.sets = arguments.sets;
  if (arguments.summary_only) config.sets.emplace_back("summary_only=true");
  return config;
}

std::unique_ptr<Destination> make_destination(const Study& study, const SweepArguments& arguments,
                                              const WriteClaim* claim) {
  if (writes_file(arguments)) return make_results_file(study, file_options(arguments, claim));
  if (arguments.resume) reject("--resume needs -o FILE");
  if (study.estimate().snapshot_values > 0 && !arguments.dry_run)
    reject("\"snapshots\" needs -o FILE, and is written beside it");
  return arguments.output.empty() ? make_terminal_table(study) : make_standard_output(study);
}

void print_plan(const Study& study, const Workload& workload) {
  const Sweep& sweep = study.sweep();
  std::string text = fmt::format("cases: {}\n", with_commas(static_cast<double>(sweep.size())));
  if (sweep.rows() > 1)
    text += fmt::format("  cases: {} rows\n", with_commas(static_cast<double>(sweep.rows())));
  for (const Setting& setting : sweep.settings()) {
    if (setting.axis.kind == Axis::Kind::none) continue;
    text +=
        fmt::format("  {}: {} {}\n", setting.name, with_commas(static_cast<double>(setting.axis.count)),
                    setting.axis.random() ? "draws" : (setting.axis.searched() ? "candidates" : "values"));
  }
  if (study.estimate().fine_runs > 0)
    text += fmt::format("reference runs: at most {}\n", with_commas(study.estimate().fine_runs));
  if (study.estimate().most_points > 0) {
    text += fmt::format("largest grid: {} points\nestimated work: {:.3g} cell updates\n",
                        with_commas(study.estimate().most_points), study.estimate().cell_updates);
  }
  write_standard_output(text + workload.forecast() +
                        fmt::format("backend: {} ({})\n", workload.backend, workload.device));
}

void print_outcome(const Json& overview) {
  const Json& run = overview["run"];
  std::string troubles;
  for (const char* kind : {"failed", "unstable"}) {
    double count = 0;
    for (const Json& group : overview["summary"]) count += group.value(kind, 0.0);
    if (count > 0) troubles += fmt::format(", {} {}", with_commas(count), kind);
  }
  std::cerr << fmt::format("{} case{}{} in {} on {} ({})\n", with_commas(run["cases"]),
                           run["cases"] == 1 ? "" : "s", troubles.empty() ? "" : troubles + ",",
                           duration_text(run["seconds"]), run["backend"].get<std::string>(),
                           run["device"].get<std::string>());
}

/// Adds the way to go on to the message of a sweep that stopped early.
template <class Error>
[[noreturn]] void rethrow_with_advice(const Error& error, const SweepArguments& arguments) {
  const bool kept =
      writes_file(arguments) && std::filesystem::exists(with_suffix(arguments.output, ".resume"));
  throw Error(fmt::format("{}{}", error.what(),
                          kept ? "; finished rows are kept, and --resume goes on from them" : ""));
}

/// Null if no file is written. It comes before any look at the files, which another writer could change.
std::unique_ptr<WriteClaim> claim_output(const SweepArguments& arguments) {
  if (!writes_file(arguments) || arguments.dry_run) return nullptr;
  return std::make_unique<WriteClaim>(
      arguments.output, arguments.has_twins ? WriteClaim::IfHeld::wait : WriteClaim::IfHeld::refuse);
}

bool accepts_finished_file(const SweepArguments& arguments, const WriteClaim* claim) {
  const bool twin_may_have_written =
      arguments.has_twins && claim != nullptr && (claim->had_to_wait() || !arguments.force);
  return writes_file(arguments) && (arguments.resume || twin_may_have_written);
}

void adapt_to_earlier_rows(Study& study, const std::string& output, const Options& options) {
  const auto warn = [&](std::string_view difference) {
    options.notify(
        {Notice::Kind::setup,
         fmt::format("{} was begun {}; --force without --resume computes them again", output, difference)});
  };
  const EarlierRows earlier = earlier_rows_of(output);
  if (earlier.lack_failure_columns && study.drop_failure_columns()) {
    warn(
        "by an earlier release: it keeps its columns, and the rows already written keep that release's shock "
        "figures, which can be those of a fan or of another shock");
  }
  if (earlier.lack_verdicts && study.command() != "stability") {
    warn(
        "before cases could be \"unstable\": the rows already written keep their status, and there will be "
        "no "
        "\"answer\"");
  }
  if (earlier.have_steps_cut_by_snapshots) {
    warn(
        "when a run shortened its own steps to land on \"snapshots\": the rows and snapshots already written "
        "follow that rule, and differ from today's within the scheme's error");
  }
}

void run_to_destination(Study& study, Workload& workload, const SweepArguments& arguments) {
  ProgressBar bar(!arguments.quiet);
  Options options = arguments.options;
  options.notify = [&](const Notice& notice) {
    bar.clear();
    print_notice(notice, arguments.quiet);
  };
  options.progress = [&](const Progress& progress) {
    bar.show(progress);
    return !stop_requested();
  };
  if (writes_file(arguments)) protect_inputs(study, arguments, paths_written_for(arguments.output));
  const auto claim = claim_output(arguments);
  if (arguments.resume && writes_file(arguments)) adapt_to_earlier_rows(study, arguments.output, options);
  std::ignore = shown_figures(study);
  std::ignore = Summary(study);
  if (accepts_finished_file(arguments, claim.get()) &&
      is_finished(study, file_options(arguments, claim.get()))) {
    std::filesystem::remove(with_suffix(arguments.output, ".resume"));
    if (!arguments.quiet) std::cerr << arguments.output + " is already complete\n";
    return;
  }
  const auto destination = make_destination(study, arguments, claim.get());
  if (arguments.dry_run) {
    for (const Notice& notice : study.notices()) options.notify(notice);
    if (!workload.warning.empty()) options.notify({Notice::Kind::setup, workload.warning});
    return print_plan(study, workload);
  }
  workload.prepare(options.notify);
  defer_signals();
  try {
    const Json overview = execute(study, workload, *destination, options);
    bar.clear();
    if (!arguments.quiet) print_outcome(overview);
  } catch (const Interrupted& error) {
    rethrow_with_advice(error, arguments);
  } catch (const RunError& error) {
    rethrow_with_advice(error, arguments);
  }
}

/// A report is made from a results file, so with no -o the results are written beside the page.
void run_study(Study& study, Workload& workload, SweepArguments arguments) {
  if (!arguments.wants_report) return run_to_destination(study, workload, arguments);
  if (arguments.output == "-" || (arguments.output.empty() && arguments.report.empty())) {
    reject("--report needs the name of a page, or -o with the name of a file");
  }
  const Path page = arguments.report.empty() ? default_report_path(arguments.output) : Path(arguments.report);
  if (arguments.output.empty()) arguments.output = Path(page).replace_extension(".results.json").string();
  protect_inputs(study, arguments, {page});
  check_can_report(page, arguments.force || arguments.resume);
  run_to_destination(study, workload, arguments);
  if (arguments.dry_run) return;
  stop_on_signals();
  print_overview(study, write_report(arguments.output, page, load_own_headers(arguments.options),
                                     Path(arguments.config).parent_path()));
  if (!arguments.quiet) std::cerr << fmt::format("wrote {} and {}\n", arguments.output, page.string());
}

}  // namespace

OwnHeaders load_headers(const SweepArguments& arguments, const Cluster* cluster) {
  const bool quiet = arguments.quiet || (cluster != nullptr && cluster->rank() != 0);
  Options options = arguments.options;
  options.notify = [quiet](const Notice& notice) { print_notice(notice, quiet); };
  return load_own_headers(options);
}

void run_command(const std::string& name, const SweepArguments& arguments, Cluster* cluster) {
  const Config config = read_config(arguments);
  RunStudy study(config, load_headers(arguments, cluster));
  study.require_command(name);
  if (cluster == nullptr) return run_study(study, *study.make_workload(arguments.options), arguments);
  Backends backends = study.make_backends(share_of_machine(*cluster, arguments.options));
  if (cluster->rank() != 0) return serve_rank_zero(*cluster, study, backends);
  add_other_ranks(*cluster, study, backends);
  run_study(study, *make_run_workload(study, std::move(backends)), arguments);
}

void stability_command(const SweepArguments& arguments) {
  const auto study = make_stability_study(read_config(arguments));
  run_study(*study, *study->make_workload(arguments.options), arguments);
}

}  // namespace shocksweep
