#include "model/physics/terms.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "input/formula/interval.hpp"
#include "input/formula/lowering.hpp"
#include "model/flux/flux_equation.hpp"
#include "model/flux/scope.hpp"
#include "model/problem/lists.hpp"

namespace shocksweep {
namespace symbolic {
namespace {

/// The conserved variables, and what formulas may read of them.
FluxDefinition names_of_state(const PhysicsDefinition& physics) {
  if (const auto* own = dynamic_cast<const FluxEquation*>(physics.equation)) return own->definition();
  const EquationDescription& description = physics.equation->description;
  FluxDefinition names;
  for (const std::string& name : description.conserved.empty() ? physics.variables : description.conserved)
    names.flux.emplace_back(name, "0");
  for (std::size_t k = 0; k < description.primitive_formulas.size(); ++k) {
    if (!description.primitive_formulas[k].empty())
      names.lets.emplace_back(physics.variables.at(k), description.primitive_formulas[k]);
  }
  if (physics.equation->has_density()) names.positive = {names.flux[0].first};
  return names;
}

Names with_x_and_t(Names fields) {
  extend(fields, {"x", "t"});
  return fields;
}

class TermsDerivation {
 public:
  explicit TermsDerivation(const PhysicsDefinition& definition)
      : definition_(definition),
        names_(names_of_state(definition)),
        scope_(algebra_, names_, with_x_and_t(definition.fields)),
        size_(definition.equation->variable_count),
        source_(size_, algebra_.number(0)),
        jacobian_(static_cast<std::size_t>(size_) * size_, algebra_.number(0)) {
    made_.definition = definition;
    made_.conserved = names_in(names_.flux);
    time_ = scope_.read("source", "t");
    read_source();
    read_diffusion();
    const std::array<TermList, 2> ends{read_end(0), read_end(1)};
    made_.inputs = scope_.parameters();
    lower_all({{&made_.source, source_},
               {&made_.source_jacobian, jacobian_},
               {&made_.source_switches, switches_},
               {&made_.conductivities, conductivities_},
               {&made_.potentials, potentials_},
               {&made_.mobilities, mobilities_},
               {&made_.ends[0].values, ends[0]},
               {&made_.ends[1].values, ends[1]}});
  }

  PhysicsTerms take() { return std::move(made_); }

 private:
  [[nodiscard]] int row_of(const std::string& group, const std::string& name) const {
    Names rows = made_.conserved;
    if (!definition_.equation->is_from_config && rows.size() > 1 && rows[1] == "momentum" && name != rows[0])
      rows[0] = "mass";
    const int row = index_of(rows, name);
    if (row < 0) reject("unknown key \"{}.{}\"; the rows of this equation are {}", group, name, join(rows));
    return row;
  }

  Term read(const std::string& key, const std::string& text, bool is_positive = false, int side = -1) {
    const Term term = scope_.read(key, text);
    made_.written.push_back({key, as_written(algebra_, {term}), is_positive, side,
                             std::ranges::binary_search(algebra_.parts({term}), time_),
                             as_written(algebra_, parts_of_x({term}))});
    return term;
  }

  [[nodiscard]] bool reads_state(const TermList& terms) const {
    const TermList parts = algebra_.parts(terms);
    return std::ranges::any_of(scope_.state(), [&](Term u) { return std::ranges::binary_search(parts, u); });
  }
  [[nodiscard]] bool evolves(const TermList& terms) const {
    return reads_state(terms) || std::ranges::binary_search(algebra_.parts(terms), time_);
  }
  [[nodiscard]] bool reads_x(const TermList& terms) const {
    return std::ranges::any_of(algebra_.parts(terms), [&](Term part) {
      return algebra_.node(part).operation == Operation::input && !algebra_.is_uniform(part) &&
             !evolves({part});
    });
  }

  Term derivative(Term term, int variable) {
    return algebra_.differentiate({term}, {{scope_.state()[variable], algebra_.number(1)}})[0];
  }

  void read_source() {
    std::vector<int> rows;
    for (const auto& [name, text] : definition_.source) {
      const int row = rows.emplace_back(row_of("source", name));
      if ((made_.source_rows >> row & 1) != 0)
        reject("\"source.mass\" and \"source.{}\" are one row; keep one", made_.conserved[0]);
      made_.source_rows |= 1U << row;
      source_[row] = read("source." + name, text);
      made_.written.back().source_row = row;
    }
    for (const int row : rows) {
      for (const int column : rows) {
        const Term entry = jacobian_[row * size_ + column] = derivative(source_[row], column);
        made_.source_is_implicit = made_.source_is_implicit || !algebra_.is_number(entry, 0);
      }
    }
    for (const Term part : algebra_.parts(source_)) {
      if (!is_stepwise(algebra_.node(part).operation)) continue;
      const TermList read = algebra_.parts({part});
      if (std::ranges::any_of(rows,
                              [&](int row) { return std::ranges::binary_search(read, scope_.state()[row]); }))
        switches_.push_back(part);
    }
    made_.source_has_switches = !switches_.empty();
  }

  void add_diffusion(int row, Term conductivity, Term potential) {
    made_.diffusion_rows.push_back(row);
    conductivities_.push_back(conductivity);
    potentials_.push_back(potential);
    mobilities_.push_back(derivative(potential, row));
  }

  void read_diffusion() {
    for (const auto& [name, text] : definition_.diffusion) {
      const int row = row_of("diffusion", name);
      if (std::ranges::count(made_.diffusion_rows, row) > 0)
        reject("\"diffusion.mass\" and \"diffusion.{}\" are one row; keep one", made_.conserved[0]);
      add_diffusion(row, read("diffusion." + name, text, true), scope_.state()[row]);
    }
    if (!definition_.viscosity.empty()) {
      // Navier-Stokes: the stress (4/3) mu u_x, its work (4/3) mu (u^2/2)_x, and Fourier's heat flux
      // gamma mu/((gamma - 1) Pr) (p/rho)_x.
      const auto of_gas = [&](const std::string& text) { return scope_.read("viscosity", text); };
      const Term mu = read("viscosity", definition_.viscosity, true);
      const Term stress = algebra_.multiply(of_gas("4/3"), mu);
      add_diffusion(1, stress, of_gas("u"));
      add_diffusion(2, stress, of_gas("u^2/2"));
      add_diffusion(2, algebra_.multiply(of_gas("gamma/(gamma - 1)/" + definition_.prandtl), mu),
                    of_gas("p/rho"));
    }
    made_.diffusion_is_linear = !evolves(conductivities_) && !evolves(mobilities_);
    made_.conductivities_read_x = reads_x(conductivities_);
    made_.conductivities_read_state = reads_state(conductivities_);
  }

  TermList read_end(int side) {
    const NamedTexts& given = definition_.end_values.at(side);
    const std::string group = end_keys.at(side);
    EndTerms& end = made_.ends.at(side);
    Names conserved = made_.conserved;
    if (definition_.equation->traits.is_shallow_water && index_of(names_in(given), "momentum") < 0)
      conserved[1] = "q";
    const auto covers = [&](const Names& names) {
      return std::ranges::all_of(given, [&](const auto& value) { return index_of(names, value.first) >= 0; });
    };
    end.is_conserved = !covers(definition_.variables);
    if (end.is_conserved && !covers(conserved)) {
      reject("\"{}\" names {}, but takes some of {}{}", group, join(names_in(given)),
             join(definition_.variables),
             conserved == definition_.variables ? "" : ", or else some of " + join(conserved));
    }
    TermList values(size_, algebra_.number(0));
    for (const auto& [name, text] : given) {
      const int k = index_of(end.is_conserved ? conserved : definition_.variables, name);
      const bool is_positive = (definition_.equation->positive() >> k & 1) != 0 &&
                               (k == 0 || !end.is_conserved) &&
                               !definition_.equation->description.variables.empty();
      values[k] = read(fmt::format("{}.{}", group, name), text, is_positive, side);
      if (reads_state({values[k]}))
        reject(
            "\"{}.{}\" reads the name of a variable, but may read only x, t, \"coefficients\" and "
            "\"parameters\"",
            group, name);
      end.named |= 1U << k;
      if (reads_x({values[k]})) end.reading_x |= 1U << k;
    }
    return values;
  }

  /// The largest parts of the terms that vary with x alone.
  [[nodiscard]] TermList parts_of_x(const TermList& terms) const {
    std::set<Term> evolving(scope_.state().begin(), scope_.state().end());
    evolving.insert(time_);
    std::set<Term> needed(terms.begin(), terms.end());
    for (const Term part : algebra_.parts(terms)) {
      const auto operands = algebra_.node(part).operands;
      if (std::ranges::none_of(operands, [&](Term operand) { return evolving.contains(operand); })) continue;
      evolving.insert(part);
      needed.insert(operands.begin(), operands.end());
    }
    std::erase_if(
        needed, [&](Term part) { return part < 0 || evolving.contains(part) || algebra_.is_uniform(part); });
    return {needed.begin(), needed.end()};
  }

  void lower_all(const std::vector<std::pair<SyntaxTree*, TermList>>& wanted) {
    TermList all;
    for (const auto& [tree, terms] : wanted) extend(all, terms);
    const TermList fields = parts_of_x(all);
    const TermList zero{algebra_.number(0)};  // A kernel has no empty vectors.
    made_.fields = as_written(algebra_, fields.empty() ? zero : fields);
    TermMap stored;
    for (int k = 0; k < std::ssize(fields); ++k)
      stored[fields[k]] = algebra_.input(made_.first_field() + k, false);
    Lowering lowering(algebra_, made_.first_constant());
    for (const auto& [tree, terms] : wanted)
      *tree = lowering.lower(terms.empty() ? zero : algebra_.substitute(terms, stored));
    made_.constants = lowering.constants();
  }

  const PhysicsDefinition& definition_;
  const FluxDefinition names_;
  Algebra algebra_;
  FluxScope scope_;
  int size_;
  Term time_ = -1;
  TermList source_, jacobian_, switches_, conductivities_, potentials_, mobilities_;
  PhysicsTerms made_;
};

}  // namespace
}  // namespace symbolic

PhysicsTerms derive_terms(const PhysicsDefinition& definition) {
  return symbolic::TermsDerivation(definition).take();
}

}  // namespace shocksweep
