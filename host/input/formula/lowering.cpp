#include "input/formula/lowering.hpp"
#include "base/util/text.hpp"

#include <algorithm>

namespace shocksweep::symbolic {
namespace {

/// Builds a tree term by term.
class TreeBuilder {
 public:
  explicit TreeBuilder(const Algebra& algebra) : algebra_(algebra) {}

  void set(Term term, const Node& node) { place_[term] = append(node); }

  void copy(Term term) {
    Node node = algebra_.node(term);
    for (int& operand : node.operands) operand = place_.at(operand);
    set(term, node);
  }

  void copy_or_fuse(Term term) {
    const Node node = algebra_.node(term);
    const auto [a, b, unused] = node.operands;
    if (node.operation == Operation::copy) {
      place_[term] = place_.at(a);
    } else if (node.operation == Operation::add && (is_product(a) || is_product(b))) {
      const bool fuses_first = is_product(a) && (!is_product(b) || depth_of(a) > depth_of(b));
      set(term, fuses_first ? fused(a, b) : fused(b, a));
    } else if (is_plain_negation(term)) {
      set(term, {Operation::negate, {place_.at(b), -1, -1}});
    } else if (is_product(term)) {
      const auto [first, second] = factors_[term] = two_factors(term);
      set(term, {Operation::multiply, {first, second, -1}});
    } else {
      copy(term);
    }
  }

  /// Without the nodes that fusing has left unused.
  SyntaxTree finish(const TermList& terms) {
    std::vector<bool> used(nodes_.size());
    for (const Term term : terms) used[place_.at(term)] = true;
    for (std::size_t i = nodes_.size(); i-- > 0;) {
      for (const int operand : nodes_[i].operands) {
        if (used[i] && operand >= 0) used[operand] = true;
      }
    }
    SyntaxTree tree;
    std::map<int, int> moved{{-1, -1}};
    for (int i = 0; i < std::ssize(nodes_); ++i) {
      if (!used[i]) continue;
      moved[i] = static_cast<int>(tree.nodes.size());
      for (int& operand : tree.nodes.emplace_back(nodes_[i]).operands) operand = moved.at(operand);
    }
    for (const Term term : terms) tree.results.push_back(moved.at(place_.at(term)));
    return tree;
  }

 private:
  int append(const Node& node) {
    int depth = 0;
    for (const int operand : node.operands) depth = std::max(depth, operand < 0 ? 0 : depths_[operand] + 1);
    depths_.push_back(depth);
    nodes_.push_back(node);
    return static_cast<int>(nodes_.size()) - 1;
  }

  [[nodiscard]] int depth_of(Term term) const { return depths_[place_.at(term)]; }
  [[nodiscard]] bool is_product(Term term) const {
    return algebra_.node(term).operation == Operation::multiply && !algebra_.is_uniform(term);
  }
  [[nodiscard]] bool is_plain_negation(Term term) const {
    const auto [a, b, unused] = algebra_.node(term).operands;
    return is_product(term) && algebra_.is_number(a, -1) && !is_product(b);
  }

  /// c (x y) becomes (c x) y, where x is ready first. That shortens the critical path, which bounds a
  /// kernel's speed.
  std::pair<int, int> two_factors(Term product) {
    const auto [a, b, unused] = algebra_.node(product).operands;
    if (!algebra_.is_uniform(a) || !is_product(b)) return {place_.at(a), place_.at(b)};
    auto [early, late] = factors_.at(b);
    if (depths_[early] > depths_[late]) std::swap(early, late);
    return {append(algebra_.is_number(a, -1) ? Node{Operation::negate, {early, -1, -1}}
                                             : Node{Operation::multiply, {place_.at(a), early, -1}}),
            late};
  }

  [[nodiscard]] Node fused(Term product, Term other) const {
    if (is_plain_negation(product))
      return {Operation::subtract, {place_.at(other), place_.at(algebra_.node(product).operands[1]), -1}};
    return {Operation::fma, {factors_.at(product).first, factors_.at(product).second, place_.at(other)}};
  }

  const Algebra& algebra_;
  std::vector<Node> nodes_;
  std::vector<int> depths_;  ///< The longest chain of operations that leads to each node.
  std::map<Term, std::pair<int, int>> factors_;
  std::map<Term, int> place_{{-1, -1}};
};

}  // namespace

Node Lowering::leaf_for(Term term) {
  const Node node = algebra_.node(term);
  if (node.operation == Operation::number && std::isfinite(node.value)) return node;
  if (std::ranges::count(constants_, term) == 0) constants_.push_back(term);
  return {
      Operation::input, {-1, -1, -1}, static_cast<double>(first_constant_ + position_in(constants_, term))};
}

SyntaxTree Lowering::lower(const TermList& terms) {
  TermMap uniform;
  for (const Term part : algebra_.parts(terms)) {
    if (algebra_.is_uniform(part)) uniform[part] = part;
  }
  TreeBuilder builder(algebra_);
  for (const Term part : algebra_.parts(terms, uniform)) {
    if (uniform.contains(part)) {
      builder.set(part, leaf_for(part));
    } else {
      builder.copy_or_fuse(part);
    }
  }
  return builder.finish(terms);
}

SyntaxTree as_written(const Algebra& algebra, const TermList& terms) {
  TreeBuilder builder(algebra);
  for (const Term part : algebra.parts(terms)) builder.copy(part);
  return builder.finish(terms);
}

}  // namespace shocksweep::symbolic
