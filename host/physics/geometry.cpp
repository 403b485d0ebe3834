// The numbers that kernels read of a bed or a duct.
#include <algorithm>

#include "physics/physics.hpp"
#include "shocksweep/physics/geometry.hpp"
#include "shocksweep/schemes/high_order.hpp"

namespace shocksweep {
namespace {

constexpr int geometry_ghosts = BalanceShape::ghosts;

/// At the face on the right of `*value`: what a finite difference takes for its flux. That is of sixth order
/// if that is wanted and the values are smooth.
double value_at_face(const double* value, bool is_of_high_order) {
  const double fifth = 10 * (value[1] - value[0]) - 5 * (value[2] - value[-1]) + (value[3] - value[-2]);
  double steepest = 0;
  for (int i = -2; i < 3; ++i) steepest = std::max(std::abs(value[i + 1] - value[i]), steepest);
  if (!is_of_high_order || std::abs(fifth) >= 0.5 * steepest) return 0.5 * (value[0] + value[1]);
  Window<WithFlux<double>, 0, 1, 2, 3, 4, 5> window{};
  for (int i = 0; i < 6; ++i) window.points[i].f = value[i - 2];
  return sixth_order_flux<double>(window);
}

/// The median, so that the undisturbed part of a lake has it exactly.
double still_level(const Problem& problem, const double* bed) {
  Numbers levels(problem.x.size());
  for (std::size_t j = 0; j < levels.size(); ++j) levels[j] = problem.initial[j] + bed[j];
  std::ranges::nth_element(levels, levels.begin() + std::ssize(levels) / 2);
  return levels[levels.size() / 2];
}

Numbers bed_geometry(const Problem& problem, bool is_of_high_order) {
  const int points = problem.extent.points;
  const double* bed = problem.physics->bed.data() + geometry_ghosts;
  const double* manning = problem.physics->manning.data() + geometry_ghosts;
  const double level = still_level(problem, bed);
  Numbers all;
  for (int j = -geometry_ghosts; j < points + geometry_ghosts; ++j) {
    const double* inside = bed + std::clamp(j, 0, points - 1);
    const double fall = value_at_face(inside - 1, is_of_high_order) - value_at_face(inside, is_of_high_order);
    all.insert(all.end(), {bed[j], manning[j] * manning[j], level - bed[j], fall / problem.grid.dx});
  }
  return all;
}

/// Finite volumes, with Simpson's rule. Where the section jumps, the face is the narrower side.
Duct<double> duct_of_second_order(const Problem& problem, int j) {
  const int points = problem.extent.points;
  const double* left = problem.physics->area_inside_faces.data();
  const double* right = left + points;
  const bool is_ring = problem.extent.periodic();
  const double section = (left[j] + 4 * problem.physics->area[geometry_ghosts + j] + right[j]) / 6;
  const double before = j > 0 || is_ring ? right[(j + points - 1) % points] : infinity;
  const double after = j + 1 < points || is_ring ? left[(j + 1) % points] : infinity;
  return {section, std::min(before, left[j]) / section, std::min(after, right[j]) / section, 0, 0};
}

Duct<double> duct_of_fourth_order(const Problem& problem, int j) {
  const double* area = &problem.physics->area[geometry_ghosts + j];
  const auto rise = [&](int side) {
    const bool is_wall = problem.extent.source(j + side).negated != 0;
    return is_wall ? 0 : side * (area[side] - area[0]) / (12 * area[0]);
  };
  return {area[0], value_at_face(area - 1, true) / area[0], value_at_face(area, true) / area[0], rise(-1),
          rise(1)};
}

Numbers duct_geometry(const Problem& problem, bool is_of_high_order) {
  const int points = problem.extent.points;
  const auto near_grid = std::span(problem.physics->area).subspan(geometry_ghosts - 3, points + 6);
  const bool is_resolved = std::ranges::adjacent_find(near_grid, [](double a, double b) {
                             return !(std::abs(b - a) < 0.25 * std::min(a, b));
                           }) == near_grid.end();
  Numbers all;
  for (int j = -geometry_ghosts; j < points + geometry_ghosts; ++j) {
    const GhostSource from = problem.extent.source(std::clamp(j, -points, 2 * points - 1));
    Duct<double> duct = is_of_high_order && is_resolved ? duct_of_fourth_order(problem, from.point)
                                                        : duct_of_second_order(problem, from.point);
    if (from.negated != 0) std::swap(duct.left, duct.right);
    all.insert(all.end(), {duct.section, duct.left, duct.right, duct.left_rise, duct.right_rise});
  }
  return all;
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

int geometry_size(GeometryKind geometry) {
  if (geometry == GeometryKind::none) return 0;
  return (geometry == GeometryKind::bed ? sizeof(Bed<double>) : sizeof(Duct<double>)) / sizeof(double);
}

Numbers geometry_of(const Problem& problem, bool is_of_high_order) {
  const GeometryKind geometry = problem.physics->definition().geometry;
  if (geometry == GeometryKind::none) return {};
  return geometry == GeometryKind::bed ? bed_geometry(problem, is_of_high_order)
                                       : duct_geometry(problem, is_of_high_order);
}

}  // namespace shocksweep
