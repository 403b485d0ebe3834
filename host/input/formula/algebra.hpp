// Formulas as a hash-consed graph, in which equal terms are one node, with derivatives and substitution.
// Its simplifications change results by rounding alone.
#pragma once

#include <map>
#include <set>

#include "input/formula/syntax_tree.hpp"

namespace shocksweep::symbolic {

/// A node of an Algebra. Its operands are all smaller.
using Term = int;
using TermList = std::vector<Term>;
using TermMap = std::map<Term, Term>;

class Algebra {
 public:
  /// `keeps_quotients` is for differences, whose reciprocals can overflow. Powers of
  /// parameters then become products too, as a kernel computes those.
  explicit Algebra(bool keeps_quotients = false) : keeps_quotients_(keeps_quotients) {}

  Term number(double value);
  /// A `uniform` input is a parameter: the same at all points.
  Term input(int index, bool uniform);
  Term apply(Operation operation, Term a, Term b = -1, Term c = -1);
  Term add(Term a, Term b);
  Term subtract(Term a, Term b) { return add(a, negate(b)); }
  Term negate(Term a) { return multiply(number(-1), a); }
  Term multiply(Term a, Term b);
  Term divide(Term a, Term b);
  /// The same value, as a term that no simplification takes apart.
  Term named(Term a);

  /// From now on, a quotient by this term is 0 where the term is: a vacuum has no velocity.
  void declare_positive(Term a) { positive_.insert(a); }

  /// One result of a tree whose input k is `inputs[k]`.
  Term import(const SyntaxTree& tree, const TermList& inputs, int result = 0);
  TermList substitute(const TermList& terms, const TermMap& replacements);
  /// By the chain rule, given the `changes` of some inputs.
  TermList differentiate(const TermList& terms, const TermMap& changes);

  /// All subterms of `terms`, in topological order. It does not look inside those in `leaves`.
  [[nodiscard]] TermList parts(const TermList& terms, const TermMap& leaves = {}) const;
  [[nodiscard]] Node node(Term a) const { return nodes_[a]; }
  [[nodiscard]] bool is_uniform(Term a) const { return uniform_[a]; }
  [[nodiscard]] bool is_number(Term a, double value) const {
    return nodes_[a].operation == Operation::number && nodes_[a].value == value;
  }
  /// The term whose reciprocal this is; -1 if there is none.
  [[nodiscard]] Term denominator_of(Term a) const;

 private:
  struct Scaled {
    Term factor;  ///< Uniform.
    Term rest;    ///< -1 if all is uniform.
  };

  Term intern(const Node& node, bool uniform);
  /// With no simplification but that of numbers.
  Term make(Operation operation, Term a, Term b = -1, Term c = -1);
  Scaled split_factor(Term a);
  Term power(Term base, Term exponent);
  [[nodiscard]] bool is_positive(Term a) const;
  Term derivative(Term term, const TermMap& known);
  Term slope(Term term);

  bool keeps_quotients_;
  std::vector<Node> nodes_;
  std::vector<bool> uniform_;
  /// Structural hashes of the terms. They order the operands of sums and products, and so decide the
  /// rounding. A term's number could not: it depends on the order in which this program's compiler evaluates
  /// arguments.
  std::vector<std::uint64_t> digests_;
  std::map<std::tuple<Operation, std::array<int, 3>, std::uint64_t>, Term> known_;
  std::set<Term> positive_;
};

}  // namespace shocksweep::symbolic
