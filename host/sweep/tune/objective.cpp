#include "sweep/tune/objective.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "input/formula/parser.hpp"

namespace shocksweep {
namespace {

/// How far a node is from being true, relative to the sizes that it compares. `values` are those of all
/// nodes.
double constraint_violation(const SyntaxTree& tree, int index, const double* values) {
  if (values[index] != 0) return 0;
  const Node& node = tree.nodes[index];
  const auto [a, b, c] = node.operands;
  const auto distance = [&](int operand) { return constraint_violation(tree, operand, values); };
  if (is_comparison(node.operation)) {
    const double size = std::min(std::abs(values[a]), std::abs(values[b]));
    const double gap = std::abs(values[a] - values[b]) / (size > 0 ? size : 1);
    return gap < 1e100 ? std::max(gap, 1e-12) : 1e100;
  }
  if (node.operation != Operation::where) return 1;
  // The parser writes `a && b` as `a ? b : 0`, and `a || b` as `a ? 1 : b`.
  const auto is_number = [&](int operand, double value) {
    return tree.nodes[operand].operation == Operation::number && values[operand] == value;
  };
  if (is_number(c, 0)) return distance(a) + distance(b);
  if (is_number(b, 1)) return std::min(distance(a), distance(c));
  return distance(values[a] != 0 ? b : c);
}

}  // namespace

Objective::Objective(const Sweep& sweep) : sweep_(sweep) {
  constexpr std::size_t most_nodes = 2000;
  const SweepOptions& options = sweep.options();
  if (!sweep.is_search()) {
    for (const char* key : {"minimize", "subject_to", "budget"}) {
      if (options.names.contains(key) || options.numbers.contains(key))
        reject("\"{}\" is for `tune`, with a number given as {{\"search\": [low, high]}}", key);
    }
    return;
  }
  const Names minimized = options.names_of("minimize");
  if (minimized.size() != 1) reject("a search needs one expression in \"minimize\", such as \"error_l1\"");
  minimized_ = parse_expression("minimize", minimized[0], names_, Dialect::of_figures);
  for (const std::string& text : options.names_of("subject_to")) {
    SyntaxTree& tree =
        conditions_.emplace_back(parse_expression("subject_to", text, names_, Dialect::of_figures));
    const Operation last = tree.nodes[tree.results[0]].operation;
    if (!is_comparison(last) && last != Operation::where)
      reject("\"subject_to\": {} compares nothing; write a condition such as \"total_variation < 1\"",
             quote(text));
    if (tree.nodes.size() > most_nodes)
      reject("\"subject_to\": {} is too long; the limit is {} operations", quote(text), most_nodes);
    for (int node = 0; node < std::ssize(tree.nodes); ++node) tree.results.push_back(node);
  }
}

std::vector<int> Objective::parameter_slots() const {
  std::vector<int> slots;
  for (const std::string& name : names_) {
    const int slot = sweep_.slot("parameters." + name);
    if (slot >= 0) slots.push_back(slot);
  }
  return slots;
}

void Objective::bind(const Columns& columns) {
  Names known;
  for (const Column& column : columns) {
    if (column.kind != Column::Kind::label && column.role != Column::Role::failure)
      known.push_back(column.name);
  }
  for (const std::string& name : names_) {
    const int slot = slots_.emplace_back(sweep_.slot("parameters." + name));
    const bool is_column = index_of(known, name) >= 0;
    if (is_column && slot >= 0)
      reject(
          "\"parameters.{}\" has the name of a column, which \"minimize\" and \"subject_to\" would read in "
          "its place; choose another",
          name);
    if (!is_column && (slot < 0 || !sweep_.settings()[slot].numeric())) {
      reject(
          "\"minimize\" or \"subject_to\" reads {}, which is no figure, swept number or parameter; the "
          "nearest is \"{}\"",
          quote(name), nearest(name, known));
    }
    columns_.push_back(is_column ? find_column(columns, name) : -1);
  }
}

Objective::Verdict Objective::judge(Row row, const CaseValues& values) const {
  std::vector<Input<double>> inputs;
  for (std::size_t i = 0; i < names_.size(); ++i) {
    inputs.push_back({columns_[i] >= 0 ? &row[columns_[i]] : &values.all()[slots_[i]]});
    if (std::isnan(*inputs.back().values)) return {.null_name = names_[i]};
  }
  Verdict verdict;
  minimized_.evaluate<double>(inputs, 1, &verdict.value);
  if (!std::isfinite(verdict.value)) return {.null_name = "minimize"};
  for (const SyntaxTree& tree : conditions_) {
    std::vector<double> results(tree.results.size());
    tree.evaluate<double>(inputs, 1, results.data());
    verdict.violation += constraint_violation(tree, tree.results[0], &results[1]);
  }
  return verdict;
}

}  // namespace shocksweep
