#include "model/physics/scheme_fit.hpp"

#include "base/util/fail.hpp"
#include "shocksweep/physics/geometry.hpp"

namespace shocksweep {
namespace {

/// The first key of physics that the config sets, for messages.
const char* key_of_physics(const PhysicsDefinition& physics) {
  if (!physics.source.empty()) return "source";
  if (physics.has_diffusion()) return physics.diffusion.empty() ? "viscosity" : "diffusion";
  if (physics.geometry == GeometryKind::duct) return "area";
  if (physics.geometry == GeometryKind::bed) return physics.has_friction ? "manning" : "bed";
  if (physics.is_open(0) || physics.is_open(1)) return end_keys.at(physics.is_open(0) ? 0 : 1);
  return "coefficients";
}

/// The side of a boundary that gives only some of the variables, and so reflects waves; -1 if there is none.
int reflecting_end(const PhysicsTerms& terms) {
  for (const int side : {0, 1}) {
    const std::size_t given = terms.definition.end_values.at(side).size();
    if (given > 0 && given < terms.conserved.size()) return side;
  }
  return -1;
}

void refuse_unsupported(const SchemeEntry& scheme, const PhysicsTerms& terms) {
  const std::string& name = scheme.description.name;
  const PhysicsDefinition& physics = terms.definition;
  if (scheme.fields > 1 && scheme.description.integrator.empty()) {
    reject(
        "the scheme \"{}\" cannot treat \"{}\", as it keeps a second field; take \"lax-wendroff\" or "
        "\"muscl\"",
        name, key_of_physics(physics));
  }
  const bool is_duct = physics.geometry == GeometryKind::duct;
  if ((is_duct || reflecting_end(terms) >= 0) && !scheme.ends_in_a_flux) {
    reject("\"{}\" needs one flux at each face, which {} does not have",
           is_duct ? "area" : end_keys.at(reflecting_end(terms)),
           scheme.pointwise ? "the form \"pointwise\"" : "the scheme " + quote(name));
  }
  if (scheme.falls_back &&
      (physics.geometry != GeometryKind::none || physics.equation->coefficient_count > 0)) {
    reject(
        "\"fallback\" cannot keep a step positive with \"{}\"; leave it out, and take \"muscl\" or "
        "\"upwind\"",
        is_duct ? "area" : (physics.geometry == GeometryKind::bed ? "bed" : "coefficients"));
  }
}

template <class Geometry>
constexpr int numbers_in = sizeof(Geometry) / sizeof(double);

/// Whether its own flux is right at a jump: that of hydrostatic reconstruction, or the f-waves of a system of
/// two.
bool crosses_jumps(const SchemeEntry& scheme, const PhysicsTerms& terms, bool has_own_solver) {
  const GeometryKind geometry = terms.definition.geometry;
  if (geometry != GeometryKind::none) return geometry == GeometryKind::bed && scheme.traits.is_godunov_type;
  return terms.conserved.size() == 2 && has_own_solver && scheme.traits.is_godunov_type &&
         scheme.has_part("{solver}");
}

}  // namespace

bool is_of_high_order(const SchemeEntry& scheme) { return scheme.radius >= 3 && scheme.fields > 1; }

void fit_to_physics(SchemeEntry& scheme, const PhysicsTerms& terms, bool has_jumps, bool has_own_solver) {
  refuse_unsupported(scheme, terms);
  const PhysicsDefinition& physics = terms.definition;
  const EquationEntry& equation = *physics.equation;
  BalanceTypes types{terms_source(terms)};
  if (equation.is_from_config && equation.variable_count == 1 && equation.description.has_shocks &&
      physics.is_driven())
    types.law = types.equation = "SampledScalar<EquationOf<Real>>";
  types.treats_jumps = has_jumps && scheme.ends_in_a_flux && !crosses_jumps(scheme, terms, has_own_solver);
  if (physics.geometry == GeometryKind::duct) {
    types.waves = fmt::format("InDuct<Scheme, {}, {}>", is_of_high_order(scheme), types.treats_jumps);
    types.geometry_size = numbers_in<Duct<double>>;
  } else if (physics.geometry == GeometryKind::bed) {
    const bool is_hydrostatic = scheme.traits.is_godunov_type;
    types.waves = is_hydrostatic
                      ? fmt::format("Hydrostatic<Scheme, {}>", physics.has_friction)
                      : fmt::format("OverWetBed<Scheme, {}, {}>", physics.has_friction, types.treats_jumps);
    if (!is_hydrostatic) types.equation = "AboveStillWater<Real>";
    types.geometry_size = numbers_in<Bed<double>>;
  } else if (types.treats_jumps) {
    types.waves = fmt::format("AcrossInterfaces<Scheme, {}>", terms.conserved.size());
    types.geometry_size = terms.conserved.size() == 1 ? numbers_in<ScalarInterface<double>>
                                                      : numbers_in<SystemInterface<double>>;
  }
  if (reflecting_end(terms) >= 0) scheme.source.type = fmt::format("WithEndFluxes<{}>", scheme.source.type);
  scheme.balance = std::move(types);
  scheme.physics = &terms;
}

}  // namespace shocksweep
