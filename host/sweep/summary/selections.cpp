// `best` and `pareto`: the reductions that pick out whole cases.
#include <algorithm>

#include "base/util/fail.hpp"
#include "sweep/summary/reduction.hpp"

namespace shocksweep {
namespace {

class Selection : public Reduction {
 public:
  Selection(const Columns& columns, ColumnList figures) : columns_(columns), figures_(std::move(figures)) {}

  [[nodiscard]] Json save() const override { return rows_; }
  void restore(const Json& saved) override { saved.get_to(rows_); }

 protected:
  [[nodiscard]] double score(Row row, int figure) const { return badness(columns_[figure], row[figure]); }

  const Columns& columns_;
  ColumnList figures_;
  std::vector<Numbers> rows_;
};

/// The first case with the best value of each figure.
class BestCases final : public Selection {
 public:
  explicit BestCases(const Columns& columns) : Selection(columns, rankable_columns(columns)) {
    rows_.resize(figures_.size());
  }

  [[nodiscard]] std::string name() const override { return "best"; }

  void add(Row row, Standing standing) override {
    for (std::size_t i = 0; i < figures_.size() && is_ok(standing); ++i)
      keep_if_better(columns_, figures_[i], row, rows_[i]);
  }

  [[nodiscard]] std::unique_ptr<Reduction> make_part() const override {
    return std::make_unique<BestCases>(columns_);
  }

  void absorb(const Reduction& part) override {
    const std::vector<Numbers>& rows = dynamic_cast<const BestCases&>(part).rows_;
    for (std::size_t i = 0; i < figures_.size(); ++i) {
      if (!rows[i].empty()) keep_if_better(columns_, figures_[i], rows[i], rows_[i]);
    }
  }

  [[nodiscard]] Json report() const override {
    Json best = Json::object();
    for (std::size_t i = 0; i < figures_.size(); ++i) {
      if (!rows_[i].empty())
        best[columns_[figures_[i]].name] = describe_case(columns_, rows_[i], {figures_[i]});
    }
    return best;
  }
};

/// The cases that no other equals or beats in all of the chosen figures; of equals, the first.
class ParetoFront final : public Selection {
 public:
  using Selection::Selection;

  [[nodiscard]] std::string name() const override { return "pareto"; }

  void add(Row row, Standing standing) override {
    if (!is_ok(standing) ||
        !std::ranges::all_of(figures_, [&](int figure) { return std::isfinite(row[figure]); }))
      return;
    const auto dominates = [this](Row a, Row b) {
      return std::ranges::all_of(figures_, [&](int figure) { return score(a, figure) <= score(b, figure); });
    };
    // Neighbouring cases are alike, so the newest members are the likeliest to dominate this one.
    if (std::any_of(rows_.rbegin(), rows_.rend(), [&](Row member) { return dominates(member, row); })) return;
    std::erase_if(rows_, [&](Row member) { return dominates(row, member); });
    rows_.emplace_back(row.begin(), row.end());
  }

  [[nodiscard]] Json report() const override {
    std::vector<Row> sorted(rows_.begin(), rows_.end());
    std::ranges::stable_sort(sorted, {}, [this](Row row) { return score(row, figures_[0]); });
    Json front = Json::array();
    for (const Row row : sorted) front.push_back(describe_case(columns_, row, figures_));
    return front;
  }
};

}  // namespace

std::unique_ptr<Reduction> make_best_cases(const Study& study) {
  return std::make_unique<BestCases>(study.columns());
}

std::unique_ptr<Reduction> make_pareto_front(const Study& study) {
  const ColumnList figures = named_columns(study, "pareto", rankable_columns(study.columns()));
  if (figures.empty()) return nullptr;
  if (figures.size() == 1) reject("\"pareto\" needs two or more figures");
  return make_pareto_front_of(study.columns(), figures);
}

std::unique_ptr<Reduction> make_pareto_front_of(const Columns& columns, const ColumnList& figures) {
  return std::make_unique<ParetoFront>(columns, figures);
}

}  // namespace shocksweep
