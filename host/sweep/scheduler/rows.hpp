// Rows of results, on their way from the workers to the writers.
#pragma once

#include <any>
#include <map>
#include <span>

#include "shocksweep/shocksweep.hpp"

namespace shocksweep {

using Columns = std::vector<Column>;
using Row = std::span<const double>;

/// -1 if there is none.
int find_column(const Columns& columns, std::string_view name);

/// By Column::Goal, as results files spell them.
const std::vector<std::string>& goal_names();

/// The cases to which one thing happened.
struct Incident {
  std::int64_t count = 0;
  std::int64_t first_case = 0;
  std::string detail;  ///< Of that case.
};

/// Counts over rows that the columns do not show.
struct Totals {
  std::int64_t cases = 0;
  double cell_updates = 0;
  std::map<std::string, Incident> incidents = {};  ///< By a name that resume files keep.

  /// Adds the totals of later cases.
  void add(const Totals& later);
};

/// The summary takes the cases in parts of this many. Blocks that hold whole parts are summarised in
/// parallel.
inline constexpr std::int64_t cases_in_part = 1024;

/// What a case says about the stability of its settings. The first two are the cases that are ok.
enum class Standing : std::uint8_t { stable, linearly_unstable, unstable, failed, cut_short };
inline constexpr std::size_t standing_count = 5;
inline bool is_ok(Standing standing) { return standing <= Standing::linearly_unstable; }

/// The rows of consecutive cases.
struct RowBlock {
  std::size_t width = 0;
  std::vector<double> values;
  std::vector<std::vector<CaseArray>> arrays;  ///< For each row, or empty.
  Totals totals;
  // For a sink's own use.
  std::string text;
  std::any summarised = {};
  std::vector<Standing> standings = {};  ///< For each row; empty if the status says all that is known.

  [[nodiscard]] std::size_t size() const { return values.size() / width; }
  [[nodiscard]] Row row(std::size_t i) const { return {values.data() + i * width, width}; }
};

class RowSink {
 public:
  virtual ~RowSink() = default;
  /// Called on several threads at once, in any order.
  virtual void prepare(RowBlock& /*block*/) const {}
  /// Called for one block at a time, in case order.
  virtual void commit(RowBlock& block) = 0;
};

}  // namespace shocksweep
