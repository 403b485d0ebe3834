// From the keys `reference.file` and `reference.columns` to the solution that errors are measured against.
#include "setup/readers/problem_readers.hpp"

#include "model/exact/sampled_solution.hpp"

namespace shocksweep {
namespace {

/// The L1 norm of what dropping every second row would change. It cannot see errors in the rows themselves.
double error_of_spacing(const Numbers& x, const Numbers& u) {
  double sum = 0;
  for (std::size_t i = 1; i + 1 < x.size(); ++i) {
    if (x[i - 1] == x[i] || x[i] == x[i + 1]) continue;
    const double width = x[i + 1] - x[i - 1];
    sum += width / 4 * std::abs(u[i] - std::lerp(u[i - 1], u[i + 1], (x[i] - x[i - 1]) / width));
  }
  return sum;
}

/// Gives `missing` for a variable that the table lacks.
Sampler sampler_of_some(const std::shared_ptr<const Tabulated>& table, const Problem& problem) {
  std::vector<Sampler> columns;
  columns.reserve(problem.variables.size());
  for (const std::string& name : problem.variables)
    columns.push_back(index_of(table->names, name) < 0 ? Sampler() : column_sampler(table, {name}, problem));
  return [columns](double t, std::span<const double> x, double* out) {
    for (const Sampler& column : columns) {
      std::fill_n(out, x.size(), missing);
      if (column) column(t, x, out);
      out += x.size();
    }
  };
}

}  // namespace

ExactSolution read_reference_file(ProblemKeys& keys, const InputFiles& files, Problem& problem) {
  ProfileColumns columns = keys.columns("reference", problem.entry().description.conserved);
  columns.may_lack_some = true;
  const auto table = files.file(keys.text("reference.file"), problem.variables, columns);
  pass_on_notes(*table, problem);
  refuse_gap(*table);
  check_domain(*table, table->source, problem);
  const bool is_whole = table->names.size() == problem.variables.size();
  ExactSolution solution{is_whole ? tabulated_sampler(table, problem) : sampler_of_some(table, problem)};

  const Numbers& x = table->x.empty() ? problem.x : table->x;
  Numbers places = x;
  for (std::size_t i = 0; i + 1 < x.size(); ++i) {
    if (x[i] == x[i + 1])
      places[i] -= 1e-8 * problem.grid.dx;  // At a repeated x itself, the later row holds.
  }
  Numbers at_rows(problem.variables.size() * x.size());
  solution.sample(0, places, at_rows.data());
  solution.jumps = [brackets = jumps_of_samples(problem, x, at_rows)](double /*t*/) { return brackets; };
  if (!lies_on_grid(*table, problem)) solution.own_error = error_of_spacing(x, at_rows);
  return solution;
}

}  // namespace shocksweep
