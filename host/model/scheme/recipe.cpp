#include "model/scheme/recipe.hpp"

#include <fmt/core.h>

#include "model/physics/scheme_fit.hpp"
#include "model/problem/lists.hpp"
#include "model/scheme/formula.hpp"
#include "shocksweep/schemes/indicators.hpp"

namespace shocksweep {
namespace {

std::string solver_type(const std::string& name) {
  static const std::map<std::string, std::string> types{
      {"", "DefaultSolver"}, {"hll", "HllSolver"}, {"roe", "RoeSolver"}, {"rusanov", "RusanovSolver"}};
  return types.at(name);
}

void add_formula(SchemeEntry& scheme, SchemeFormula::Role role, const std::string& text) {
  scheme.formula =
      std::make_shared<SchemeFormula>(role, text, static_cast<int>(scheme.description.parameters.size()));
}

SchemeEntry face_flux_scheme(const std::string& text) {
  SchemeEntry scheme{};
  scheme.description = {
      .name = "face_flux", .integrator = "euler", .shortcuts = {.skips_constant_ends = true}};
  scheme.source.type = "FluxScheme<FormulaFlux<Equation, from_config::Formula<Real>>>";
  scheme.fields = 1;
  scheme.ends_in_a_flux = scheme.is_face_flux = true;
  add_formula(scheme, SchemeFormula::Role::face_flux, text);
  scheme.radius = scheme.formula->reach();
  scheme.description.is_nonlinear = !scheme.formula->is_linear();
  return scheme;
}

void fill_in_parts(SchemeEntry& scheme, const SchemeRecipe& recipe) {
  if (recipe.solver.empty() && recipe.expression.empty()) return;
  const bool has_formula = !recipe.expression.empty();
  scheme.source.type = fmt::format(
      fmt::runtime(scheme.description.type_with_parts), fmt::arg("solver", solver_type(recipe.solver)),
      fmt::arg("limiter",
               has_formula ? "RatioLimiter<Real, from_config::Formula<Real>>" : "NamedLimiter<Real>"));
  if (has_formula) add_formula(scheme, SchemeFormula::Role::limiter, recipe.expression);
}

/// Returns the indicator's C++ type.
std::string add_indicator(SchemeEntry& scheme, const SchemeRecipe& recipe) {
  if (recipe.has_jameson_indicator) {
    scheme.radius = JamesonIndicator<double>::reach;
    scheme.indicator = [](const double* s, const double* /*parameters*/) {
      double largest = 0;
      for (int k = -1; k <= 2; ++k) largest = max(relative_curvature(s[k - 1], s[k], s[k + 1]), largest);
      return largest;
    };
    return "JamesonIndicator<Real>";
  }
  if (recipe.expression.empty()) return "JumpIndicator<Real>";
  add_formula(scheme, SchemeFormula::Role::indicator, recipe.expression);
  scheme.radius = std::max(scheme.radius, scheme.formula->reach());
  scheme.indicator = [formula = scheme.formula](const double* s, const double* parameters) {
    return formula->indicator(s, parameters);
  };
  scheme.description.shortcuts.skips_constant_ends = false;  // It may be on where nothing varies.
  return "from_config::Formula<Real>";
}

void mix_hybrid(SchemeEntry& scheme, const SchemeRecipe& recipe) {
  SchemeDescription& description = scheme.description;
  const std::string solver = solver_type(recipe.solver);
  if (recipe.has_riemann_partner) scheme.partner_stencil = "upwind";
  if (recipe.basic == nullptr && !recipe.has_jameson_indicator && recipe.expression.empty()) {
    if (recipe.has_riemann_partner)
      scheme.source.type = fmt::format("Hybrid<Equation, 1, {}, {}>", scheme.pointwise, solver);
    return;
  }
  std::string fluxes = "LaxWendroffFlux<Equation>, ";
  if (recipe.basic != nullptr) {
    const SchemeDescription& partner = recipe.partner->description;
    scheme.basic = recipe.basic->description.name;
    scheme.radius = recipe.basic->radius;
    scheme.partner_stencil = partner.stencil;
    description.stencil = recipe.basic->description.stencil;
    description.integrator = recipe.basic->description.integrator;
    description.default_cfl = partner.default_cfl;
    extend(description.parameters, partner.parameters);
    // Where the solution is smooth, characteristic fields are not worth their cost.
    static const std::map<std::string, std::string> basic_fluxes{
        {"upwind5", "Upwind5<VariableFields<Equation>>"}, {"central6", "Central6<Equation>"}};
    fluxes = fmt::format("{}, {}::Flux", basic_fluxes.at(scheme.basic), recipe.partner->source.type);
  } else if (recipe.has_riemann_partner) {
    fluxes += fmt::format("RiemannFlux<Equation, {}>", solver);
  } else {
    fluxes += scheme.radius == 2 ? "IteratedFlux<Equation>" : "ViscousCentralFlux<Equation>";
  }
  description.shortcuts.shares_steps_before_switch = false;
  scheme.source.type = fmt::format("GeneralHybrid<{}, {}>", fluxes, add_indicator(scheme, recipe));
}

}  // namespace

SchemeEntry make_scheme(const SchemeRecipe& recipe) {
  SchemeEntry scheme = recipe.base == nullptr ? face_flux_scheme(recipe.expression) : *recipe.base;
  scheme.source.registry_index = -1;
  if (scheme.traits.is_hybrid) {
    mix_hybrid(scheme, recipe);
  } else if (recipe.base != nullptr) {
    fill_in_parts(scheme, recipe);
  }
  if (recipe.falls_back) {
    scheme.source.type = fmt::format("WithFallback<{}>", scheme.source.type);
    scheme.falls_back = true;
    ++scheme.radius;
    scheme.description.shortcuts = {};  // Even a constant state may fall back, and must be counted.
  }
  if (recipe.fields > 1) {
    scheme.source.type = fmt::format("RungeKutta<{}, {}>", scheme.source.type, recipe.fields);
    scheme.fields = recipe.fields;
  }
  if (recipe.physics != nullptr)
    fit_to_physics(scheme, *recipe.physics, recipe.has_jumps, recipe.solver.empty());
  return scheme;
}

}  // namespace shocksweep
