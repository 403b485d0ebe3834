// An equation, a grid and its data: all that cases with different schemes or settings share.
#pragma once

#include <atomic>
#include <mutex>
#include <numeric>
#include <span>

#include "model/problem/entries.hpp"
#include "model/problem/lists.hpp"
#include "shocksweep/core/closed_forms.hpp"
#include "shocksweep/core/grid.hpp"
#include "shocksweep/core/profile.hpp"
#include "shocksweep/shocksweep.hpp"

namespace shocksweep {

inline constexpr int max_points = 1 << 24;

inline Numbers coordinates(const Grid& grid, int points) {
  Numbers all(points);
  for (int j = 0; j < points; ++j) all[j] = grid.x(j);
  return all;
}

/// How many cells x lies to the right of the first point.
inline double position_of(double x, const Grid& grid) { return (x - grid.x(0)) / grid.dx; }
inline int point_left_of(double x, const Grid& grid) {
  return static_cast<int>(std::floor(position_of(x, grid)));
}

/// Writes the primitive variables at time t, variable after variable, for each x.
using Sampler = std::function<void(double t, std::span<const double> x, double* out)>;

using Brackets = std::vector<Bracket>;

/// Any part may be absent, and may give `missing` where it knows no answer.
struct ExactSolution {
  Sampler sample;
  /// All places where it may jump. Without these, its samples are searched.
  std::function<Brackets(double t)> jumps = {};
  /// False once the domain's boundaries have made it wrong; `sample` then gives `missing`.
  std::function<bool(double t)> holds = {};
  /// The solution whose shock is followed, where `sample` leaves the shock variable out.
  Sampler sample_for_shock = {};
  /// Of a reference solution: an estimate of its own `error_l1`.
  double own_error = missing;
  /// Exists if it alone gives all of the above.
  ClosedForm closed_form = {};

  [[nodiscard]] bool applies_at(double t) const { return sample && (!holds || holds(t)); }
};

template <class Real>
struct Start {
  std::vector<Real> field;  ///< Conserved, variable after variable.
  std::vector<Real> constants;
  std::vector<Real> ends;           ///< Conserved, [variable][side]: what fixed boundaries hold.
  GridReduction<Real> reduction{};  ///< Of the field and the boundary values.
  double sum = 0;                   ///< Of the first variable.

  [[nodiscard]] Real end(int variable, int side) const { return ends[2 * variable + side]; }
};

struct Physics;

/// The diffusivities of the initial data.
struct Diffusivities {
  double greatest = 0;
  /// A lower bound for the most diffusive face, on the data and on their mean.
  double assured = 0;
};

struct Problem {
  const EquationEntry* equation = nullptr;
  Names variables;
  Names fields;        ///< The variables, then the values derived from them.
  Numbers parameters;  ///< The equation's own, or its matrix.
  Numbers constants;
  Grid grid;
  Extent extent;
  Numbers x;
  Numbers initial;         ///< Primitive, variable after variable, padded to the equation's width.
  Numbers ends;            ///< Primitive, [variable][side]: the end points' data, or what flows in there.
  bool has_inlet = false;  ///< A fixed boundary holds a state that no point of the grid has.
  bool starts_with_jump = false;
  std::shared_ptr<const Physics> physics;  ///< Null for a bare conservation law.
  Diffusivities diffusivities;
  ExactSolution exact;
  bool exact_given = false;  ///< By the config's own expressions, or its reference file.
  Sampler initial_function;  ///< Absent if there is nothing to see between the points.
  std::vector<std::pair<std::string, Notice>> notices;  ///< Each with a topic, of which a sweep hears once.

  // A preset's values, for cases that set none.
  double t_end = missing;
  double stats_from = 0;
  double probe = missing;

  [[nodiscard]] const EquationEntry& entry() const { return *equation; }

  [[nodiscard]] std::span<const double> initial_values(int variable) const {
    return std::span(initial).subspan(variable * x.size(), x.size());
  }

  /// One variable of `values`, which are on the grid, or else at that many `rows`.
  [[nodiscard]] Profile profile_of(const Numbers& values, int variable, std::size_t rows = 0) const {
    const std::size_t points = rows > 0 ? rows : x.size();
    return {&values[variable * points], static_cast<int>(points), extent.periodic()};
  }

  /// Of the coefficients that the flux reads.
  [[nodiscard]] Names coefficient_names() const {
    const auto first = fields.begin() + std::ssize(variables);
    return {first, first + entry().coefficient_count};
  }

  /// Whether a source or a boundary's values can make values that the initial data do not have.
  [[nodiscard]] bool is_driven() const;

  /// Those that the flux reads, at point j.
  [[nodiscard]] Numbers coefficients_at(int j) const {
    Numbers values;
    for (int k = entry().variable_count - entry().coefficient_count; k < entry().variable_count; ++k)
      values.push_back(initial_values(k)[j]);
    return values;
  }

  /// Whether the flux is `parameters`, as a matrix, times the state.
  [[nodiscard]] bool linear() const { return entry().traits.is_linear; }

  void warn(std::string topic, std::string text) {
    notices.emplace_back(std::move(topic), Notice{Notice::Kind::setup, std::move(text)});
  }

  /// The initial state in a precision; made once, on first use.
  template <class Real>
  [[nodiscard]] const Start<Real>& start() const {
    auto& lazy = std::get<Lazy<Real>>(starts_);
    if (lazy.is_made) return lazy.value;
    const std::scoped_lock lock(lazy.making);  // std::call_once would make a system call for each problem.
    if (!lazy.is_made) prepare(lazy.value);
    lazy.is_made = true;
    return lazy.value;
  }

  /// The mean of each conserved variable, at the start.
  [[nodiscard]] Numbers mean_state() const {
    const Numbers& field = start<double>().field;
    Numbers mean;
    for (auto first = field.begin(); first != field.end(); first += std::ssize(x))
      mean.push_back(std::accumulate(first, first + std::ssize(x), 0.0) / static_cast<double>(x.size()));
    return mean;
  }

 private:
  template <class Real>
  void prepare(Start<Real>& made) const {
    made.constants.assign(constants.begin(), constants.end());
    GridReducer<Real> reducer;
    for (const auto& [primitive, conserved] :
         {std::pair(&initial, &made.field), std::pair(&ends, &made.ends)}) {
      Numbers values = *primitive;
      equation->make_conserved(constants, values);
      if constexpr (std::is_same_v<Real, double>) {
        *conserved = std::move(values);
      } else {
        conserved->assign(values.begin(), values.end());
      }
      equation->reduce(made.constants.data(), *conserved, reducer);
    }
    made.reduction = equation->completed(made.constants.data(), reducer.result());
    made.sum = std::accumulate(made.field.begin(), made.field.begin() + std::ssize(x), 0.0);
  }

  template <class Real>
  struct Lazy {
    // A copy of a problem is meant to get other data.
    Lazy() = default;
    Lazy(const Lazy& /*other*/) {}
    Lazy& operator=(const Lazy&) = delete;

    std::atomic<bool> is_made = false;
    std::mutex making;
    Start<Real> value;
  };
  mutable std::tuple<Lazy<double>, Lazy<float>> starts_;
};

}  // namespace shocksweep
