// One pass of a scheme over a grid, level by level.
#pragma once

#include "engine/reference/reference_kernels.hpp"
#include "shocksweep/core/outputs.hpp"
#include "shocksweep/core/stream.hpp"

namespace shocksweep::reference {

/// An array indexed from `begin` to `end`.
template <class Value>
Value* allocate(std::pmr::memory_resource& scratch, int begin, int end) {
  return static_cast<Value*>(scratch.allocate((end - begin) * sizeof(Value), alignof(Value))) - begin;
}

template <class Equation, class Real>
typename Equation::State read(const ReferencePass<Real>& pass, int field, int j) {
  typename Equation::State u{};
  for (int k = 0; k < Equation::variable_count; ++k) u[k] = pass.at(field * Equation::variable_count + k, j);
  return u;
}

template <class Scheme, class Real>
typename Scheme::Value read_stored(const ReferencePass<Real>& pass, int j) {
  using Equation = typename Scheme::Equation;
  return {read<Equation>(pass, 0, j), read<Equation>(pass, Scheme::fields > 1 ? 1 : 0, j),
          read<Equation>(pass, Scheme::fields - 1, j)};
}

/// From `points`, which reach `Radius` beyond [first, last) on each side, to the updates of that range.
template <int Radius, class Scheme, class Point>
const typename Scheme::Result* climb(Scheme& scheme, std::pmr::memory_resource& scratch, int first, int last,
                                     const Point* points) {
  const int begin = first - (Radius - 1);
  const int end = last + (Radius - 1);
  auto* faces = allocate<FaceOf<Scheme, Point>>(scratch, begin - 1, end);
  for (int j = begin - 1; j < end; ++j) {
    faces[j] = scheme.face(points[j], points[j + 1], j);
    if (j < begin) scheme.forget_counts();  // The first face is on the right of no point.
  }
  auto* cells = allocate<CellOf<Scheme, Point>>(scratch, begin, end);
  for (int j = begin; j < end; ++j) cells[j] = scheme.cell(faces[j - 1], faces[j], j);
  if constexpr (Radius == 1) {
    return cells;
  } else {
    return climb<Radius - 1>(scheme, scratch, first, last, cells);
  }
}

/// The updates of points [first, last), indexed by point. `value_at(j)` is what the scheme reads there.
template <class Scheme, class ValueAt>
const typename Scheme::Result* updates_of(Scheme& scheme, std::pmr::memory_resource& scratch, int first,
                                          int last, const ValueAt& value_at) {
  constexpr int radius = Scheme::radius;
  auto* points = allocate<PointOf<Scheme>>(scratch, first - radius, last + radius);
  for (int j = first - radius; j < last + radius; ++j) points[j] = scheme.point(value_at(j));
  return climb<radius>(scheme, scratch, first, last, points);
}

template <class Scheme, class Real = typename Scheme::Real>
GridReduction<Real> run_pass(const ReferencePass<Real>& pass) {
  using Equation = typename Scheme::Equation;
  const Equation equation(pass.constants);
  Scheme scheme(equation, pass.step, pass.options, pass.number);
  const auto* updates = updates_of(scheme, *pass.scratch, pass.begin, pass.end,
                                   [&](int j) { return read_stored<Scheme>(pass, j); });
  GridReducer<Real> reducer;
  for (int j = pass.begin; j < pass.end; ++j) {
    const auto value = scheme.to_store(updates[j], read_stored<Scheme>(pass, j));
    for (int k = 0; k < Equation::variable_count; ++k) {
      pass.at(k, j) = value.u[k];
      if (Scheme::fields > 1) pass.at(Equation::variable_count + k, j) = value.second[k];
      if (Scheme::fields > 2) pass.at(2 * Equation::variable_count + k, j) = value.third[k];
    }
    reducer.add(equation, value.u);
  }
  const Real inflow = scheme.inflow(updates[pass.begin].flux_in, updates[pass.end - 1].flux_out);
  return complete(equation, reducer.result(scheme.switched, scheme.fallbacks, inflow));
}

template <class Equation, class Real = typename Equation::Real>
int steepest(const ReferencePass<Real>& pass) {
  const Equation equation(pass.constants);
  const auto sensor = [&](int j) { return sensor_value(equation, pass.options, read<Equation>(pass, 0, j)); };
  Steepest<Real> best{-1, 0};
  for (int j = pass.begin; j < pass.end; ++j) {
    best = merge(best, {sensor_jump(pass.options, sensor(j - 1), sensor(j), sensor(j + 1)), j});
  }
  return best.index;
}

template <class Scheme>
inline constexpr ReferenceKernels<typename Scheme::Real> kernels{run_pass<Scheme>,
                                                                 steepest<typename Scheme::Equation>};

}  // namespace shocksweep::reference
