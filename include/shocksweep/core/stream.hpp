// Runs a scheme's chain of formulas along a grid in one pass, holding only the latest value of
// each level. Every flux is computed once, and the grid can be updated in place.
#pragma once

#include <utility>

#include "shocksweep/core/step.hpp"

namespace shocksweep {

template <class Scheme, class Point>
using FaceOf = decltype(std::declval<Scheme&>().face(Point{}, Point{}, 0));
template <class Scheme, class Point>
using CellOf = decltype(std::declval<Scheme&>().cell(FaceOf<Scheme, Point>{}, FaceOf<Scheme, Point>{}, 0));
template <class Scheme>
using PointOf = decltype(std::declval<Scheme&>().point(typename Scheme::Value{}));

template <class Scheme, class Point = PointOf<Scheme>, int Radius = Scheme::radius>
class Stream {
 public:
  /// Takes the 2 radius points from `first` on, each only as far up the chain as it can reach.
  SHOCKSWEEP_POINT void start(Scheme& scheme, const typename Scheme::Value* values, int first) {
    prime_each(scheme, values, first, std::make_integer_sequence<int, 2 * Radius>{});
    scheme.forget_counts();
  }

  /// Takes point j and returns the update of point j - radius.
  SHOCKSWEEP_POINT typename Scheme::Result push(Scheme& scheme, const Point& point, int j) {
    return rest_.push(scheme, next_cell(scheme, next_face(scheme, point, j), j), j - 1);
  }

  // The parts of `push`, for a back end that gives each a loop of its own.
  SHOCKSWEEP_POINT auto next_face(Scheme& scheme, const Point& point, int j) {
    const auto face = scheme.face(point_, point, j - 1);
    point_ = point;
    return face;
  }
  SHOCKSWEEP_POINT auto next_cell(Scheme& scheme, const FaceOf<Scheme, Point>& face, int j) {
    const auto cell = scheme.cell(face_, face, j - 1);
    face_ = face;
    return cell;
  }
  SHOCKSWEEP_POINT auto& rest() { return rest_; }

  /// Takes point j up the first `joins` levels of the chain, faces and cells in turn. With 2 radius levels it
  /// is `push`, and writes the result to `update`.
  template <int MostJoins>
  SHOCKSWEEP_POINT void prime(Scheme& scheme, const Point& point, [[maybe_unused]] int j,
                              [[maybe_unused]] int joins = MostJoins,
                              [[maybe_unused]] typename Scheme::Result* update = nullptr) {
    if constexpr (MostJoins > 0) {
      if (joins > 0) [[likely]] {
        const auto face = scheme.face(point_, point, j - 1);
        if constexpr (MostJoins > 1) {
          if (joins > 1) [[likely]] {
            const auto cell = scheme.cell(face_, face, j - 1);
            rest_.template prime<MostJoins - 2>(scheme, cell, j - 1, joins - 2, update);
          }
        }
        face_ = face;
      }
    }
    point_ = point;
  }

 private:
  template <int... I>
  SHOCKSWEEP_POINT void prime_each(Scheme& scheme, const typename Scheme::Value* values, int first,
                                   std::integer_sequence<int, I...> /*points*/) {
    (prime<I>(scheme, scheme.point(values[I]), first + I), ...);
  }

  Point point_{};
  FaceOf<Scheme, Point> face_{};
  Stream<Scheme, CellOf<Scheme, Point>, Radius - 1> rest_{};
};

template <class Scheme, class Result>
class Stream<Scheme, Result, 0> {
 public:
  SHOCKSWEEP_POINT Result push(Scheme& /*scheme*/, const Result& result, int /*j*/) { return result; }

  template <int MostJoins>
  SHOCKSWEEP_POINT void prime(Scheme& /*scheme*/, const Result& result, int /*j*/, int /*joins*/,
                              Result* update) {
    *update = result;
  }
};

}  // namespace shocksweep
