#include "model/flux/formulas.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "input/formula/inversion.hpp"
#include "input/formula/lowering.hpp"
#include "model/flux/scope.hpp"
#include "model/problem/lists.hpp"

namespace shocksweep {
namespace symbolic {
namespace {

/// A coefficient is one more variable, which has no flux.
FluxDefinition with_coefficients_as_variables(FluxDefinition definition) {
  if (definition.flux.size() + definition.coefficients.size() > max_variables &&
      !definition.coefficients.empty()) {
    reject("\"flux\" has {} variables and reads {} coefficients; the limit is {} in all",
           definition.flux.size(), definition.coefficients.size(), max_variables);
  }
  for (const std::string& name : definition.coefficients) definition.flux.emplace_back(name, "0");
  return definition;
}

class Derivation {
 public:
  explicit Derivation(const FluxDefinition& definition)
      : definition_(with_coefficients_as_variables(definition)),
        scope_(algebra_, definition_),
        count_(static_cast<int>(definition_.flux.size())),
        evolved_(static_cast<int>(definition.flux.size())),
        lowering_(algebra_, 2 * count_) {
    for (const auto& [name, text] : definition_.flux) flux_.push_back(scope_.read("flux." + name, text));
    description_.name = "flux";
    made_.variable_count = count_;
    choose_primitives();
    list_outputs();
    made_.flux = lowering_.lower(flux_);
    if (count_ == 1) {
      derive_scalar();
    } else {
      derive_system();
    }
    description_.derived.insert(description_.derived.begin(), definition.coefficients.begin(),
                                definition.coefficients.end());
    description_.variables.resize(evolved_);
    if (!description_.conserved.empty()) description_.conserved.resize(evolved_);
    made_.outputs = lowering_.lower(outputs_);
    made_.constants = lowering_.constants();
    if (made_.constant_count() > max_constants)
      reject("\"flux\" and its derivatives have too many different constants made of parameters: {}",
             made_.constants.results.size());
    for (const auto& [name, key] : scope_.parameters()) description_.parameters.push_back({name, missing});
    made_.parameter_readers = scope_.parameters();
  }

  FluxFormulas take() { return std::move(made_); }

 private:
  void choose_primitives() {
    Names conserved(scope_.names().begin(), scope_.names().begin() + evolved_);
    Names wanted = definition_.primitive.empty() ? conserved : definition_.primitive;
    if (std::ssize(wanted) != evolved_)
      reject("\"primitive\" must name {} values, one for each of {}, not {}", evolved_, join(conserved),
             wanted.size());
    if (index_of(wanted, conserved[0]) < 0)
      reject(
          "\"primitive\" must keep \"{}\": figures such as mass_defect follow the first variable of \"flux\"",
          conserved[0]);
    const Names& coefficients = definition_.coefficients;
    extend(conserved, coefficients);
    wanted.insert(wanted.begin(), coefficients.begin(),
                  coefficients.end());  // So that they keep their places.
    TermList terms;
    for (const std::string& name : wanted) terms.push_back(scope_.listed("primitive", name));
    const auto inversion = invert(algebra_, scope_.state(), terms);
    if (!inversion) {
      reject(
          "cannot solve \"primitive\" ({}) for {}: each name must bring in one more conserved variable, and "
          "hold it once; choose others, or leave \"primitive\" out and give conserved data",
          join(wanted), join(conserved));
    }
    from_primitive_ = inversion->values;
    for (const int k : inversion->order) {
      description_.variables.push_back(wanted[k]);
      outputs_.push_back(terms[k]);
    }
    primitive_ = outputs_;
    if (description_.variables != conserved) description_.conserved = std::move(conserved);
    description_.shock_variable = std::max(index_of(description_.variables, "p"), 0);
  }

  void list_outputs() {
    Names all = description_.variables;
    for (const std::string& name : scope_.names()) {
      if (index_of(all, name) >= 0) continue;
      all.push_back(description_.derived.emplace_back(name));
      outputs_.push_back(scope_.listed("let", name));
    }
    std::uint64_t positive = 0;
    for (const std::string& name : definition_.positive) {
      const Term term = scope_.listed("positive", name);
      least_positive_ = positive == 0 ? term : algebra_.apply(Operation::min, term, least_positive_);
      positive |= std::uint64_t{1} << index_of(all, name);
    }
    description_.positive = positive;
    for (const std::string& name : definition_.wall_negates) {
      std::ignore = scope_.listed("wall_negates", name);
      const int place =
          std::max(index_of(description_.variables, name),
                   index_of(scope_.names(), name) < count_ ? index_of(scope_.names(), name) : -1);
      if (place < 0)
        reject("\"wall_negates\" names \"{}\", which is neither a conserved nor a primitive variable", name);
      description_.reflected |= 1U << place;
    }
  }

  /// The derivatives of `terms` by the state, in the direction `changes`.
  TermList directional_derivative(const TermList& terms, const TermList& changes) {
    TermMap seeds;
    for (int k = 0; k < count_; ++k) seeds[scope_.state()[k]] = changes[k];
    return algebra_.differentiate(terms, seeds);
  }

  void derive_scalar() {
    if (!definition_.positive.empty() || !definition_.wall_negates.empty())
      reject("\"{}\" is for systems, and \"flux\" has one variable",
             definition_.positive.empty() ? "wall_negates" : "positive");
    const TermList speed = directional_derivative(flux_, {algebra_.number(1)});
    description_.has_shocks = !algebra_.is_uniform(speed[0]);
    made_.wave_speed = lowering_.lower(speed);
  }

  /// The slowest and the fastest wave speed. Those of a scalar, and of a system with no flux, need not be
  /// given.
  std::pair<Term, Term> read_speeds(const TermList& by_evolved) {
    if (evolved_ == 1) {
      const Term speed = algebra_.differentiate({flux_[0]}, {{scope_.state()[0], algebra_.number(1)}})[0];
      return {speed, speed};
    }
    if (definition_.slowest.empty() && definition_.fastest.empty() &&
        std::ranges::all_of(by_evolved, [&](Term change) { return algebra_.is_number(change, 0); }))
      return {algebra_.number(0), algebra_.number(0)};
    if (definition_.slowest.empty() || definition_.fastest.empty()) {
      reject(
          "\"speeds.{}\" is missing: a system needs expressions for its slowest and its fastest wave, such "
          "as v - c and v + c",
          definition_.slowest.empty() ? "slowest" : "fastest");
    }
    return {scope_.read("speeds.slowest", definition_.slowest),
            scope_.read("speeds.fastest", definition_.fastest)};
  }

  void derive_system() {
    TermList change;
    for (int k = 0; k < count_; ++k) change.push_back(algebra_.input(count_ + k, false));
    TermList of_evolved = change;
    std::fill(of_evolved.begin() + evolved_, of_evolved.end(), algebra_.number(0));
    const TermList by_evolved = directional_derivative(flux_, of_evolved);
    const auto [slowest, fastest] = read_speeds(by_evolved);
    const TermList flux_change = directional_derivative(flux_, change);
    const TermList primitive_flux = in_primitives(flux_);
    made_.primitive = lowering_.lower(primitive_);
    made_.conserved = lowering_.lower(in_primitives(scope_.state()));
    made_.jacobian_times = lowering_.lower(flux_change);
    made_.primitive_flux = lowering_.lower(primitive_flux);
    made_.outer_speeds = lowering_.lower(in_primitives({slowest, fastest}));
    made_.least_positive = lowering_.lower(in_primitives({least_positive_}));
    made_.speed = lowering_.lower({largest_speed(slowest, fastest)});

    // w_t = -(dw/du) (df/dw) w_x.
    TermMap substitution = from_primitive_;
    const TermList by_primitives = directional_derivative(primitive_flux, change);
    for (int k = 0; k < count_; ++k) substitution[change[k]] = by_primitives[k];
    made_.primitive_jacobian_times =
        lowering_.lower(algebra_.substitute(directional_derivative(primitive_, change), substitution));

    const TermList parts = algebra_.parts(by_evolved);
    description_.has_shocks = std::any_of(scope_.state().begin(), scope_.state().begin() + evolved_,
                                          [&](Term u) { return std::ranges::binary_search(parts, u); });
    // The mean of the outer speeds is a gas's velocity. In a frame that moves with it, the mean is 0.
    if (const Term sum = algebra_.add(slowest, fastest); !algebra_.is_uniform(sum)) {
      const Term middle = centre_of(slowest, fastest).first;
      const Term velocity = middle >= 0 ? middle : algebra_.multiply(algebra_.number(0.5), sum);
      description_.velocity = static_cast<int>(std::ranges::find(outputs_, velocity) - outputs_.begin());
      if (description_.velocity == std::ssize(outputs_)) outputs_.push_back(velocity);
    }
  }

  TermList in_primitives(const TermList& terms) { return algebra_.substitute(terms, from_primitive_); }

  /// v and c, if the speeds are v - c and v + c; else -1.
  std::pair<Term, Term> centre_of(Term slowest, Term fastest) {
    const Node sum = algebra_.node(fastest);
    const auto [a, b, unused] = sum.operands;
    if (sum.operation == Operation::add && algebra_.subtract(a, b) == slowest) return {a, b};
    if (sum.operation == Operation::add && algebra_.subtract(b, a) == slowest) return {b, a};
    return {-1, -1};
  }

  Term largest_speed(Term slowest, Term fastest) {
    // `min` and `max` give their second operand for a NaN, which a reduction would drop.
    const auto nan_as_infinite = [&](Term speed) {
      return algebra_.apply(Operation::min, speed, algebra_.number(infinity));
    };
    if (const auto [v, c] = centre_of(slowest, fastest); v >= 0)
      return nan_as_infinite(algebra_.add(algebra_.apply(Operation::abs, v), c));
    return nan_as_infinite(
        algebra_.apply(Operation::max, nan_as_infinite(fastest), algebra_.negate(slowest)));
  }

  const FluxDefinition definition_;
  Algebra algebra_;
  FluxScope scope_;
  int count_;
  int evolved_;  ///< How many variables are not coefficients.
  Lowering lowering_;
  FluxFormulas made_;
  EquationDescription& description_ = made_.description;
  TermList flux_, primitive_, outputs_;
  Term least_positive_ = algebra_.number(1);
  TermMap from_primitive_;
};

}  // namespace
}  // namespace symbolic

FluxFormulas derive_formulas(const FluxDefinition& definition) {
  return symbolic::Derivation(definition).take();
}

}  // namespace shocksweep
