#include "model/physics/breakpoints.hpp"

#include <algorithm>

#include "input/formula/interval.hpp"
#include "model/physics/physics.hpp"

namespace shocksweep {
namespace {

/// The parts of a problem's formulas that read t and not the state, in interval arithmetic (Moore 1966).
/// Samples could miss a pulse however many they are; enclosures cannot.
class TimeParts {
 public:
  /// Of the terms that `is_wanted`.
  template <class Filter>
  TimeParts(const Problem& problem, const Filter& is_wanted) {
    const Physics& physics = *problem.physics;
    const Grid& grid = problem.grid;
    for (const WrittenTerm& term : physics.terms->written) {
      if (!term.reads_t || !is_wanted(term)) continue;
      // A part that also reads x is followed at a few places.
      Numbers places{term.side == 0 ? grid.x(0) : grid.x(problem.extent.points - 1)};
      for (int k = 0; k < 4 && term.side < 0; ++k) places.push_back(grid.x(k * problem.extent.points / 4));
      for (const double x : places) {
        if (!add(term.tree, physics, x)) break;
      }
    }
    values_.resize(nodes_.size());
  }

  std::vector<int> steps;   ///< The nodes that jump.
  std::vector<int> curves;  ///< The others that can make a pulse of their operands.

  /// The enclosures of all nodes.
  const std::vector<Interval>& over(const Interval& time) {
    ++evaluations_;
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const Node& node = nodes_[i];
      if (node.operation == Operation::number) {
        values_[i] = {node.value, node.value};
      } else {
        values_[i] = node.operation == Operation::input ? time : enclose(node, values_);
      }
    }
    return values_;
  }

  /// About ten thousand jumps, or as many periods.
  [[nodiscard]] bool is_exhausted() const { return evaluations_ > 1 << 20; }

 private:
  /// With its inputs but t as numbers. Returns whether a part that reads t also reads x.
  bool add(const SyntaxTree& tree, const Physics& physics, double x) {
    struct Reads {
      bool t, x, state;
    };
    const int first = static_cast<int>(nodes_.size());
    std::vector<Reads> reads;
    bool reads_x = false;
    for (Node node : tree.nodes) {
      Reads own{};
      for (int& operand : node.operands) {
        if (operand < 0) continue;
        own = {own.t || reads[operand].t, own.x || reads[operand].x, own.state || reads[operand].state};
        operand += first;
      }
      if (node.operation == Operation::input) {
        const int index = node.input() - physics.terms->first_input();
        const std::string name = index < 0 ? "" : physics.terms->inputs[index].first;
        own = {name == "t", physics.medium.has(name), index < 0};
        if (own.x) node = {.value = physics.medium.sample(name, {&x, 1})[0]};
        if (!own.x && !own.t && !own.state) node = {.value = physics.parameters[index]};
      }
      if (own.state) node = {};
      if (own.t && !own.state && !is_polynomial(node.operation)) {
        (is_stepwise(node.operation) ? steps : curves).push_back(static_cast<int>(nodes_.size()));
        reads_x = reads_x || own.x;
      }
      reads.push_back(own);
      nodes_.push_back(node);
    }
    return reads_x;
  }

  static bool is_polynomial(Operation operation) {
    return operation <= Operation::multiply || operation == Operation::fma;
  }

  std::vector<Node> nodes_;
  std::vector<Interval> values_;
  int evaluations_ = 0;
};

/// Appends the intervals of at most `precision` within which a step function may change, by bisection.
void find_jump_times(TimeParts& parts, const Interval& time, double precision,
                     std::vector<Interval>& breaks) {
  if (parts.is_exhausted()) return;
  const std::vector<Interval>& values = parts.over(time);
  if (std::ranges::none_of(parts.steps, [&](int node) { return values[node].low < values[node].high; }))
    return;
  if (time.high - time.low <= precision) return breaks.push_back(time);
  const double middle = 0.5 * (time.low + time.high);
  find_jump_times(parts, {time.low, middle}, precision, breaks);
  find_jump_times(parts, {middle, time.high}, precision, breaks);
}

/// The relative rounding of t in a float32 kernel, and of the numbers that it is compared with.
constexpr double float32_rounding = 3e-7;

/// The intervals between the breakpoints, which keep clear of them by the rounding of a kernel's t.
std::vector<Interval> smooth_intervals(TimeParts& parts, double t_end, bool is_float32, Schedule& schedule) {
  const double precision = 1e-13 * t_end;
  std::vector<Interval> breaks;
  find_jump_times(parts, {0, t_end}, precision, breaks);
  std::vector<Interval> intervals;
  double from = 0;
  double last = -infinity;
  for (const Interval& jump : breaks) {
    const double margin = std::max(precision, is_float32 ? float32_rounding * jump.high : 0);
    if (const double length = jump.low - last; length > 100 * precision && length < 200 * margin)
      schedule.rounded_at = last;
    last = jump.high;
    if (jump.low - margin > from) intervals.push_back({from, jump.low - margin});
    from = jump.high + margin;
  }
  intervals.push_back({from, std::max(from, t_end)});
  return intervals;
}

/// A part of an interval; its `longest_step` is its length if a pulse made it that short, and else infinite.
using Piece = TimeWindow;

void append_halves(const Piece& piece, std::vector<Piece>& pieces) {
  const double half = 0.5 * (piece.to - piece.from);
  pieces.push_back({piece.from, piece.from + half, half});
  pieces.push_back({piece.from + half, piece.to, half});
}

/// Halves those that are over twice as long as a neighbour, so that no long step starts in the tail of a
/// pulse.
std::vector<Piece> graded(std::vector<Piece> pieces) {
  for (std::size_t count = 0; std::exchange(count, pieces.size()) != pieces.size();) {
    const std::vector<Piece> old = std::exchange(pieces, {});
    for (std::size_t i = 0; i < old.size(); ++i) {
      const double before = i > 0 && old[i - 1].to == old[i].from ? old[i - 1].longest_step : infinity;
      const double after =
          i + 1 < old.size() && old[i + 1].from == old[i].to ? old[i + 1].longest_step : infinity;
      if (old[i].to - old[i].from > 3 * std::min(before, after)) {
        append_halves(old[i], pieces);
      } else {
        pieces.push_back(old[i]);
      }
    }
  }
  return pieces;
}

/// Bisects the intervals until no smooth node can change by more than a quarter of its range within one.
/// Ranges are those of the values seen so far, so all pieces are halved level by level.
std::vector<Piece> resolve_pulses(TimeParts& parts, const std::vector<Interval>& intervals, double t_end) {
  std::vector<Interval> ranges(parts.curves.size(), {missing, missing});
  const auto sample = [&](double t) {
    const std::vector<Interval>& values = parts.over({t, t});
    for (std::size_t k = 0; k < ranges.size(); ++k) {
      const double value = values[parts.curves[k]].low;
      ranges[k] = {std::fmin(ranges[k].low, value), std::fmax(ranges[k].high, value)};
    }
  };
  const auto variation = [&](const Piece& piece) {
    const std::vector<Interval>& values = parts.over({piece.from, piece.to});
    double largest = 0;
    for (std::size_t k = 0; k < ranges.size(); ++k) {
      const Interval& value = values[parts.curves[k]];
      largest = std::fmax(largest, (value.high - value.low) /
                                       (ranges[k].high - ranges[k].low + 1e-11 * std::abs(ranges[k].high)));
    }
    return largest;
  };
  std::vector<Piece> open;
  std::vector<Piece> done;
  for (const Interval& interval : intervals) {
    open.push_back({interval.low, interval.high});
    sample(interval.low);
    sample(interval.high);
  }
  while (!open.empty()) {
    for (const Piece& piece : open)
      sample(std::lerp(piece.from, piece.to, 0.382));  // The golden section resonates with no period.
    for (const Piece& piece : std::exchange(open, {})) {
      const double length = piece.to - piece.from;
      if (const double share = variation(piece);
          share <= 0.25 || length < 1e-10 * t_end || parts.is_exhausted()) {
        done.push_back({piece.from, piece.to, share > 0.02 ? length : piece.longest_step});
      } else {
        append_halves(piece, open);
      }
    }
  }
  std::ranges::sort(done, {}, &Piece::from);
  return graded(std::move(done));
}

}  // namespace

Schedule schedule_of(const Problem& problem, double t_end, double tolerance, bool is_float32) {
  TimeParts parts(problem, [](const WrittenTerm& /*term*/) { return true; });
  Schedule schedule;
  if (!(t_end > 0) || (parts.steps.empty() && parts.curves.empty())) return {.windows = {TimeWindow{}}};
  // Steps within a pulse shrink with the grid, as all others do.
  const double share = tolerance > 0 ? std::min(32 * tolerance, 0.25) : infinity;
  std::vector<TimeWindow>& windows = schedule.windows;
  double longest_joined = 0;
  for (Piece piece : resolve_pulses(parts, smooth_intervals(parts, t_end, is_float32, schedule), t_end)) {
    if (is_float32 && piece.longest_step < 3 * float32_rounding * piece.from)
      schedule.rounded_at = piece.from;
    if (piece.longest_step < schedule.briefest) {
      schedule.briefest = piece.longest_step;
      schedule.briefest_at = piece.from;
    }
    piece.longest_step = std::min(share * piece.longest_step, tolerance > 0 ? tolerance * t_end : infinity);
    // Each window costs a shortened step, so neighbours whose steps are alike become one.
    if (!windows.empty() && windows.back().to == piece.from &&
        std::max(longest_joined, piece.longest_step) <=
            4 * std::min(windows.back().longest_step, piece.longest_step)) {
      windows.back() = {windows.back().from, piece.to,
                        std::min(windows.back().longest_step, piece.longest_step)};
      longest_joined = std::max(longest_joined, piece.longest_step);
    } else {
      windows.push_back(piece);
      longest_joined = piece.longest_step;
    }
  }
  windows.back().to = infinity;
  schedule.is_incomplete = parts.is_exhausted();
  return schedule;
}

double briefest_inflow(const Problem& problem, double t_end) {
  const PhysicsTerms& terms = *problem.physics->terms;
  TimeParts parts(problem, [&](const WrittenTerm& term) {
    return term.side >= 0 && terms.definition.end_values.at(term.side).size() == terms.conserved.size();
  });
  if (!(t_end > 0) || (parts.steps.empty() && parts.curves.empty())) return infinity;
  Schedule unused;
  const std::vector<Interval> intervals = smooth_intervals(parts, t_end, false, unused);
  double briefest = infinity;
  for (const Interval& interval : std::span(intervals).first(intervals.size() - 1))
    briefest = std::min(interval.high - interval.low, briefest);
  // A bell rises and falls in about eight of its shortest pieces.
  for (const Piece& piece : resolve_pulses(parts, intervals, t_end))
    briefest = std::min(8 * piece.longest_step, briefest);
  return briefest;
}

}  // namespace shocksweep
