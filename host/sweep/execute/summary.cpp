#include "sweep/execute/summary.hpp"

#include "sweep/tune/search.hpp"

namespace shocksweep {

Summary::Summary(const Study& study) : status_column_(find_column(study.columns(), "status")) {
  for (const auto make : {make_group_statistics, make_best_cases, make_answer, make_convergence,
                          make_pareto_front, make_work_precision}) {
    if (auto reduction = make(study)) reductions_.push_back(std::move(reduction));
  }
  if (study.sweep().is_search()) {
    auto search = std::make_unique<Search>(study);
    search_ = search.get();
    reductions_.push_back(std::move(search));
  }
  open_ = empty_parts();
}

Summary::Parts Summary::empty_parts() const {
  Parts parts;
  for (const auto& reduction : reductions_) parts.push_back(reduction->make_part());
  return parts;
}

void Summary::add_rows(Reduction& reduction, const RowBlock& block, std::int64_t begin,
                       std::int64_t end) const {
  for (std::int64_t i = begin; i < end; ++i) {
    const bool ok = status_column_ < 0 || block.row(i)[status_column_] == 0;
    const Standing by_status = ok ? Standing::stable : Standing::failed;
    reduction.add(block.row(i), block.standings.empty() ? by_status : block.standings[i]);
  }
}

void Summary::prepare(RowBlock& block) const {
  const auto first = static_cast<std::int64_t>(block.row(0)[0]);
  std::vector<Parts> whole;
  for (std::int64_t begin = (cases_in_part - first % cases_in_part) % cases_in_part;
       begin + cases_in_part <= std::ssize(block); begin += cases_in_part) {
    for (const auto& part : whole.emplace_back(empty_parts())) {
      if (!part) continue;
      add_rows(*part, block, begin, begin + cases_in_part);
      part->close();
    }
  }
  block.summarised = std::move(whole);
}

void Summary::absorb(const Parts& parts) {
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (parts[k]) reductions_[k]->absorb(*parts[k]);
  }
}

void Summary::close_open_parts() {
  for (const auto& part : open_) {
    if (part) part->close();
  }
  absorb(std::exchange(open_, empty_parts()));
}

void Summary::add(const RowBlock& block) {
  const std::int64_t rows = std::ssize(block);
  auto whole = std::any_cast<const std::vector<Parts>&>(block.summarised).begin();
  for (std::int64_t begin = 0, end = 0; begin < rows; begin = end) {
    const std::int64_t taken = (totals_.cases + begin) % cases_in_part;
    end = std::min(begin + cases_in_part - taken, rows);
    // A part stays open until the next begins.
    if (taken == 0) close_open_parts();
    const bool is_prepared = end - begin == cases_in_part;
    if (is_prepared) absorb(*whole++);
    for (std::size_t k = 0; k < open_.size(); ++k) {
      if (!open_[k] || !is_prepared) add_rows(open_[k] ? *open_[k] : *reductions_[k], block, begin, end);
    }
  }
  totals_.add(block.totals);
}

Json Summary::report() {
  close_open_parts();
  Json report;
  for (const auto& reduction : reductions_) report[reduction->name()] = reduction->report();
  return report;
}

Json Summary::save() const {
  Json saved{{"cases", totals_.cases}, {"cell_updates", totals_.cell_updates}, {"incidents", Json::object()}};
  for (const auto& [name, incident] : totals_.incidents)
    saved["incidents"][name] = {incident.count, incident.first_case, incident.detail};
  for (const auto& reduction : reductions_) saved[reduction->name()] = reduction->save();
  for (const auto& part : open_) {
    if (part) saved["open"][part->name()] = part->save();
  }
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
  // An earlier release kept nothing of its rows for an answer, and one from the later rows would mislead.
  if (!saved.contains("answer")) {
    std::erase_if(reductions_, [](const auto& reduction) { return reduction->name() == "answer"; });
    open_ = empty_parts();
  }
  for (std::size_t k = 0; k < open_.size(); ++k) {
    const std::string name = reductions_[k]->name();
    // The first two formats have no parts: all their rows are as one that is still open.
    const bool has_parts = saved.contains("open");
    (has_parts || !open_[k] ? *reductions_[k] : *open_[k]).restore(saved.at(name));
    if (has_parts && open_[k]) open_[k]->restore(saved.at("open").at(name));
  }
}

}  // namespace shocksweep
