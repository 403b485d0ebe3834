#include "run/problem_builder.hpp"

#include <algorithm>
#include <array>

#include "exact/discontinuities.hpp"
#include "exact/scalar_riemann.hpp"
#include "exact/solutions.hpp"
#include "physics/on_grid.hpp"
#include "run/domain_keys.hpp"
#include "run/equation_keys.hpp"
#include "run/physics_reader.hpp"
#include "run/reference_file.hpp"
#include "shocksweep/equations/linear_system.hpp"
#include "util/fail.hpp"

namespace shocksweep {
namespace {

/// `formulas` has one entry for each variable; an absent one gives `missing`.
Sampler expression_sampler(const std::vector<std::optional<Expression>>& formulas,
                           const NamedNumbers& parameters, const Medium& medium) {
  return [formulas, parameters, medium](double t, std::span<const double> x, double* out) {
    NamedNumbers values = parameters;
    values["t"] = t;
    for (const auto& formula : formulas) {
      if (formula) {
        medium.evaluate(*formula, values, x, out);
      } else {
        std::fill_n(out, x.size(), missing);
      }
      out += x.size();
    }
  };
}

struct RiemannProblem {
  Numbers left, right;
  double jump;
};

class ProblemBuilder {
 public:
  ProblemBuilder(CaseValues& values, const InputFiles& files, const Catalog& catalog)
      : keys_(values), files_(files) {
    problem_.equation = &read_equation(keys_, catalog, medium_.coefficients());
    choose_source();
    read_parameters();
    read_boundaries(keys_, problem_);
    read_grid(keys_, table_.get(), problem_);
    problem_.x = problem_.grid.coordinates(problem_.extent.points);
    terms_ = read_physics(keys_, catalog, problem_, medium_, parameters_);
    if (terms_ != nullptr) {
      for (const std::string& name : geometry_outputs(terms_->definition.geometry))
        problem_.fields.push_back(name);
    }
  }

  std::shared_ptr<const Problem> outline() { return shared_; }

  std::shared_ptr<const Problem> finish() {
    read_initial();
    sample_initial();
    set_ends();
    problem_.entry().adapt_to_data(problem_.constants, problem_.initial, problem_.ends);
    if (terms_ != nullptr) {
      problem_.physics =
          std::make_shared<Physics>(physics_on_grid(*terms_, medium_.medium(), parameters_, problem_));
    } else if (riemann_problem_) {
      solve_riemann(*riemann_problem_);
    }
    read_exact();
    if (keys_.given("reference.file")) {
      problem_.exact = read_reference_file(keys_, files_, problem_);
      problem_.exact_given = true;
    }
    medium_.check_file_is_used();
    problem_.t_end = keys_.preset_number("t_end", missing);
    problem_.stats_from = keys_.preset_number("stats_from", 0);
    problem_.probe = keys_.preset_number("probe", missing);
    return shared_;
  }

 private:
  [[nodiscard]] const EquationDescription& description() const { return problem_.entry().description; }
  [[nodiscard]] bool has_matrix() const { return description().variables.empty(); }

  void warn(const char* topic, std::string text) {
    problem_.notices.emplace_back(topic, Notice{Notice::Kind::setup, std::move(text)});
  }

  void warn_of_void_preset(const char* where) {
    if (!keys_.given_under("exact.").empty()) return;
    warn("preset", fmt::format("the exact solution of \"{}\" does not apply {}, so errors are null",
                               keys_.preset().name, where));
  }

  void choose_source() {
    const bool own_riemann = !keys_.given_under("riemann.").empty();
    own_initial_ = !keys_.given_under("initial.").empty() || files_.has_profiles();
    if (own_initial_ && own_riemann)
      reject("\"initial\" and \"riemann\" both give the initial data; keep one");
    riemann_ = own_riemann || (!own_initial_ && keys_.has("riemann.x"));
    if (files_.has_profiles()) {
      table_ = files_.profile(static_cast<std::size_t>(keys_.number("profile")));
    } else if (keys_.given("initial.file")) {
      table_ = files_.file(keys_.text("initial.file"), description().variables, read_columns());
    }
  }

  ProfileColumns read_columns() {
    ProfileColumns columns = keys_.columns("initial");
    columns.conserved = description().conserved;
    return columns;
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
      problem_.parameters.push_back(parameters_[parameter.name] = value);
    }
    if (has_matrix()) read_matrix();
    problem_.fields = problem_.variables;
    problem_.fields.insert(problem_.fields.end(), description().derived.begin(), description().derived.end());
    problem_.constants = problem_.entry().constants(problem_.parameters);
  }

  /// The variables take their names, and their order, from the initial data.
  void read_matrix() {
    const std::string text = keys_.text(keys_.given("matrix") ? "matrix" : "parameters.matrix");
    if (text.empty()) reject("the equation \"{}\" needs \"matrix\"", description().name);
    problem_.parameters = matrix_entries(text);
    problem_.extent.reflected = linear_system_reflection(problem_.parameters);
    Names& names = problem_.variables =
        table_ ? table_->names : keys_.given_under(riemann_ ? "riemann.left." : "initial.");
    if (names.size() * names.size() != problem_.parameters.size()) {
      reject("\"matrix\" has {} rows, so \"{}\" must name as many variables, not {}",
             std::lround(std::sqrt(problem_.parameters.size())),
             riemann_                      ? "riemann.left"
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

  Sampler read_expressions(const std::string& prefix) {
    std::vector<std::optional<Expression>> formulas;
    Names bound = medium_.names();
    bound.insert(bound.end(), {"x", "t"});
    for (const std::string& variable : problem_.variables) {
      auto& formula = formulas.emplace_back();
      if (!keys_.has(prefix + variable)) continue;
      medium_.require(formula.emplace(keys_.expression(prefix + variable, bound, parameters_)).variables());
    }
    return expression_sampler(formulas, parameters_, medium_.medium());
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
    initial_ = [=](double /*t*/, std::span<const double> x, double* out) {
      for (std::size_t k = 0; k < left.size(); ++k) {
        for (const double at : x) *out++ = at < edge ? left[k] : right[k];
      }
    };
    const Extent& extent = problem_.extent;
    if (const bool no_left = problem_.x.front() >= edge; no_left || problem_.x.back() < edge) {
      if ((no_left ? extent.left : extent.right) != Boundary::fixed) {
        return warn("unseen",
                    fmt::format("the grid never sees \"riemann.{0}\": no point lies {0} of \"riemann.x\" "
                                "{1}, so the data are constant and have no exact solution; move the jump "
                                "inwards, or let that state flow in with \"{0}_boundary\": \"fixed\"",
                                no_left ? "left" : "right", jump));
      }
      inlets_.at(no_left ? 0 : 1) = no_left ? left : right;
    }
    if (extent.periodic()) {
      if (keys_.preset().keys.contains("riemann.x") && !problem_.linear())
        warn_of_void_preset("on a periodic domain");
      return;
    }
    riemann_problem_ = {left, right, jump};
  }

  void solve_riemann(const RiemannProblem& data) {
    const EquationEntry& equation = problem_.entry();
    std::optional<RiemannFan> fan = equation.solve_riemann(problem_.parameters, data.left, data.right);
    if (const ScalarFlux law = equation.scalar_flux(problem_.constants); law.flux)
      fan = solve_scalar_riemann(law, data.left[0], data.right[0]);
    if (fan) problem_.exact = riemann_solution(*fan, data.jump, problem_);
  }

  void read_initial() {
    if (table_) {
      initial_ = tabulated_sampler(table_, problem_);
      pass_on_notes(*table_, problem_);
      if (std::string misfit = misfit_of_domain(*table_, problem_); !misfit.empty())
        warn("domain", std::move(misfit));
    } else if (riemann_) {
      read_riemann();
    } else {
      require("initial.");
      initial_ = read_expressions("initial.");
    }
    if (table_ ? !table_->x.empty() : !riemann_) problem_.initial_function = initial_;
  }

  void sample_initial() {
    const std::size_t points = problem_.x.size();
    Numbers& values = problem_.initial;
    values.resize(problem_.entry().variable_count * points);
    initial_(0, problem_.x, values.data());
    const EquationEntry& equation = problem_.entry();
    for (int k = equation.variable_count - equation.coefficient_count; k < equation.variable_count; ++k) {
      medium_.require({problem_.fields[k]});
      const Numbers all = medium_.medium().sample_with_ghosts(problem_.fields[k], problem_, {false, false});
      std::copy_n(all.begin() + BalanceShape::ghosts, points, &values[k * points]);
    }
    const auto bad = std::ranges::find_if(values, [](double value) { return !std::isfinite(value); });
    if (bad == values.end()) return;
    const auto at = static_cast<std::size_t>(bad - values.begin());
    reject("\"initial.{}\" is not a finite number at x = {}", problem_.variables[at / points],
           problem_.x[at % points]);
  }

  void set_ends() {
    const std::size_t points = problem_.x.size();
    problem_.has_inlet = !inlets_[0].empty() || !inlets_[1].empty();
    for (std::size_t k = 0; k * points < problem_.initial.size(); ++k) {
      for (const int side : {0, 1}) {
        const Numbers& inlet = inlets_.at(side);
        problem_.ends.push_back(k < inlet.size() ? inlet[k]
                                                 : problem_.initial[k * points + side * (points - 1)]);
      }
    }
  }

  [[nodiscard]] Brackets initial_jumps() const {
    return table_ ? tabulated_jumps(*table_, problem_)
                  : locate_jumps(initial_, 0, problem_.initial, problem_);
  }

  [[nodiscard]] bool hits_a_wall() const {
    const Extent& extent = problem_.extent;
    for (std::size_t i = 0; i < problem_.ends.size(); ++i) {
      const bool at_wall = (i % 2 == 0 ? extent.left : extent.right) == Boundary::wall;
      if (at_wall && (extent.reflected >> i / 2 & 1) != 0 && problem_.ends[i] != 0) return true;
    }
    return false;
  }

  void read_exact() {
    const Preset& preset = keys_.preset();
    ExactSolution& exact = problem_.exact;
    if (terms_ != nullptr) {
      const bool has_own_data = own_initial_ || !keys_.given_under("riemann.").empty();
      if (!preset.name.empty() && !has_own_data && keys_.given_under("exact.").empty())
        warn("preset", fmt::format("no exact solution of \"{}\" applies with the physics that the config "
                                   "adds, so errors are null",
                                   preset.name));
    } else if (preset.exact != nullptr && !own_initial_ && !riemann_ &&
               preset.keys.at("equation") == description().name) {
      exact = preset.exact(problem_, parameters_);
    } else if (problem_.extent.periodic() && problem_.linear()) {
      exact = periodic_transport_solution(initial_, initial_jumps(), problem_.parameters, problem_.grid);
    }
    if (preset.exact != nullptr && !own_initial_ && !riemann_ && !exact.sample && terms_ == nullptr)
      warn_of_void_preset("to this equation, domain or kind of end");
    problem_.starts_with_jump = riemann_ || (!exact.sample && (hits_a_wall() || !initial_jumps().empty()));
    problem_.exact_given = !keys_.given_under("exact.").empty();
    if (!problem_.exact_given) return;
    if (keys_.given("exact." + problem_.variables[description().shock_variable])) exact = {};
    exact.sample_for_shock = std::exchange(exact.sample, read_expressions("exact."));
    exact.holds = {};
  }

  ProblemKeys keys_;
  const InputFiles& files_;
  std::shared_ptr<Problem> shared_ = std::make_shared<Problem>();
  Problem& problem_ = *shared_;
  NamedNumbers parameters_;
  MediumReader medium_{keys_, files_, parameters_, problem_};
  const PhysicsTerms* terms_ = nullptr;
  std::shared_ptr<const Tabulated> table_;
  Sampler initial_;
  std::array<Numbers, 2> inlets_;  ///< By side: a Riemann state that lies wholly beyond a fixed end.
  std::optional<RiemannProblem> riemann_problem_;  ///< If its solution is that of the domain.
  bool own_initial_ = false;
  bool riemann_ = false;
};

}  // namespace

std::shared_ptr<const Problem> build_problem(CaseValues& values, const InputFiles& files,
                                             const Catalog& catalog) {
  return ProblemBuilder(values, files, catalog).finish();
}

std::shared_ptr<const Problem> outline_problem(CaseValues& values, const InputFiles& files,
                                               const Catalog& catalog) {
  return ProblemBuilder(values, files, catalog).outline();
}

}  // namespace shocksweep
