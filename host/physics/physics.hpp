// The physics of one problem, on its grid.
#pragma once

#include "physics/terms.hpp"
#include "problem/problem.hpp"
#include "shocksweep/physics/batch.hpp"

namespace shocksweep {

/// Arrays are variable after variable, each with BalanceShape's ghosts on both sides.
struct Physics {
  const PhysicsTerms* terms = nullptr;
  Numbers constants;
  Numbers fields;
  Numbers flux_coefficients;
  Numbers bed, manning;
  Numbers area;
  Numbers area_inside_faces;  ///< Of each point, with no ghosts: just inside its left face, then its right.

  [[nodiscard]] const PhysicsDefinition& definition() const { return terms->definition; }
};

/// What is saved of a bed or a duct, after the equation's own outputs.
Names geometry_outputs(GeometryKind geometry);
void add_geometry_outputs(const Problem& problem, Numbers& outputs);

/// How many numbers a point's Bed or Duct has.
int geometry_size(GeometryKind geometry);
/// Those of all points and ghosts, as [point][number], for a scheme of high order or not.
Numbers geometry_of(const Problem& problem, bool is_of_high_order);

}  // namespace shocksweep
