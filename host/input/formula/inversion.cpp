#include "input/formula/inversion.hpp"
#include "base/util/text.hpp"

#include <algorithm>

namespace shocksweep::symbolic {
namespace {

class Inverter {
 public:
  Inverter(Algebra& algebra, const TermList& conserved, const TermList& primitive)
      : algebra_(algebra), conserved_(conserved) {
    // Until its place is known, a primitive is an input that nothing else uses.
    for (const Term term : primitive) {
      symbols_.push_back(algebra.input(-1 - static_cast<int>(symbols_.size()), false));
      known_[term] = symbols_.back();
    }
  }

  /// The conserved variable that primitive k settles; -1 if it settles none yet.
  int solve(int k, Term term) {
    Term value = symbols_[k];
    if (place_of(term) >= 0) return place_of(term);
    if (algebra_.node(term).operation != Operation::copy) return -1;
    term = algebra_.node(term).operands[0];
    if (!is_unknown(term)) return -1;
    while (place_of(term) < 0) {
      if (!undo(term, value)) return -1;
    }
    known_[term] = algebra_.named(value);
    return place_of(term);
  }

  TermMap values(const std::vector<int>& order) {
    TermMap placed;
    for (std::size_t place = 0; place < order.size(); ++place)
      placed[symbols_[order[place]]] = conserved_[place];
    TermMap all = known_;
    for (auto& [term, value] : all) value = algebra_.substitute({value}, placed)[0];
    return all;
  }

 private:
  [[nodiscard]] int place_of(Term term) const { return position_in(conserved_, term); }

  [[nodiscard]] bool is_unknown(Term term) const {
    return term >= 0 && std::ranges::any_of(algebra_.parts({term}, known_), [&](Term part) {
             return place_of(part) >= 0 && !known_.contains(part);
           });
  }

  /// Given `term == value`, moves the term's outermost operation to the other side.
  bool undo(Term& term, Term& value) {
    const Node node = algebra_.node(term);
    auto [unknown, other, third] = node.operands;
    const bool unknown_is_first = is_unknown(unknown);
    if (third >= 0 || unknown_is_first == is_unknown(other)) return false;
    if (!unknown_is_first) std::swap(unknown, other);
    if (other >= 0) other = algebra_.substitute({other}, known_)[0];
    const Term one = algebra_.number(1);
    if (algebra_.denominator_of(term) >= 0) {
      value = algebra_.divide(one, value);
    } else if (node.operation == Operation::add) {
      value = algebra_.subtract(value, other);
    } else if (node.operation == Operation::multiply) {
      value = algebra_.divide(value, other);
    } else if (node.operation == Operation::pow && unknown_is_first) {
      value = algebra_.apply(Operation::pow, value, algebra_.divide(one, other));
    } else if (node.operation == Operation::sqrt) {
      value = algebra_.multiply(value, value);
    } else if (node.operation == Operation::exp || node.operation == Operation::log) {
      value = algebra_.apply(node.operation == Operation::exp ? Operation::log : Operation::exp, value);
    } else if (node.operation != Operation::copy) {
      return false;
    }
    term = unknown;
    return true;
  }

  Algebra& algebra_;
  const TermList& conserved_;
  TermList symbols_;
  TermMap known_;
};

}  // namespace

std::optional<Inversion> invert(Algebra& algebra, const TermList& conserved, const TermList& primitive) {
  Inverter inverter(algebra, conserved, primitive);
  std::vector<int> order(conserved.size(), -1);
  for (std::size_t round = 0; round < primitive.size(); ++round) {
    for (int k = 0; k < std::ssize(primitive); ++k) {
      if (std::ranges::count(order, k) > 0) continue;
      if (const int place = inverter.solve(k, primitive[k]); place >= 0) order[place] = k;
    }
  }
  if (std::ranges::count(order, -1) > 0) return std::nullopt;
  return Inversion{order, inverter.values(order)};
}

}  // namespace shocksweep::symbolic
