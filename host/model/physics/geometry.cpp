// The numbers that kernels read of a bed, a duct or the interfaces of materials.
#include <algorithm>
#include <bit>

#include "model/physics/physics.hpp"
#include "model/physics/scheme_fit.hpp"
#include "shocksweep/schemes/high_order.hpp"

namespace shocksweep {
namespace {

constexpr int geometry_ghosts = BalanceShape::ghosts;

/// The FaceKind of the face on the right of any point or ghost cell.
class Faces {
 public:
  Faces(const Problem& problem, const SchemeEntry& scheme) {
    const bool is_hydrostatic = scheme.traits.is_godunov_type && !problem.physics->bed.empty();
    if (scheme.balance.treats_jumps || is_hydrostatic) kinds_ = face_kinds(problem, scheme.radius);
    if (!is_hydrostatic) return;
    const double* bed = &problem.physics->bed[geometry_ghosts];
    const int points = problem.extent.points;
    for (const int face : {-1, 0, points - 2, points - 1}) {
      if (problem.physics->bed_ends.at(face <= 0 ? 0 : 1).needs_exact_waves && bed[face] != bed[face + 1])
        kinds_[face + 1] = FaceKind::jump;
    }
  }

  [[nodiscard]] double kind(int j) const {
    return j >= -1 && j + 1 < std::ssize(kinds_) ? kinds_[j + 1] : FaceKind::smooth;
  }
  [[nodiscard]] bool jumps(int j) const { return kind(j) == FaceKind::jump; }

 private:
  Numbers kinds_;
};

/// The numbers of `at(j)`, a struct of them, for all points and ghost cells.
template <class At>
Numbers for_all_points(const Problem& problem, const At& at) {
  Numbers all;
  for (int j = -geometry_ghosts; j < problem.extent.points + geometry_ghosts; ++j) {
    const auto numbers = std::bit_cast<std::array<double, sizeof(at(j)) / sizeof(double)>>(at(j));
    extend(all, numbers);
  }
  return all;
}

/// The value at the face on the right of `*value`, as a finite difference reconstructs its flux: of sixth
/// order if that is wanted and the values are smooth, and else the mean of the two.
double value_at_face(const double* value, bool is_of_high_order) {
  const double d5 = 10 * (value[1] - value[0]) - 5 * (value[2] - value[-1]) + (value[3] - value[-2]);
  double steepest = 0;
  for (int i = -2; i < 3; ++i) steepest = std::max(std::abs(value[i + 1] - value[i]), steepest);
  if (!is_of_high_order || std::abs(d5) >= 0.5 * steepest) return 0.5 * (value[0] + value[1]);
  Window<WithFlux<double>, 0, 1, 2, 3, 4, 5> window{};
  for (int i = 0; i < 6; ++i) window.points[i].f = value[i - 2];
  return sixth_order_flux<double>(window);
}

/// The level of still water: the median of h + z, so that the undisturbed part of a lake has it exactly.
double still_level(const Problem& problem, const double* bed) {
  Numbers levels(problem.x.size());
  for (std::size_t j = 0; j < levels.size(); ++j) levels[j] = problem.initial[j] + bed[j];
  return median_of(std::move(levels));
}

Numbers bed_geometry(const Problem& problem, const Faces& faces, bool is_of_high_order) {
  const int points = problem.extent.points;
  const double* bed = problem.physics->bed.data() + geometry_ghosts;
  const double* manning = problem.physics->manning.data() + geometry_ghosts;
  const double level = still_level(problem, bed);
  return for_all_points(problem, [&](int j) {
    // The flux at a bed step includes the force on the step, so a cell's own slope ends before it.
    const int inside = std::clamp(j, 0, points - 1);
    const auto at_face = [&](int face) {
      return faces.jumps(face) ? bed[inside] : value_at_face(bed + face, is_of_high_order);
    };
    const BedEnd end = j == inside ? BedEnd() : problem.physics->bed_ends.at(j < 0 ? 0 : 1);
    return Bed<double>{j > -geometry_ghosts ? bed[j] - bed[j - 1] : 0,
                       manning[j] * manning[j],
                       level - bed[j],
                       (at_face(inside - 1) - at_face(inside)) / problem.grid.dx,
                       end.is_fed_lake ? end.fall / problem.grid.dx : 0,
                       end.is_held ? 1.0 : 0.0,
                       faces.kind(j)};
  });
}

/// Finite volumes, with the mean section (A_left + 4 A + A_right)/6 of Simpson's rule. A cell keeps its
/// point's section up to a jump, whose flux joins the two. Where a smaller jump lies on a face, the face has
/// the narrower section.
Duct<double> duct_of_second_order(const Problem& problem, const Faces& faces, int j) {
  const int points = problem.extent.points;
  const double* left = problem.physics->area_inside_faces.data();
  const double* right = left + points;
  const bool is_periodic = problem.extent.periodic();
  const double middle = problem.physics->area[geometry_ghosts + j];
  const double own_left = faces.jumps(j - 1) ? middle : left[j];
  const double own_right = faces.jumps(j) ? middle : right[j];
  const double section = (own_left + 4 * middle + own_right) / 6;
  const double before =
      (j > 0 || is_periodic) && !faces.jumps(j - 1) ? right[(j + points - 1) % points] : infinity;
  const double after = (j + 1 < points || is_periodic) && !faces.jumps(j) ? left[(j + 1) % points] : infinity;
  return {section, std::min(before, own_left) / section, std::min(after, own_right) / section, 0, 0, 0};
}

Duct<double> duct_of_fourth_order(const Problem& problem, int j) {
  const double* area = &problem.physics->area[geometry_ghosts + j];
  const auto relative_difference = [&](int side) {
    const bool is_wall = problem.extent.source(j + side).negated != 0;
    return is_wall ? 0 : side * (area[side] - area[0]) / (12 * area[0]);
  };
  return {area[0],
          value_at_face(area - 1, true) / area[0],
          value_at_face(area, true) / area[0],
          relative_difference(-1),
          relative_difference(1),
          0};
}

Numbers duct_geometry(const Problem& problem, const Faces& faces, bool is_of_high_order) {
  const int points = problem.extent.points;
  const auto near_grid = std::span(problem.physics->area).subspan(geometry_ghosts - 3, points + 6);
  const bool is_resolved =
      problem.physics->jumps.empty() && std::ranges::adjacent_find(near_grid, [](double a, double b) {
                                          return !(std::abs(b - a) < 0.25 * std::min(a, b));
                                        }) == near_grid.end();
  return for_all_points(problem, [&](int j) {
    const GhostSource from = problem.extent.source(std::clamp(j, -points, 2 * points - 1));
    Duct<double> duct = is_of_high_order && is_resolved ? duct_of_fourth_order(problem, from.point)
                                                        : duct_of_second_order(problem, faces, from.point);
    if (from.negated != 0) std::swap(duct.left, duct.right);
    duct.right_face = faces.kind(j);
    return duct;
  });
}

Numbers interface_geometry(const Problem& problem, const Faces& faces) {
  const Physics& physics = *problem.physics;
  if (physics.interfaces.empty())
    return for_all_points(problem, [&](int j) { return SystemInterface<double>{faces.kind(j)}; });
  return for_all_points(problem, [&](int j) {
    ScalarInterface<double> made{};
    if (faces.jumps(j)) {
      const auto jump = std::ranges::lower_bound(physics.jumps, j < 0 ? problem.extent.points - 1 : j);
      made = physics.interfaces[jump - physics.jumps.begin()];
    }
    made.right_face = faces.kind(j);
    return made;
  });
}

}  // namespace

Names geometry_outputs(GeometryKind geometry) {
  if (geometry == GeometryKind::none) return {};
  return geometry == GeometryKind::bed ? Names{"bed", "level"} : Names{"area"};
}

void add_geometry_outputs(const Problem& problem, Numbers& outputs) {
  const Physics& physics = *problem.physics;
  for (const Numbers* values : {&physics.bed, &physics.area}) {
    if (!values->empty())
      outputs.insert(outputs.end(), values->begin() + geometry_ghosts, values->end() - geometry_ghosts);
  }
  for (std::size_t j = 0; j < problem.x.size() && !physics.bed.empty(); ++j)
    outputs.push_back(outputs[j] + physics.bed[geometry_ghosts + j]);
}

Numbers geometry_of(const Problem& problem, const SchemeEntry& scheme) {
  const GeometryKind geometry = problem.physics->definition().geometry;
  const Faces faces(problem, scheme);
  if (geometry == GeometryKind::none)
    return scheme.balance.treats_jumps ? interface_geometry(problem, faces) : Numbers();
  return geometry == GeometryKind::bed ? bed_geometry(problem, faces, is_of_high_order(scheme))
                                       : duct_geometry(problem, faces, is_of_high_order(scheme));
}

double dry_depth(const Problem& problem, bool is_float32) {
  const Numbers& bed = problem.physics->bed;
  double size = std::ranges::max(problem.initial_values(0));
  for (std::size_t j = 1; j < bed.size(); ++j) size = std::max(std::abs(bed[j] - bed[j - 1]), size);
  return (is_float32 ? 1e-6 : 1e-13) * (size > 0 ? size : 1);
}

}  // namespace shocksweep
