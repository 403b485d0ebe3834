// Pictures of single cases. Rows hold no fields, so the chosen cases are computed again.
#pragma once

#include "kernels/own_headers.hpp"
#include "report/stored_results.hpp"

namespace shocksweep {

/// {"profiles", "curves", "note"}: the fields of the best cases of a run, or the amplification curves
/// of a stability sweep, or why there are none. The config's files are looked for in `folders`.
Json make_close_ups(const StoredResults& results, const std::vector<Path>& folders,
                    const OwnHeaders& headers);

}  // namespace shocksweep
