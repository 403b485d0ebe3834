#include "app/check/trials.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/util/fail.hpp"
#include "input/config/json.hpp"

namespace shocksweep {

std::span<const Trial> trials() {
  // Sod's shock runs at 1.75216 (Toro 2009, chapter 4), and Burgers' from 1 to 0 at a half.
  static const std::vector<Trial> all{
      {"the 1974 shock",
       R"({"problem": "goldberg-abarbanel", "dx": 0.01, "cfl": 1, "last_step": "skip", "form": "pointwise",
           "scheme": "hybrid", "theta": [0.5, 0.7, 1], "threshold": 0.8})",
       "steps", 205, 0},  // Table 1 of Goldberg & Abarbanel 1974.
      {"Sod's tube, muscl", R"({"problem": "sod", "scheme": "muscl", "cells": [60, 200], "t_end": 0.1})",
       "shock_location", 0.675216, 1.0 / 60},
      {"a long grid",
       R"({"equation": "burgers", "riemann": {"left": {"u": 1}, "right": {"u": 0}}, "cells": 20000, "t_end": 0.001})",
       "shock_location", 0.5005, 1e-4},
      {"float32",
       R"({"problem": "sod", "scheme": "hybrid", "precision": "float32", "cells": 60, "t_end": 0.1})",
       "shock_location", 0.675216, 1.0 / 60},
      {"weno5-z",
       R"({"equation": "burgers", "riemann": {"left": {"u": 1}, "right": {"u": 0}}, "scheme": "weno5-z", "cells": 100, "t_end": 0.2})",
       "shock_location", 0.6, 0.01},
      {"a flux of one's own",
       R"({"flux": {"u": "u^3/3"}, "riemann": {"left": {"u": 1}, "right": {"u": 0}}, "scheme": "muscl", "cells": 100, "t_end": 0.3})",
       "shock_location", 0.6, 0.01},
      {"a source",
       R"j({"equation": "advection", "initial": {"u": "x*(1 - x)"}, "boundary": "periodic", "source": {"u": "2"},
           "exact": {"u": "mod(x - t, 1)*(1 - mod(x - t, 1)) + 2*t"}, "scheme": "muscl", "cells": 100, "t_end": 0.1})j",
       "error_l1", 0, 1e-3}};
  return all;
}

Results Trial::run_on(const Options& options) const {
  return run({.text = config, .name = name, .sets = {"save_fields=true"}}, options);
}

void Trial::require_same(const Results& results, const Results& reference) {
  const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
  for (std::size_t row = 0; row < reference.arrays.size(); ++row) {
    if (results.arrays.at(row).size() != reference.arrays[row].size()) fault("case {} has no fields", row);
    for (std::size_t i = 0; i < reference.arrays[row].size(); ++i) {
      const CaseArray& wanted = reference.arrays[row][i];
      const auto [want, have] =
          std::ranges::mismatch(wanted.values, results.arrays[row][i].values, {}, bits, bits);
      if (want != wanted.values.end())
        fault("case {} has {} = {} at point {}, not {}", row, wanted.name, *have,
              want - wanted.values.begin(), *want);
    }
    // Figures are sums, which a GPU takes in another order.
    for (const Column& column : reference.columns) {
      const double want = column.values[row];
      const double have = results[column.name][row];
      if (std::isnan(want) ? !std::isnan(have)
                           : !(std::abs(have - want) <= 1e-12 * std::max(std::abs(want), 1.0)))
        fault("case {} has {} = {}, not {}", row, column.name, have, want);
    }
  }
}

double measure_rate(const Options& options) {
  constexpr double enough_seconds = 0.3;
  constexpr int most_cases = 1 << 19;
  const std::string sine =
      R"j({"equation": "burgers", "x_min": -2, "x_max": 4, "boundary": "periodic", "cells": 600,
      "initial": {"u": "0.5 + 0.5*sin(2*pi*x/3)"}, "t_end": 2, "summary_only": true})j";
  run({.text = sine, .sets = {"t_end=0.01"}}, options);  // Loads the kernel.
  for (int cases = 2;; cases *= 4) {
    const Results results =
        run({.text = sine, .sets = {fmt::format(R"(cfl={{"from": 0.85, "to": 0.95, "count": {}}})", cases)}},
            options);
    const Json timing = Json::parse(results.overview).at("run");
    const double seconds = timing.at("seconds");
    if (seconds >= enough_seconds || cases >= most_cases)
      return timing.at("cell_updates").get<double>() / seconds;
  }
}

}  // namespace shocksweep
