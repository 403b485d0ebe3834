// Any bytes, as a config of either command, must give cases or an InputError.
#include <algorithm>
#include <array>

#include "analysis/stability_case.hpp"
#include "base/util/text_file.hpp"
#include "input/config/entries.hpp"
#include "setup/keys/run_keys.hpp"
#include "setup/readers/case_builder.hpp"

namespace shocksweep {
namespace {

/// The fuzzer must not open files, nor spend its time on millions of draws.
bool is_quick_and_closed(const Entries& entries) {
  return std::ranges::none_of(entries, [](const Entry& entry) {
    const std::string text = to_text(entry.value);
    const bool names_file = entry.name == "cases" &&
                            (text.find('{') == std::string::npos || text.find("file") != std::string::npos);
    return names_file || entry.name.ends_with(".file") ||
           (entry.name == "samples" && read_number(entry.name, *entry.key, entry.value) > 1e5);
  });
}

void build_run_case(const Config& config, std::int64_t index, CaseValues& values) {
  const InputFiles files(values.sweep(), config);
  const Catalog catalog;
  if (outline_problem(values, files, catalog)->extent.points > 700) return;
  ProblemCache problems(values.sweep(), files, catalog);
  const Case job = CaseBuilder(values.sweep(), problems).build(index, values);
  std::array<double, max_variables> state{};
  if (job.problem->exact.sample)
    job.problem->exact.sample(job.settings.t_end, {job.problem->x.data(), 1}, state.data());
}

void read(const KeyTable& table, const std::string& bytes) {
  try {
    const Config config{decode_text(bytes, "fuzz")};
    if (!is_quick_and_closed(read_entries(table, config))) return;
    const Sweep sweep(table, config);
    CaseValues values(sweep);
    for (const std::int64_t index : {std::int64_t{0}, sweep.size() / 2, sweep.size() - 1}) {
      values.select(index);
      if (&table == &run_keys()) {
        build_run_case(config, index, values);
      } else {
        read_stability_case(values);
      }
    }
    values.check_all_read();
  } catch (const InputError&) {
    return;
  }
}

}  // namespace
}  // namespace shocksweep

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  for (const auto* table : {&shocksweep::run_keys(), &shocksweep::stability_keys()})
    shocksweep::read(*table, {data, size});
  return 0;
}
