#include "setup/files/profile_file.hpp"

#include <map>

#include "base/util/fail.hpp"
#include "input/config/csv_records.hpp"

namespace shocksweep {

std::optional<Grid> clawpack_grid(std::string_view text, const std::string& file) {
  // Each line of the heading is a number and its name.
  std::map<std::string, double> heading;
  for (CsvRecords lines(trimmed(text.substr(0, 4096)), ' ', 1); !lines.done();) {
    const Names cells = lines.next();
    const auto number = parse_number(cells[0]);
    if (!number || cells.size() < 2 || cells[1].empty() || parse_number(cells[1])) break;
    heading[lower(cells[1])] = *number;
  }
  if (!heading.contains("amr_level") || !heading.contains("mx")) return std::nullopt;
  if (heading.contains("my") || text.find("AMR_level") != text.rfind("AMR_level"))
    reject("{}: a Clawpack frame must have one dimension and one patch", file);
  const double cells = heading["mx"];
  const double dx = heading["dx"];
  if (!(cells >= 1 && cells <= max_points && dx > 0 && heading.contains("xlow")))
    reject("{}: the heading of this Clawpack frame needs \"mx\", \"xlow\" and a positive \"dx\"", file);
  return Grid{heading["xlow"], heading["xlow"] + cells * dx, dx, static_cast<int>(cells)};
}

}  // namespace shocksweep
