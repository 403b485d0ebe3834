// The data of each section of a report, from its results.
#pragma once

#include "output/report/rerun.hpp"

namespace shocksweep {

/// {"groups", "count", "passed_over"}. Each of the groups has "keys", and "best" as a summary has. They are
/// those of the results' `answer`; where a search or an earlier release left none, they come from the rows.
Json make_rankings(const StoredResults& results, const Rerun& rerun);

/// The ok cases on the problem and grid of `anchor` that show its rivals: the most accurate of each scheme,
/// or if there is only one scheme, a few of its settings. There are none if the study cannot be made again.
std::vector<Json> rivals_of_case(const StoredResults& results, const Rerun& rerun, const Json& anchor);

/// {"axes", "figures", "pairs"}. For each bin of a pair: its cases, its failed cases, and of each
/// figure the mean and the best value (the greatest, for a figure that has no best).
Json make_maps(const StoredResults& results);

/// For each cause of failure, the commonest first: how its cases ended, what sets them apart, and the cure.
Json make_failures(const StoredResults& results);

/// {"profiles", "overlays", "histories", "curves", "note"}: pictures of the best cases of a run, or the
/// amplification curves of a stability sweep, or why there are none.
Json make_close_ups(const StoredResults& results, const Json& rankings, Rerun& rerun);

}  // namespace shocksweep
