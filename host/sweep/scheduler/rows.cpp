#include "sweep/scheduler/rows.hpp"
#include "base/util/text.hpp"

namespace shocksweep {

int find_column(const Columns& columns, std::string_view name) {
  return position_in(columns, name, &Column::name);
}

const std::vector<std::string>& goal_names() {
  static const std::vector<std::string> names{"none", "least", "nearest-zero", "greatest"};
  return names;
}

void Totals::add(const Totals& later) {
  cases += later.cases;
  cell_updates += later.cell_updates;
  for (const auto& [name, incident] : later.incidents) {
    const auto [entry, added] = incidents.try_emplace(name, incident);
    if (!added) entry->second.count += incident.count;
  }
}

}  // namespace shocksweep
