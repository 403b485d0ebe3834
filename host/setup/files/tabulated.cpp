#include "setup/files/tabulated.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "shocksweep/core/profile.hpp"

namespace shocksweep {
namespace {

/// Two rows and the weight of the second.
struct Between {
  std::size_t left, right;
  double weight;
};

/// `period` is 0 unless the domain is periodic. At a repeated x, a jump, the later row holds.
Between locate(const Numbers& x, double at, double period, double tolerance) {
  const std::size_t last = x.size() - 1;
  const auto right = static_cast<std::size_t>(std::ranges::upper_bound(x, at + tolerance) - x.begin());
  if (right > 0 && at - x[right - 1] <= tolerance) return {right - 1, right - 1, 0};
  if (right > 0 && right <= last) return {right - 1, right, (at - x[right - 1]) / (x[right] - x[right - 1])};
  if (period == 0) return right == 0 ? Between{0, 0, 0} : Between{last, last, 0};
  return {last, 0, (at + (right == 0 ? period : 0) - x[last]) / (x[0] + period - x[last])};
}

}  // namespace

bool lies_on_grid(const Tabulated& data, const Problem& problem) {
  const Grid& grid = problem.grid;
  const double rounding =
      std::min(1e-5 * std::max(std::abs(grid.x_min), std::abs(grid.x_max)), 0.1 * grid.dx);
  return data.x.empty() || std::ranges::equal(data.x, problem.x, [&](double a, double b) {
           return std::abs(a - b) <= rounding;
         });
}

Sampler column_sampler(const std::shared_ptr<const Tabulated>& data, const Names& names,
                       const Problem& problem) {
  const Grid& grid = problem.grid;
  if (data->x.empty() && data->rows() != problem.x.size()) {
    const auto& like_x = data->fault_if_unused;
    reject("{} has {} values, but the grid has {} points{}", data->source, data->rows(), problem.x.size(),
           like_x.empty() ? "" : ". " + like_x.begin()->second);
  }
  const Numbers& x = lies_on_grid(*data, problem) ? problem.x : data->x;
  // Cell centres leave half a spacing at each end uncovered, and a periodic grid's nodes a whole one.
  const double slack = x.size() < 2 ? 0 : 1.001 * std::max(x[1] - x[0], x.back() - x[x.size() - 2]);
  if (problem.x.front() < x.front() - slack || problem.x.back() > x.back() + slack) {
    reject("{} covers x from {} to {}, but \"x_min\" and \"x_max\" are {} and {}", data->source, x.front(),
           x.back(), grid.x_min, grid.x_max);
  }
  std::vector<const Numbers*> columns;
  for (const std::string& name : names) {
    const int column = index_of(data->names, name);
    if (column < 0) reject("{} has no values of \"{}\"", data->source, name);
    if (data->fault_if_used.contains(name)) reject("{}", data->fault_if_used.at(name));
    columns.push_back(&data->columns[column]);
  }
  const double period = problem.extent.periodic() ? grid.x_max - grid.x_min : 0;
  return [data, x, columns, period, tolerance = 1e-9 * grid.dx](double /*t*/, std::span<const double> at,
                                                                double* out) {
    for (std::size_t j = 0; j < at.size(); ++j) {
      const auto [left, right, weight] = locate(x, at[j], period, tolerance);
      for (std::size_t k = 0; k < columns.size(); ++k) {
        const Numbers& values = *columns[k];
        out[k * at.size() + j] = values[left] + weight * (values[right] - values[left]);
      }
    }
  };
}

Sampler tabulated_sampler(const std::shared_ptr<const Tabulated>& data, const Problem& problem) {
  Sampler sampler = column_sampler(data, problem.variables, problem);
  const std::size_t count = problem.variables.size();
  if (data->names.size() != count) {
    reject("{} has {}, but the variables are {}", data->source, join(data->names), join(problem.variables));
  }
  if (!data->conserved) return sampler;
  if (problem.entry().coefficient_count > 0)
    reject("{} has conserved variables; with \"coefficients\" it must have {}", data->source,
           join(problem.variables));
  return [sampler, count, equation = problem.equation, constants = problem.constants](
             double t, std::span<const double> at, double* out) {
    Numbers fields(count * at.size());
    sampler(t, at, fields.data());
    equation->make_outputs(constants, fields);
    std::copy_n(fields.begin(), count * at.size(), out);
  };
}

void refuse_gap(const Tabulated& data) {
  if (data.gap.empty()) return;
  reject(
      "{}: the row is empty, and with no column x that would move the points after it; fill it in or "
      "delete it",
      data.gap);
}

void pass_on_notes(const Tabulated& data, Problem& problem) {
  for (const std::string& note : data.notes)
    problem.notices.emplace_back(note, Notice{Notice::Kind::input, note});
}

void check_domain(const Tabulated& data, const std::string& topic, Problem& problem) {
  if (data.x.size() < 2) return;
  const Grid& grid = problem.grid;
  const Numbers& x = data.x;
  const double length = grid.x_max - grid.x_min;
  const double beyond = std::max(grid.x_min - x.front(), x.back() - grid.x_max);
  const double short_by = std::max(x.front() - grid.x_min - 0.51 * (x[1] - x[0]),
                                   grid.x_max - x.back() - 0.51 * (x.back() - x[x.size() - 2]));
  // A few ghost cells are no mistake.
  const double spacing = std::min(grid.dx, (x.back() - x.front()) / static_cast<double>(x.size() - 1));
  const bool reaches_past = beyond > std::clamp(4 * spacing, 0.01 * length, 0.25 * length);
  if (!reaches_past && (problem.extent.periodic() || short_by <= 0.02 * length)) return;
  problem.warn(
      topic,
      fmt::format(
          "{} covers x from {:.6g} to {:.6g}, but the domain is [{}, {}], so {}; set \"x_min\" and \"x_max\"",
          data.source, x.front(), x.back(), grid.x_min, grid.x_max,
          reaches_past ? "the rest is dropped" : "its end values are repeated"));
}

Brackets tabulated_jumps(const Tabulated& data, const Problem& problem) {
  const Grid& grid = problem.grid;
  const Numbers& x = lies_on_grid(data, problem) ? problem.x : data.x;
  const int rows = static_cast<int>(x.size());
  const auto steps_at = [&](int row) {
    return std::ranges::any_of(data.columns, [&](const Numbers& column) {
      const Profile s{column.data(), rows, problem.extent.periodic()};
      const double rise = std::abs(s.rise(row));
      const bool repeats_x = row + 1 < rows && x[row] == x[row + 1];
      const double beside = repeats_x ? 0 : std::max(std::abs(s.rise(row - 1)), std::abs(s.rise(row + 1)));
      return rise > std::max(4 * beside, 1e-9 * std::abs(column[row]));
    });
  };
  Brackets brackets;
  for (int row = 0; row < rows; ++row) {
    const double next = row + 1 < rows ? x[row + 1] : x[0] + grid.x_max - grid.x_min;
    if (next >= x[row] && next - x[row] <= 1.5 * grid.dx && steps_at(row)) brackets.push_back({x[row], next});
  }
  return brackets;
}

}  // namespace shocksweep
