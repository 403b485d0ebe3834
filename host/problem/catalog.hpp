// The registries of equations and schemes, as run-time tables.
#pragma once

#include <memory>
#include <optional>

#include "shocksweep/core/clock.hpp"
#include "shocksweep/equations/description.hpp"
#include "util/text.hpp"

namespace shocksweep {

template <class Real>
struct Start {
  std::vector<Real> field;          ///< Conserved, variable after variable.
  std::vector<Real> constants;      ///< `max_constants` of them.
  std::vector<Real> ends;           ///< Conserved, [side][variable]: what fixed ends hold.
  GridReduction<Real> reduction{};  ///< Of the field and the ends.
  double sum = 0;                   ///< Of the first variable.

  /// For the fixed ghost j.
  [[nodiscard]] Real end(int j, int variable) const { return ends[(j < 0 ? 0 : ends.size() / 2) + variable]; }
};

class EquationEntry {
 public:
  EquationDescription description;
  int variable_count = 0;  ///< Variables that kernels store.

  virtual ~EquationEntry() = default;

  [[nodiscard]] virtual Numbers constants(const Numbers& parameters) const = 0;
  /// Empty if the equation has no exact solver, or a state is not physical.
  [[nodiscard]] virtual std::optional<RiemannFan> solve_riemann(const Numbers& parameters,
                                                                const Numbers& left,
                                                                const Numbers& right) const = 0;
  /// From primitive values: the `field`, and the `ends` as [side][variable].
  virtual void prepare(const Numbers& constants, const Numbers& field, const Numbers& ends,
                       Start<double>& start) const = 0;
  virtual void prepare(const Numbers& constants, const Numbers& field, const Numbers& ends,
                       Start<float>& start) const = 0;
  /// Turns conserved fields into primitive ones.
  virtual void make_primitive(const Numbers& constants, Numbers& fields) const = 0;
  /// Whether a scalar's flux has an inflection strictly between two values.
  [[nodiscard]] virtual bool is_non_convex(const Numbers& constants, double low, double high) const = 0;
  /// A scalar's f'(u) at each point. A system leaves `speeds` alone.
  virtual void wave_speeds(const Numbers& constants, const Numbers& u, Numbers& speeds) const = 0;
  virtual GridReduction<double> completed(const double* constants,
                                          const GridReduction<double>& reduction) const = 0;
  virtual GridReduction<float> completed(const float* constants,
                                         const GridReduction<float>& reduction) const = 0;
};

struct SchemeEntry {
  std::string name;
  int radius;
  int fields;
  bool has_switch;
  bool pointwise;
  bool leaps;
  bool marks_walls;
};

/// Both in the order of their registry.
const std::vector<std::unique_ptr<EquationEntry>>& equations();
const std::vector<SchemeEntry>& schemes();

Names equation_names();

}  // namespace shocksweep
