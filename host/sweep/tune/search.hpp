// `tuned`: a search for the best settings in each group. It is a reduction that also chooses the cases to
// come.
#pragma once

#include <array>

#include "sweep/summary/reduction.hpp"
#include "sweep/tune/evolution.hpp"
#include "sweep/tune/objective.hpp"

namespace shocksweep {

class Search final : public Reduction {
 public:
  /// Throws InputError.
  explicit Search(const Study& study);

  [[nodiscard]] std::string name() const override { return "tuned"; }
  void add(Row row, Standing standing) override;
  [[nodiscard]] Json report() const override;
  [[nodiscard]] Json save() const override;
  void restore(const Json& saved) override;

  /// Gives the next cases their values, and returns the end of those. All earlier rows must have been added.
  std::int64_t release_cases();
  /// On what was found.
  [[nodiscard]] std::vector<Notice> closing_notices() const;

 private:
  /// Over the cases of a candidate in one group. Scores compare lexicographically, and lower is better.
  struct Score {
    double failures = infinity;
    double violation = 0;
    double objective = 0;

    [[nodiscard]] bool is_feasible() const { return failures == 0 && violation == 0; }
    [[nodiscard]] std::array<double, 3> rank() const;
  };
  friend void to_json(Json& json, const Score& score) {
    json = Numbers{score.failures, score.violation, score.objective};
  }
  friend void from_json(const Json& json, Score& score) { score = {json.at(0), json.at(1), json.at(2)}; }

  struct Group {
    Points members, trials;
    std::vector<Score> scores = {};  ///< Of the members.
    Score tally{0};                  ///< Of the candidate under way.
    double cases = 0;                ///< In that tally.
    std::vector<Numbers> rows = {};  ///< The first of them.
    Score best = {};
    Numbers best_point = {};
    std::vector<Numbers> best_rows = {};
    std::vector<Numbers> progress = {};  ///< The cases run and the objective, at each feasible improvement.
    std::string null_figure = {};        ///< What last kept a case that was ok from being judged.
  };

  [[nodiscard]] std::int64_t candidate() const { return done_ / sweep_.suite(); }
  [[nodiscard]] Numbers values_at(const Numbers& point) const;
  void tally(Group& group, Row row, bool ok);
  void close_candidate(Group& group);
  void close_generation(Group& group, std::int64_t generation);
  [[nodiscard]] Json report_group(std::size_t number) const;
  [[nodiscard]] std::string group_label(std::size_t number) const;

  const Study& study_;
  const Sweep& sweep_;
  const Columns& columns_;
  std::vector<const Setting*> unknowns_;
  Objective objective_;
  CaseValues values_;
  std::int64_t population_;
  Points first_trials_;  ///< All groups start alike, as they are known only once their rows have come.
  RowGroups numbers_;
  std::vector<std::size_t> group_of_;  ///< For each case of the suite.
  std::vector<Group> groups_;
  std::int64_t done_ = 0;
};

}  // namespace shocksweep
