#include "setup/keys/run_keys.hpp"

#include <algorithm>

#include "setup/keys/answer_keys.hpp"
#include "setup/keys/presets.hpp"
#include "setup/keys/scheme_keys.hpp"

namespace shocksweep {
namespace {

/// Of the equations and the presets.
Names parameter_names(const Catalog& catalog) {
  Names names;
  for (const auto& equation : catalog.equations()) {
    for (const Parameter& parameter : equation->description.parameters) names.push_back(parameter.name);
  }
  for (const Preset& preset : presets()) {
    for (const auto& [key, value] : preset.keys) {
      if (key.starts_with("parameters.")) names.push_back(key.substr(key.find('.') + 1));
    }
  }
  return names;
}

std::vector<Key> problem_keys(const Catalog& catalog) {
  using enum KeyType;
  const Names boundaries{"outflow", "periodic", "wall", "fixed"};
  std::vector<Key> keys{
      one_of("problem", "", names_in(presets(), &Preset::name),
             "A preset for the keys from here to `probe`; the config may override them."),
      one_of("equation", "burgers", catalog.equation_names(), "The conservation law."),
      {"flux.*", expression, "", "In place of `equation`: the flux of each conserved variable, in order."},
      {"let.*", expression, "",
       "A named value that `flux` and `speeds` can read; it is saved with the fields."},
      {"speeds.slowest", expression, "",
       "For a system in `flux`: the least eigenvalue of its Jacobian, or a bound on it."},
      {"speeds.fastest", expression, "",
       "For a system in `flux`: the greatest eigenvalue of its Jacobian, or a bound on it."},
      {"primitive", names, "",
       "For a system in `flux`: the names in which data are given and errors are measured."},
      {"positive", names, "",
       "For a system in `flux`: a case ends as `nonphysical` if one of these is negative."},
      {"wall_negates", names, "", "For a system in `flux`: the variables that change sign at a wall."},
      {"parameters.*", number, "", "A parameter of the equation, or a number that expressions use."},
      with_rivals({"matrix", matrix, "", "The matrix of `linear-system`, up to 4 x 4."},
                  {"parameters.matrix"}),
      with_rivals({"parameters.matrix", matrix, "", "Another place for `matrix`."}, {"matrix"}),
      {"x_min", number, "0", "The left end of the domain."},
      {"x_max", number, "1", "The right end of the domain."},
      one_of("grid", "centres", {"centres", "nodes"}, "Where the points lie in the cells."),
      with_rivals({"cells", integer, "400", "The number of cells.", {1, max_points}}, {"dx"}),
      with_rivals({"dx", number, "", "The spacing, rounded so that whole cells fill the domain.", positive},
                  {"cells"}),
      one_of("boundary", "outflow", boundaries, "Both ends of the domain."),
      one_of("left_boundary", "", boundaries, "The left end alone."),
      one_of("right_boundary", "", boundaries, "The right end alone."),
      {"initial.*", expression, "", "A variable's initial data, as an expression of `x`."},
      {"initial.file", text, "", "A text file with a column for each variable, and optionally `x`."},
      {"initial.columns.*", column, "",
       "The column of that file that holds `x`, a variable, `momentum` or `energy`."},
      {"profile", integer, "0", "Which of the initial profiles given as arrays, from Python or C++.",
       not_negative},
      {"riemann.x", number, "",
       "Where the states of a Riemann problem meet; the middle of the domain by default."},
      {"riemann.left.*", number, "", "A variable left of the jump."},
      {"riemann.right.*", number, "", "A variable right of the jump."},
      {"exact.*", expression, "", "A variable's exact solution, as an expression of `x` and `t`."},
  };
  for (Key& key : keys) {
    key.shapes_problem = true;
    key.is_ordered = key.name == "flux.*" || key.name == "let.*";
    if (key.name == "parameters.*") key.usual_names = parameter_names(catalog);
  }
  return keys;
}

std::vector<Key> physics_keys() {
  using enum KeyType;
  std::vector<Key> keys{
      or_expression(
          {"source.*", number, "",
           "Added to a row's rate. It reads the variables, `x`, `t`, `parameters` and `coefficients`."}),
      or_expression({"diffusion.*", number, "",
                     "The k of (k q_x)_x for a conserved variable q. It reads what a source does.",
                     not_negative}),
      or_expression({"coefficients.*", number, "", "A field of `x` that other formulas read."}),
      {"coefficients.file", text, "", "A text file with a column for each coefficient, and optionally `x`."},
      {"coefficients.columns.*", column, "", "The column of that file that holds `x` or a coefficient."},
      or_expression({"left_values.*", number, "",
                     "A variable at the left end, of `x` and `t`; those not named flow out."}),
      or_expression({"right_values.*", number, "", "The same at the right end."}),
      or_expression(with_rivals({"bed", number, "", "For `shallow-water`: the bed's elevation, of `x`."},
                                {"bed.file"})),
      with_rivals({"bed.file", text, "", "A text file with the column `bed`, and optionally `x`."}, {"bed"}),
      {"bed.columns.*", column, "", "The column of that file that holds `x` or `bed`."},
      or_expression({"manning", number, "", "For `shallow-water`: Manning's n, of `x`.", not_negative}),
      or_expression(
          {"area", number, "", "For `euler`: the section of a duct, of `x`; `x^2` is a sphere.", positive}),
      or_expression({"viscosity", number, "",
                     "For `euler`: the dynamic viscosity of Navier-Stokes. It reads what a source does.",
                     not_negative}),
      {"prandtl", number, "0.72", "With `viscosity`: Prandtl's number, which sets the conduction of heat.",
       positive},
  };
  for (Key& key : keys) key.shapes_problem = key.is_physics = true;
  return keys;
}

std::vector<Key> stepping_keys() {
  using enum KeyType;
  std::vector<Key> keys{
      {"t_end", number, "", "The time to reach.", not_negative},
      {"stats_from", number, "0", "`mean_overshoot` and `mean_perturbed` cover the steps from this time on.",
       not_negative},
      {"probe", number, "", "The position of `probe_value` and `probe_error`."},
      {"shock_x_min", number, "", "The shock figures look no further left than this."},
      {"shock_x_max", number, "", "The shock figures look no further right than this."},
      with_rivals({"cfl", number, "0.9",
                   "The Courant number; each step's length follows the fastest wave. The schemes of high "
                   "order and `central-upwind` have lower defaults.",
                   positive},
                  {"lambda", "dt"}),
      with_rivals({"lambda", number, "", "A fixed dt/dx.", positive}, {"cfl", "dt"}),
      or_expression(with_rivals(
          {"dt", number, "", "A fixed step. An expression may read `dx` and `parameters`.", positive},
          {"cfl", "lambda"})),
      one_of("last_step", "clip", {"clip", "skip"},
             "Shorten a step that would pass `t_end`, or leave it out."),
      {"max_steps", integer, "10000000", "A case that needs more steps ends as `step-limit`.", {1, 1e11}},
      {"growth_limit", number, "1e12",
       "A case whose values grow by more than this factor ends as `diverged`. If it is set, no case is "
       "`unstable`.",
       Bounds{1, infinity}},
      one_of("precision", "float64", {"float64", "float32"},
             "Of the fields; time and figures are always float64."),
  };
  for (Key& key : keys)
    key.suits_reference =
        index_of({"cfl", "lambda", "dt", "max_steps", "growth_limit", "precision"}, key.name) >= 0;
  return keys;
}

}  // namespace

KeyTable run_keys(const Catalog& catalog) {
  std::vector<Key> keys = problem_keys(catalog);
  extend(keys, physics_keys());
  extend(keys, stepping_keys());
  const auto first_of_schemes = std::ssize(keys);
  extend(keys, output_keys());
  std::vector<Key> of_schemes = scheme_keys(catalog, keys);
  for (Key& key : of_schemes) key.suits_reference = key.name != "stencil" && key.name != "first_step.*";
  keys.insert(keys.begin() + first_of_schemes, of_schemes.begin(), of_schemes.end());
  extend(keys, fourier_keys());
  extend(keys, reference_keys());
  // A scheme of one's own keeps a key that it has declared under such a name.
  for (const Key& key : search_keys()) {
    if (std::ranges::count(of_schemes, key.name, &Key::name) == 0) keys.push_back(key);
  }
  return KeyTable(std::move(keys));
}

const KeyTable& run_keys() {
  static const KeyTable table = run_keys(Catalog());
  return table;
}

}  // namespace shocksweep
