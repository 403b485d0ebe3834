// The physics of one problem, on its grid.
#pragma once

#include "model/physics/bed_ends.hpp"
#include "model/physics/medium.hpp"
#include "model/physics/terms.hpp"
#include "model/problem/problem.hpp"
#include "shocksweep/physics/batch.hpp"
#include "shocksweep/physics/geometry.hpp"

namespace shocksweep {

/// Arrays are variable after variable, each with ghost cells on both sides.
struct Physics {
  const PhysicsTerms* terms = nullptr;
  Numbers constants;
  Numbers fields;
  Numbers flux_coefficients;
  Numbers bed, manning;
  Numbers area;
  Numbers area_inside_faces;         ///< Just inside each cell's left face, then its right; no ghost cells.
  std::array<BedEnd, 2> bed_ends{};  ///< Left and right.
  std::vector<int> jumps;            ///< See `find_jumps`.
  std::vector<ScalarInterface<double>> interfaces;
  /// The least, over the rows that have both, of the largest source over the largest value; at the start.
  double slowest_source = infinity;
  bool needs_upwinding = false;  ///< The default scheme is then `muscl`.

  // To evaluate the terms elsewhere.
  Medium medium;
  Numbers parameters;  ///< For each of the terms' `inputs`; 0 for t and the fields.

  [[nodiscard]] const PhysicsDefinition& definition() const { return terms->definition; }

  /// Those of a kernel's trees at t = 0: the `state`, or 0 where that is left out, and the fields at point j,
  /// or from there on if they `vary`.
  [[nodiscard]] std::vector<Input<double>> kernel_inputs(std::vector<Input<double>> state, int j,
                                                         bool vary) const {
    static constexpr double zero = 0;
    std::vector<Input<double>> inputs = std::move(state);
    inputs.resize(terms->first_field(), {&zero});
    const std::size_t padded = fields.size() / terms->fields.results.size();
    for (std::size_t at = BalanceShape::ghosts + j; at < fields.size(); at += padded)
      inputs.push_back({&fields[at], vary});
    for (const double& constant : constants) inputs.push_back({&constant});
    return inputs;
  }
};

/// For a problem that has its initial data, and a medium and parameters that have all that the terms read.
/// Throws InputError if a formula has no valid value on those data.
Physics physics_on_grid(const PhysicsTerms& terms, const Medium& medium, const NamedNumbers& parameters,
                        const Problem& problem);

/// The faces, in rising order, across which the bed, the section or a coefficient jumps, or is too steep to
/// count as smooth. Face j is on the right of point j. Those on a boundary that is not periodic are never
/// among them.
std::vector<int> find_jumps(const Problem& problem, const Physics& physics);
/// One for each of those jumps; none unless the equation is a scalar with coefficients.
std::vector<ScalarInterface<double>> scalar_interfaces(const Problem& problem, const Physics& physics);

// The rest are for a problem that has its physics.

/// The FaceKind of each face from -1 on, for a scheme of that radius.
Numbers face_kinds(const Problem& problem, int radius);
/// For estimates of a case's cost.
Diffusivities initial_diffusivities(const Problem& problem);
/// A warning on the first bed, section, coefficient, source or diffusivity that the grid does not resolve.
/// Empty if there is none.
std::string unresolved_medium(const Problem& problem);

/// What is saved of a bed or a duct, after the equation's own outputs.
Names geometry_outputs(GeometryKind geometry);
void add_geometry_outputs(const Problem& problem, Numbers& outputs);

/// The numbers of all points and ghost cells that the scheme's kernel reads, as [point][number].
Numbers geometry_of(const Problem& problem, const SchemeEntry& scheme);

/// Below it, a cell of shallow water is dry: its depth is lost in the rounding of the levels beside it.
double dry_depth(const Problem& problem, bool is_float32);

}  // namespace shocksweep
