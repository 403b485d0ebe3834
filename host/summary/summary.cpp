#include "summary/summary.hpp"

#include "tune/search.hpp"

namespace shocksweep {

Summary::Summary(const Study& study) : status_column_(find_column(study.columns(), "status")) {
  for (const auto make :
       {make_group_statistics, make_best_cases, make_convergence, make_pareto_front, make_work_precision}) {
    if (auto reduction = make(study)) reductions_.push_back(std::move(reduction));
  }
  if (study.sweep().unknowns().empty()) return;
  auto search = std::make_unique<Search>(study);
  search_ = search.get();
  reductions_.push_back(std::move(search));
}

void Summary::add(const RowBlock& block) {
  totals_.add(block.totals);
  for (const auto& reduction : reductions_) {
    for (std::size_t i = 0; i < block.size(); ++i) {
      reduction->add(block.row(i), status_column_ < 0 || block.row(i)[status_column_] == 0);
    }
  }
}

Json Summary::report() const {
  Json report;
  for (const auto& reduction : reductions_) report[reduction->name()] = reduction->report();
  return report;
}

Json Summary::save() const {
  Json saved{{"cases", totals_.cases}, {"cell_updates", totals_.cell_updates}, {"incidents", Json::object()}};
  for (const auto& [name, incident] : totals_.incidents)
    saved["incidents"][name] = {incident.count, incident.first_case, incident.detail};
  for (const auto& reduction : reductions_) saved[reduction->name()] = reduction->save();
  return saved;
}

void Summary::restore(const Json& saved) {
  totals_ = {saved.at("cases"), saved.at("cell_updates")};
  const Json incidents = saved.value("incidents", Json::object());
  for (const auto& [name, incident] : incidents.items())
    totals_.incidents[name] = {incident.at(0), incident.at(1), incident.at(2)};
  // The first format of resume files counted this one alone.
  if (saved.value("over_limit", std::int64_t{0}) > 0)
    totals_.incidents["over-limit"] = {saved.at("over_limit"), saved.at("first_over_limit"), ""};
  for (const auto& reduction : reductions_) reduction->restore(saved.at(reduction->name()));
}

}  // namespace shocksweep
