// `shocksweep run`, `shocksweep tune` and `shocksweep stability`.
#pragma once

#include "engine/jit/own_headers.hpp"
#include "study/cluster/cluster.hpp"

namespace shocksweep {

struct SweepArguments {
  std::string config;
  std::string output;
  std::string report;  ///< Empty for the default name.
  std::vector<std::string> sets;
  Options options;
  bool wants_report = false;
  bool summary_only = false;
  bool dry_run = false;
  bool resume = false;
  bool force = false;
  bool quiet = false;
  bool has_twins = false;  ///< A launcher started others, which may have the same output.
};

/// Those of --header. Throws InputError.
OwnHeaders load_headers(const SweepArguments& arguments, const Cluster* cluster);

/// Both throw InputError, RunError or Interrupted. `name` is "run" or "tune". `cluster` is null unless there
/// are several ranks.
void run_command(const std::string& name, const SweepArguments& arguments, Cluster* cluster);
void stability_command(const SweepArguments& arguments);

}  // namespace shocksweep
