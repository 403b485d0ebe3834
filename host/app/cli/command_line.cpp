#include "app/cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <iostream>
#include <thread>

#include "app/check/self_check.hpp"
#include "app/cli/list_command.hpp"
#include "app/cli/signals.hpp"
#include "app/cli/sweep_command.hpp"
#include "base/util/floating_point.hpp"
#include "output/report/report.hpp"

namespace shocksweep {
namespace {

constexpr int fault_status = 1;
constexpr int bad_input_status = 2;

CLI::App& add_sweep_command(CLI::App& app, const std::string& name, const std::string& help,
                            SweepArguments& arguments) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.add_option("CONFIG", arguments.config, "A JSON config")->required();
  command
      .add_option("-o,--output", arguments.output,
                  "Results file: .json, .jsonl or .csv; - is JSON on standard output")
      ->type_name("FILE");
  command.add_option("--set", arguments.sets, "Override a key of the config; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.add_option("--threads", arguments.options.threads, "Worker threads; all cores by default")
      ->type_name("N");
  command
      .add_option("--report", arguments.report, "Also write an HTML report; by default, beside the results")
      ->type_name("[FILE]")
      ->expected(0, 1);
  command.add_flag("--summary-only", arguments.summary_only, "Keep the summary and drop the rows");
  command.add_flag("--dry-run", arguments.dry_run,
                   "Check the config, and print its cases and estimated work");
  command.add_flag("--resume", arguments.resume, "Go on with an unfinished results file");
  command.add_flag("--force", arguments.force, "Replace existing files");
  command.add_flag("-q,--quiet", arguments.quiet, "Print no progress; notes, warnings and errors remain");
  return command;
}

int parse_and_run(int count, const char* const* words, std::unique_ptr<Cluster>& cluster) {
  const DefaultFloatingPoint arithmetic;
  CLI::App app("Sweeps of difference schemes for one-dimensional conservation laws.", "shocksweep");
  app.set_version_flag("--version", std::string("shocksweep ") + version());
  app.require_subcommand(0, 1);
  SweepArguments sweep;
  CLI::App& run = add_sweep_command(app, "run", "Solve every case of a config", sweep);
  CLI::App& tune = add_sweep_command(app, "tune", "Search for the settings that minimize a figure", sweep);
  for (CLI::App* command : {&run, &tune}) {
    command
        ->add_option("--backend", sweep.options.backend, "auto (a GPU if one works), cuda, cpu or reference")
        ->type_name("NAME");
  }
  bool alone = false;
  run.add_flag("--alone", alone, "Under mpirun or srun: do not share the sweep, as each process has its own");
  const CLI::App& stability = add_sweep_command(app, "stability", "Predict which settings are stable", sweep);

  CLI::App& report = *app.add_subcommand("report", "Make a self-contained HTML page from results");
  std::string results;
  report.add_option("RESULTS", results, "A .json, .jsonl or .csv results file")->required();
  report.add_option("-o,--output", sweep.report, "The page; by default, RESULTS with the ending .html")
      ->type_name("FILE");
  report.add_flag("--force", sweep.force, "Replace an existing page");

  CLI::App& check = *app.add_subcommand("check", "Test this install and each back end, in under a minute");
  std::string findings = "shocksweep-check.json";
  check.add_option("-o,--output", findings, "The file to attach to a bug report")
      ->type_name("FILE")
      ->capture_default_str();
  check.add_flag("--force", sweep.force, "Replace a file that is no earlier check's");

  CLI::App& list = *app.add_subcommand("list", "Show problems, equations, schemes, keys and back ends");
  std::string schema;
  list.add_option("--schema", schema, "Print the JSON Schema of a command's configs")
      ->check(CLI::IsMember({"run", "stability"}));
  bool markdown = false;
  list.add_flag("--markdown", markdown, "Print the keys as a Markdown page")->excludes("--schema");
  for (CLI::App* command : {&run, &tune, &report, &list}) {
    command
        ->add_option("--header", sweep.options.headers,
                     "A C++ file with equations or schemes of one's own; may be repeated")
        ->type_name("FILE")
        ->allow_extra_args(false);
  }
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : bad_input_status;
  }
  sweep.wants_report = run.count("--report") + tune.count("--report") + stability.count("--report") > 0;
  // Only `run` is shared out. MPI can start but once in a launch, and waits for all its processes.
  const std::optional<Launch> launch = find_launch();
  if (launch && run.parsed() && !alone) cluster = join_cluster(*launch);
  sweep.has_twins = launch && !cluster;
  if (run.parsed() || tune.parsed()) {
    run_command(run.parsed() ? "run" : "tune", sweep, cluster.get());
  } else if (stability.parsed()) {
    stability_command(sweep);
  } else if (check.parsed()) {
    return check_install(findings, sweep.force, mpi_library()) ? 0 : fault_status;
  } else if (list.parsed()) {
    const Catalog catalog(load_headers(sweep, nullptr).entries);
    write_standard_output(!schema.empty() ? list_schema(schema, catalog)
                          : markdown      ? list_markdown(catalog)
                                          : list_text(catalog));
  } else if (report.parsed()) {
    const Path page = sweep.report.empty() ? default_report_path(results) : Path(sweep.report);
    check_can_report(page, sweep.force);
    write_report(results, page, load_headers(sweep, nullptr));
  } else {
    std::cerr << app.help();
    return bad_input_status;
  }
  return 0;
}

/// Prints the exception in flight, and returns its exit status.
int report_failure(const Cluster* cluster) {
  std::string prefix = "error: ";
  if (cluster != nullptr && cluster->rank() != 0) {
    // Rank 0 most likely meets the same error, and ends the job before all others repeat it.
    std::this_thread::sleep_for(std::chrono::seconds(2));
    prefix += "rank " + std::to_string(cluster->rank()) + ": ";
  }
  const auto print = [](const std::string& line, int status) {
    std::cerr << line + '\n';
    return status;
  };
  try {
    throw;
  } catch (const InputError& error) {
    return print(prefix + error.what(), bad_input_status);
  } catch (const Interrupted& error) {
    return print(error.what(), interrupted_status);
  } catch (const std::bad_alloc&) {
    return print(prefix + "out of memory", fault_status);
  } catch (const std::exception& error) {
    return print(prefix + error.what(), fault_status);
  }
}

}  // namespace

int run_command_line(int count, const char* const* words) {
  stop_on_signals();
  std::unique_ptr<Cluster> cluster;
  int status = 0;
  try {
    status = parse_and_run(count, words, cluster);
  } catch (const std::exception&) {
    status = report_failure(cluster.get());
  }
  if (cluster) cluster->leave(status);
  return status;
}

}  // namespace shocksweep
