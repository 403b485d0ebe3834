#include "setup/readers/problem_builder.hpp"

#include <algorithm>
#include <bit>

#include "base/util/fail.hpp"
#include "model/exact/solutions.hpp"
#include "model/physics/physics.hpp"
#include "setup/readers/problem_readers.hpp"
#include "shocksweep/equations/linear_system.hpp"

namespace shocksweep {
namespace {

class ProblemBuilder {
 public:
  /// Reads the outline into `problem`.
  ProblemBuilder(CaseValues& values, const InputFiles& files, const Catalog& catalog, Problem& problem)
      : keys_(values), files_(files), problem_(problem) {
    problem_.equation = &read_equation(keys_, catalog, medium_.coefficients());
    choose_source();
    read_parameters();
    medium_.set_aside_variables();
    read_boundaries(keys_, problem_);
    read_grid(keys_, plan_.table.get(), problem_);
    problem_.x = coordinates(problem_.grid, problem_.extent.points);
    plan_.terms = read_physics(keys_, catalog, problem_, medium_, plan_.parameters);
    if (plan_.terms != nullptr) extend(problem_.fields, geometry_outputs(plan_.terms->definition.geometry));
  }

  DataPlan read_data() {
    read_initial();
    medium_.require(problem_.coefficient_names());
    read_exact();
    medium_.check_file_is_used();
    problem_.t_end = keys_.preset_number("t_end", missing);
    problem_.stats_from = keys_.preset_number("stats_from", 0);
    problem_.probe = keys_.preset_number("probe", missing);
    plan_.medium = std::make_shared<const Medium>(medium_.medium());
    plan_.random_fields = medium_.random_fields();
    return std::move(plan_);
  }

  /// Whether the data are all that depends on the draw, and on parameters other than the equation's.
  [[nodiscard]] bool has_only_formulas() const {
    return plan_.terms == nullptr && medium_.names().size() == medium_.random_fields().size() &&
           !keys_.given("reference.file");
  }

  /// For when the problem has its data.
  void read_reference() {
    if (!keys_.given("reference.file")) return;
    problem_.exact = read_reference_file(keys_, files_, problem_);
    problem_.exact_given = true;
  }

 private:
  [[nodiscard]] const EquationDescription& description() const { return problem_.entry().description; }

  [[nodiscard]] std::string void_preset_warning(const char* where) const {
    return fmt::format("the exact solution of \"{}\" does not apply {}, so errors are null",
                       keys_.preset().name, where);
  }

  void choose_source() {
    const bool own_riemann = !keys_.given_under("riemann.").empty();
    own_initial_ = !keys_.given_under("initial.").empty() || files_.has_profiles();
    if (own_initial_ && own_riemann)
      reject("\"initial\" and \"riemann\" both give the initial data; keep one");
    plan_.has_two_states = own_riemann || (!own_initial_ && keys_.has("riemann.x"));
    if (files_.has_profiles()) {
      plan_.table = files_.profile(static_cast<std::size_t>(keys_.number("profile")));
    } else if (keys_.given("initial.file")) {
      plan_.table = files_.file(keys_.text("initial.file"), description().variables,
                                keys_.columns("initial", description().conserved));
    }
  }

  void read_parameters() {
    problem_.variables = description().variables;
    problem_.extent.reflected = description().reflected;
    for (const Parameter& parameter : description().parameters) {
      const double given = keys_.number("parameters." + parameter.name);
      const double value = std::isnan(given) ? parameter.default_value : given;
      if (value <= parameter.above) {
        reject("\"parameters.{}\" must be above {}, not {}", parameter.name, parameter.above, value);
      }
      problem_.parameters.push_back(plan_.parameters[parameter.name] = value);
    }
    if (description().variables.empty()) read_matrix();
    problem_.fields = problem_.variables;
    extend(problem_.fields, description().derived);
    problem_.constants = problem_.entry().constants(problem_.parameters);
  }

  /// The variables take their names, and their order, from the initial data.
  void read_matrix() {
    const std::string text = keys_.text(keys_.given("matrix") ? "matrix" : "parameters.matrix");
    if (text.empty()) reject("the equation \"{}\" needs \"matrix\"", description().name);
    problem_.parameters = matrix_entries(text);
    problem_.extent.reflected = linear_system_reflection(problem_.parameters);
    Names& names = problem_.variables =
        plan_.table ? plan_.table->names
                    : keys_.given_under(plan_.has_two_states ? "riemann.left." : "initial.");
    if (names.size() * names.size() != problem_.parameters.size()) {
      reject("\"matrix\" has {} rows, so \"{}\" must name as many variables, not {}",
             std::lround(std::sqrt(problem_.parameters.size())),
             plan_.has_two_states          ? "riemann.left"
             : keys_.given("initial.file") ? "initial.columns"
                                           : "initial",
             names.size());
    }
    const auto numbered = [&](const std::string& name) {
      return name.size() == 2 && name[0] == names[0][0] && name[1] >= '0' && name[1] <= '9';
    };
    if (std::ranges::all_of(names, numbered)) std::ranges::sort(names);
  }

  /// Every variable must have a key under `prefix`.
  void require(const std::string& prefix) const {
    for (const std::string& variable : problem_.variables) {
      if (keys_.has(prefix + variable)) continue;
      for (const std::string& name : keys_.given_under(prefix)) {
        if (index_of(problem_.variables, name) >= 0) continue;
        if (index_of(problem_.fields, name) >= 0)
          reject("\"{}{}\": data are given in {}; \"primitive\" can choose other names", prefix, name,
                 join(problem_.variables));
        reject("unknown key \"{0}{1}\"; the nearest is \"{0}{2}\" (the variables of \"{3}\" are {4})", prefix,
               name, variable, description().name, join(problem_.variables));
      }
      reject("\"{}{}\" is missing; give \"problem\", or \"initial\" or \"riemann\" for each of: {}", prefix,
             variable, join(problem_.variables));
    }
  }

  Numbers read_state(const std::string& prefix) {
    require(prefix);
    Numbers state;
    for (const std::string& variable : problem_.variables) state.push_back(keys_.number(prefix + variable));
    return state;
  }

  std::shared_ptr<const Formulas> read_formulas(const std::string& prefix) {
    Formulas formulas;
    Names bound = medium_.names();
    extend(bound, {"x", "t"});
    for (const std::string& variable : problem_.variables) {
      auto& formula = formulas.emplace_back();
      if (!keys_.has(prefix + variable)) continue;
      medium_.require(
          formula.emplace(keys_.expression(prefix + variable, bound, plan_.parameters)).variables());
    }
    return std::make_shared<const Formulas>(std::move(formulas));
  }

  void read_riemann() {
    const Grid& grid = problem_.grid;
    const Numbers left = read_state("riemann.left.");
    const Numbers right = read_state("riemann.right.");
    const double jump = keys_.has("riemann.x") ? keys_.number("riemann.x") : 0.5 * (grid.x_min + grid.x_max);
    if (jump < grid.x_min || jump > grid.x_max) {
      reject("\"riemann.x\" {} is outside the domain [{}, {}]", jump, grid.x_min, grid.x_max);
    }
    const double edge = jump - jump_nudge(grid);
    plan_.initial = [=](double /*t*/, std::span<const double> x, double* out) {
      for (std::size_t k = 0; k < left.size(); ++k) {
        for (const double at : x) *out++ = at < edge ? left[k] : right[k];
      }
    };
    const Extent& extent = problem_.extent;
    if (const bool no_left = problem_.x.front() >= edge; no_left || problem_.x.back() < edge) {
      if ((no_left ? extent.left : extent.right) != Boundary::fixed) {
        return problem_.warn(
            "unseen", fmt::format("the grid never sees \"riemann.{0}\": no point lies {0} of \"riemann.x\" "
                                  "{1}, so the data are constant and have no exact solution; move the jump "
                                  "inwards, or let that state flow in with \"{0}_boundary\": \"fixed\"",
                                  no_left ? "left" : "right", jump));
      }
      plan_.inlets.at(no_left ? 0 : 1) = no_left ? left : right;
    }
    if (extent.periodic()) {
      if (keys_.preset().keys.contains("riemann.x") && !problem_.linear() &&
          keys_.given_under("exact.").empty())
        problem_.warn("preset", void_preset_warning("on a periodic domain"));
      return;
    }
    plan_.riemann_problem = {left, right, jump};
  }

  void read_initial() {
    if (plan_.table) {
      plan_.initial = tabulated_sampler(plan_.table, problem_);
      pass_on_notes(*plan_.table, problem_);
      check_domain(*plan_.table, "domain", problem_);
    } else if (plan_.has_two_states) {
      read_riemann();
    } else {
      require("initial.");
      plan_.initial_formulas = read_formulas("initial.");
    }
  }

  void read_exact() {
    const Preset& preset = keys_.preset();
    const bool is_given = !keys_.given_under("exact.").empty();
    if (is_given) plan_.exact_formulas = read_formulas("exact.");
    if (plan_.terms != nullptr) {
      const bool has_own_data = own_initial_ || !keys_.given_under("riemann.").empty();
      if (!preset.name.empty() && !has_own_data && !is_given)
        problem_.warn("preset",
                      fmt::format("no exact solution of \"{}\" applies with the physics that the config "
                                  "adds, so errors are null",
                                  preset.name));
    } else if (preset.exact != nullptr && !own_initial_ && !plan_.has_two_states) {
      if (preset.keys.at("equation") == description().name) plan_.exact_of_preset = preset.exact;
      if (!is_given)
        plan_.warning_without_exact = void_preset_warning("to this equation, domain or kind of end");
    }
  }

  ProblemKeys keys_;
  const InputFiles& files_;
  Problem& problem_;
  DataPlan plan_;
  MediumReader medium_{keys_, files_, plan_.parameters, problem_};
  bool own_initial_ = false;
};

}  // namespace

std::shared_ptr<const Problem> ProblemMaker::make(CaseValues& values) {
  if (outline_ && take_parameters(values)) {
    auto problem = std::make_shared<Problem>(*outline_);
    if (!std::isnan(draw_)) {
      auto medium = std::make_shared<Medium>();
      for (const RandomField& field : plan_.random_fields) field.add_to(*medium, draw_, problem->grid);
      plan_.medium = std::move(medium);
    }
    add_data(*problem, plan_);
    return problem;
  }
  outline_.reset();
  auto problem = std::make_shared<Problem>();
  ProblemBuilder builder(values, files_, catalog_, *problem);
  plan_ = builder.read_data();
  constexpr int most_points_to_keep = 1 << 16;
  if (builder.has_only_formulas() && problem->extent.points <= most_points_to_keep)
    keep_outline(*problem, values);
  add_data(*problem, plan_);
  builder.read_reference();
  return problem;
}

void ProblemMaker::keep_outline(const Problem& outline, const CaseValues& values) {
  free_parameters_.assign(values.all().size(), nullptr);
  for (auto& [name, value] : plan_.parameters) {
    const int slot = values.sweep().slot("parameters." + name);
    if (slot >= 0 && !std::isnan(values.all()[slot]) &&
        std::ranges::count(outline.entry().description.parameters, name, &Parameter::name) == 0)
      free_parameters_[slot] = &value;
  }
  draw_ = missing;
  if (const int slot = values.sweep().slot("fourier.draw"); slot >= 0 && !plan_.random_fields.empty())
    free_parameters_[slot] = &draw_;
  if (std::ranges::count(free_parameters_, nullptr) == std::ssize(free_parameters_)) return;
  outline_ = std::make_unique<const Problem>(outline);
  outline_values_ = values.all();
  outline_row_ = values.sweep().sets_under("flux.") ? values.row() : -1;
}

bool ProblemMaker::take_parameters(CaseValues& values) {
  if (outline_row_ >= 0 && values.row() != outline_row_) return false;
  const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
  for (int slot = 0; slot < std::ssize(outline_values_); ++slot) {
    if (free_parameters_[slot] != nullptr && !std::isnan(values.all()[slot])) {
      *free_parameters_[slot] = values.read(slot);
    } else if (values.sweep().settings()[slot].key->shapes_problem &&
               bits(values.all()[slot]) != bits(outline_values_[slot])) {
      return false;
    }
  }
  return true;
}

std::shared_ptr<const Problem> outline_problem(CaseValues& values, const InputFiles& files,
                                               const Catalog& catalog) {
  auto problem = std::make_shared<Problem>();
  const ProblemBuilder builder(values, files, catalog, *problem);
  return problem;
}

}  // namespace shocksweep
