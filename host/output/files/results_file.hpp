// A results file that appears whole or not at all, and can be resumed.
//
// Rows grow in FILE.partial. FILE.resume says how much of that is sound, and holds the state of the
// summary at that point. When the sweep ends, the first is renamed and the second removed.
#pragma once

#include "base/util/write_claim.hpp"
#include "output/files/results_text.hpp"

namespace shocksweep {

struct FileOptions {
  Path path;
  bool resume = false;
  bool force = false;
  const WriteClaim* claim = nullptr;  ///< Null only if nothing will be written.
};

/// Where a .jsonl or .csv file's config, summary and run go; for .json, the file itself.
Path overview_path(const Path& results);

/// Whether the file is the finished result of this very study. If it was, and has lost a part since, that
/// is an InputError unless it may be replaced.
bool is_finished(const Study& study, const FileOptions& options);

/// All that a run may write or remove.
std::vector<Path> paths_written_for(const Path& results);

/// In what the rows of an unfinished file differ from today's.
struct EarlierRows {
  bool lack_failure_columns = false;
  bool lack_verdicts = false;  ///< The status `unstable`.
  bool have_steps_cut_by_snapshots = false;
};

/// All false if there is nothing to resume. Throws InputError if the resume file is damaged.
EarlierRows earlier_rows_of(const Path& results);

/// Checks all that it can, and throws InputError, without writing anything.
std::unique_ptr<Destination> make_results_file(const Study& study, const FileOptions& options);

}  // namespace shocksweep
