#include "setup/readers/output_request.hpp"

#include <algorithm>

#include "base/util/fail.hpp"

namespace shocksweep {

Request read_request(const Sweep& sweep) {
  const SweepOptions& options = sweep.options();
  const std::string precision = options.word("snapshot_precision");
  Request request{options.flag("save_fields"), options.numbers_of("snapshots"),
                  static_cast<std::size_t>(options.number_or("snapshot_stride", 1)),
                  precision == "float32" || has_pdebench_layout(sweep)};
  const Numbers& times = request.snapshot_times;
  if (std::ranges::adjacent_find(times, std::greater_equal()) != times.end())
    reject("\"snapshots\" must be rising times");
  for (const char* key : {"snapshot_precision", "snapshot_stride", "snapshot_layout"}) {
    if (times.empty() && (options.names.contains(key) || options.numbers.contains(key)))
      reject("no case uses \"{}\": there are no \"snapshots\"", key);
  }
  if (precision == "float64" && has_pdebench_layout(sweep))
    reject("the \"snapshot_layout\" \"pdebench\" holds float32; drop \"snapshot_precision\"");
  if (!times.empty() && sweep.is_search())
    reject("a search writes no \"snapshots\"; run the settings that it finds");
  return request;
}

bool has_pdebench_layout(const Sweep& sweep) { return sweep.options().word("snapshot_layout") == "pdebench"; }

Names pdebench_names(const Problem& problem) {
  if (problem.variables.size() == 1) return {"tensor"};
  if (problem.variables == Names{"rho", "u", "p"}) return {"density", "Vx", "pressure"};
  reject("the \"snapshot_layout\" \"pdebench\" is for one variable, or for rho, u and p; not for {}",
         join(problem.variables));
}

}  // namespace shocksweep
