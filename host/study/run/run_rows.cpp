// The columns of `shocksweep run`, and the row of each case.
#include <algorithm>
#include <array>

#include "engine/backend/measure.hpp"
#include "study/checks/failure.hpp"
#include "study/run/run_study.hpp"

namespace shocksweep {
namespace {

using Kind = Column::Kind;
using Role = Column::Role;
using Goal = Column::Goal;

struct FigureColumn {
  const char* name;
  double Figures::* value;
  Goal goal;
  Kind kind = Kind::real;
};

constexpr std::array clock_figures{
    FigureColumn{"t_final", &Figures::t_final, Goal::none},
    FigureColumn{"max_courant", &Figures::max_courant, Goal::none},
};
constexpr std::array shape_figures{
    FigureColumn{"probe_value", &Figures::probe_value, Goal::none},
    FigureColumn{"probe_error", &Figures::probe_error, Goal::least},
    FigureColumn{"mean_overshoot", &Figures::mean_overshoot, Goal::least},
    FigureColumn{"mean_perturbed", &Figures::mean_perturbed, Goal::least},
    FigureColumn{"shock_location", &Figures::shock_location, Goal::none},
    FigureColumn{"shock_error_cells", &Figures::shock_error_cells, Goal::nearest_zero},
    FigureColumn{"shock_width", &Figures::shock_width, Goal::least, Kind::integer},
    FigureColumn{"total_variation", &Figures::total_variation, Goal::least},
    FigureColumn{"mass_defect", &Figures::mass_defect, Goal::nearest_zero},
};

/// Splits [name][point] values, or `times` of them, into an array for each name.
void add_arrays(const char* group, const Names& names, std::size_t points, const Numbers& values,
                std::size_t times, std::vector<CaseArray>& arrays) {
  const std::size_t variables = names.size();
  for (std::size_t k = 0; k < variables; ++k) {
    Numbers& array = arrays.emplace_back(group, names[k], Numbers(times * points, missing)).values;
    for (std::size_t time = 0; time < values.size() / (variables * points); ++time) {
      std::copy_n(&values[(time * variables + k) * points], points, &array[time * points]);
    }
  }
}

}  // namespace

void RunStudy::add_columns() {
  columns_.push_back({"cells", Kind::integer, Role::grid});
  columns_.push_back({"dx", Kind::real, Role::grid});
  columns_.push_back({"status", Kind::label, Role::status, Goal::none, status_names()});
  columns_.push_back({"steps", Kind::integer});
  const auto add = [this](const auto& figures) {
    for (const FigureColumn& figure : figures)
      columns_.push_back({figure.name, figure.kind, Role::figure, figure.goal});
  };
  const auto add_errors = [this](const std::string& suffix) {
    for (const std::string norm : {"error_l1", "error_l2", "error_linf"}) {
      columns_.push_back({norm + suffix, Kind::real, Role::figure, Goal::least});
    }
  };
  add(clock_figures);
  add_errors("");
  for (const std::string& variable : system_variables_) add_errors("." + variable);
  add(shape_figures);
  if (has_reference_) columns_.push_back({"reference_error", Kind::real, Role::figure, Goal::none});
  if (counts_fallbacks_) columns_.push_back({"fallback_faces", Kind::integer, Role::figure, Goal::least});
  if (has_source_) columns_.push_back({"source_stiffness", Kind::real, Role::figure, Goal::none});
  if (has_diffusion_) columns_.push_back({"diffusion_evaluations", Kind::integer, Role::figure, Goal::none});
  columns_.push_back({"failure_x", Kind::real, Role::failure});
  columns_.push_back({"failure_variable", Kind::label, Role::failure, Goal::none, fields_});
  columns_.push_back({"failure_cause", Kind::label, Role::failure, Goal::none, failure_cause_names()});
}

void RunStudy::add_figures(const Case& job, std::vector<double>& row) const {
  const Figures none;
  const Figures& all = job.outcome.figures;
  const Figures& figures = all.reached_end() ? all : none;
  row.insert(row.end(), {static_cast<double>(job.problem->grid.cells), job.problem->grid.dx,
                         static_cast<double>(all.status), static_cast<double>(all.steps)});
  const auto add_errors = [&](int variable) {
    const ErrorNorms& norms = variable < 0 ? none.errors[0] : figures.errors[variable];
    row.insert(row.end(), {norms.l1, norms.l2, norms.linf});
  };
  for (const FigureColumn& figure : clock_figures) row.push_back(figures.*figure.value);
  add_errors(0);
  for (const std::string& variable : system_variables_)
    add_errors(index_of(job.problem->variables, variable));
  for (const FigureColumn& figure : shape_figures) row.push_back(figures.*figure.value);
  if (has_reference_) row.push_back(all.reached_end() ? job.reference_error() : missing);
  if (counts_fallbacks_) row.push_back(figures.fallback_faces);
  if (has_source_) row.push_back(figures.source_stiffness);
  if (has_diffusion_) row.push_back(figures.diffusion_evaluations);
}

void RunStudy::add_failure(const Case& job, int cause, std::vector<double>& row) const {
  if (columns_.back().role != Role::failure) return;
  const Figures& figures = job.outcome.figures;
  const bool located = figures.failed_point >= 0;
  const int variable = located ? index_of(fields_, job.problem->fields[figures.failed_variable]) : -1;
  row.insert(row.end(), {located ? job.problem->x[figures.failed_point] : missing,
                         variable < 0 ? missing : variable, cause < 0 ? missing : cause});
}

std::vector<CaseArray> RunStudy::arrays_of(const Case& job) const {
  const Problem& problem = *job.problem;
  const Outcome& outcome = job.outcome;
  std::vector<CaseArray> arrays{{"", "x", problem.x}};
  if (!outcome.fields.empty()) {
    add_arrays("fields", problem.fields, problem.x.size(), outcome.fields, 1, arrays);
    if (const Numbers values = exact_values(job); !values.empty())
      add_arrays("exact", problem.variables, problem.x.size(), values, 1, arrays);
  }
  if (!request_.snapshot_times.empty())
    add_arrays("snapshots", problem.fields, request_.snapshot_points(problem.x.size()), outcome.snapshots,
               request_.snapshot_times.size(), arrays);
  return arrays;
}

RowBlock RunStudy::make_rows(const std::vector<Case>& cases) const {
  RowBlock block;
  block.width = columns_.size();
  block.values.reserve(block.width * cases.size());
  block.totals.cases = std::ssize(cases);
  CaseValues values(sweep_);
  for (const Case& job : cases) {
    values.select(job.index);
    start_row(job.index, values, block.values);
    add_figures(job, block.values);
    const CaseChecks::Finding finding = checks_.after(job, block.totals);
    add_failure(job, finding.cause, block.values);
    block.standings.push_back(finding.standing);
    if (request_.fields || !request_.snapshot_times.empty()) block.arrays.push_back(arrays_of(job));
    block.totals.cell_updates += static_cast<double>(job.outcome.figures.steps * job.problem->extent.points);
  }
  return block;
}

Names RunStudy::usual_figures() const {
  return {"steps",       "error_l1",        "error_linf",    "mean_overshoot", "shock_error_cells",
          "shock_width", "total_variation", "fallback_faces"};
}

}  // namespace shocksweep
