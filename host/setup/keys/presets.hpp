// The named problems.
#pragma once

#include "input/formula/expression.hpp"
#include "model/problem/problem.hpp"

namespace shocksweep {

struct Preset {
  std::string name;
  std::string summary;
  std::map<std::string, std::string> keys;
  /// Called only if the equation and the initial data are the preset's own. Returns nothing if the
  /// domain or its boundaries void the solution. Riemann and periodic linear problems need no entry.
  ExactSolution (*exact)(const Problem& problem, const NamedNumbers& parameters) = nullptr;
};

const std::vector<Preset>& presets();

}  // namespace shocksweep
