#include "problem/catalog.hpp"

#include <algorithm>

#include "shocksweep/equations/registry.hpp"
#include "shocksweep/schemes/registry.hpp"

namespace shocksweep {
namespace {

/// Point j of fields that are stored variable after variable.
template <class State, class Value>
State gather(const std::vector<Value>& fields, std::size_t points, std::size_t j) {
  State u{};
  for (int k = 0; k < std::ssize(u.values); ++k) u[k] = fields[k * points + j];
  return u;
}

template <class Double, class Float>
class Entry final : public EquationEntry {
  template <class Real>
  using Equation = std::conditional_t<std::is_same_v<Real, double>, Double, Float>;
  using State = typename Double::State;

 public:
  Entry() {
    description = Double::describe();
    variable_count = Double::variable_count;
  }

  [[nodiscard]] Numbers constants(const Numbers& parameters) const override {
    static_assert(Double::constant_count <= max_constants && Double::variable_count <= max_variables);
    Numbers result = Double::constants(parameters);
    result.resize(max_constants);
    return result;
  }

  [[nodiscard]] std::optional<RiemannFan> solve_riemann(const Numbers& parameters, const Numbers& left,
                                                        const Numbers& right) const override {
    if constexpr (requires { Double::solve_riemann(parameters, left, right); }) {
      if (physical(parameters, left) && physical(parameters, right)) {
        return Double::solve_riemann(parameters, left, right);
      }
    }
    return std::nullopt;
  }

  void prepare(const Numbers& constants, const Numbers& field, const Numbers& ends,
               Start<double>& start) const override {
    prepare_in(constants, field, ends, start);
  }
  void prepare(const Numbers& constants, const Numbers& field, const Numbers& ends,
               Start<float>& start) const override {
    prepare_in(constants, field, ends, start);
  }

  void make_primitive(const Numbers& constants, Numbers& fields) const override {
    const Double equation(constants.data());
    const std::size_t points = fields.size() / Double::variable_count;
    for (std::size_t j = 0; j < points; ++j) {
      const State w = equation.primitive(gather<State>(fields, points, j));
      for (int k = 1; k < Double::variable_count; ++k) fields[k * points + j] = w[k];
    }
  }

  [[nodiscard]] bool is_non_convex(const Numbers& constants, double low, double high) const override {
    if constexpr (requires(Double law) { law.has_inflection_between(low, high); })
      return Double(constants.data()).has_inflection_between(low, high);
    return false;
  }

  void wave_speeds(const Numbers& constants, const Numbers& u, Numbers& speeds) const override {
    if constexpr (Double::variable_count == 1) {
      const Double equation(constants.data());
      speeds.resize(u.size());
      for (std::size_t j = 0; j < u.size(); ++j) speeds[j] = equation.wave_speed(u[j]);
    }
  }

  GridReduction<double> completed(const double* constants,
                                  const GridReduction<double>& reduction) const override {
    return complete(Double(constants), reduction);
  }
  GridReduction<float> completed(const float* constants,
                                 const GridReduction<float>& reduction) const override {
    return complete(Float(constants), reduction);
  }

 private:
  [[nodiscard]] bool physical(const Numbers& parameters, const Numbers& state) const {
    if constexpr (Double::variable_count > 1) {
      State padded{};
      std::ranges::copy(state, padded.values);
      return Double(constants(parameters).data()).least_positive(padded) >= 0;
    }
    return true;
  }

  template <class Real>
  static void prepare_in(const Numbers& constants, const Numbers& primitive, const Numbers& ends,
                         Start<Real>& start) {
    start.constants.assign(constants.begin(), constants.end());
    start.field.resize(primitive.size());
    const Double exact(constants.data());
    const Equation<Real> equation(start.constants.data());
    const std::size_t points = primitive.size() / Double::variable_count;
    GridReducer<Equation<Real>> reducer;
    for (std::size_t j = 0; j < points; ++j) {
      const State u = exact.conserved(gather<State>(primitive, points, j));
      for (int k = 0; k < Double::variable_count; ++k) start.field[k * points + j] = static_cast<Real>(u[k]);
      reducer.add(equation, gather<typename Equation<Real>::State>(start.field, points, j));
      start.sum += start.field[j];
    }
    for (const int side : {0, 1}) {
      const State u = exact.conserved(gather<State>(ends, 1, side * Double::variable_count));
      for (int k = 0; k < Double::variable_count; ++k) start.ends.push_back(static_cast<Real>(u[k]));
      reducer.add(equation,
                  gather<typename Equation<Real>::State>(start.ends, 1, side * Double::variable_count));
    }
    start.reduction = complete(equation, reducer.result(0, 0));
  }
};

template <class... Doubles, class... Floats>
auto make_entries(TypeList<Doubles...> /*doubles*/, TypeList<Floats...> /*floats*/) {
  std::vector<std::unique_ptr<EquationEntry>> entries;
  (entries.push_back(std::make_unique<Entry<Doubles, Floats>>()), ...);
  return entries;
}

template <class... Scheme>
std::vector<SchemeEntry> describe_schemes(TypeList<Scheme...> /*schemes*/) {
  return {{Scheme::name, Scheme::radius, Scheme::fields, Scheme::has_switch, Scheme::pointwise, Scheme::leaps,
           Scheme::marks_walls}...};
}

}  // namespace

const std::vector<std::unique_ptr<EquationEntry>>& equations() {
  static const auto entries = make_entries(Equations<double>{}, Equations<float>{});
  return entries;
}

const std::vector<SchemeEntry>& schemes() {
  static const auto entries = describe_schemes(Schemes<ScalarLaw<Burgers, double>>{});
  return entries;
}

Names equation_names() {
  Names names;
  for (const auto& entry : equations()) names.push_back(entry->description.name);
  return names;
}

}  // namespace shocksweep
