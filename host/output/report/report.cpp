#include "output/report/report.hpp"

#include <algorithm>

#include "base/util/fail.hpp"
#include "base/util/hash.hpp"
#include "base/util/write_claim.hpp"
#include "output/files/answer_text.hpp"
#include "output/files/results_text.hpp"
#include "output/report/assets.hpp"
#include "output/report/plot_data.hpp"
#include "output/report/sections.hpp"
#include "sweep/summary/reduction.hpp"

namespace shocksweep {
namespace {

constexpr std::size_t most_cells_in_table = 50'000;
constexpr std::size_t most_listed = 400;

Json short_cell(const Column& column, double value) {
  if (column.kind == Column::Kind::label && !std::isnan(value))
    return cell_json(column, value).get<std::string>().substr(0, 80);
  if (column.kind != Column::Kind::real) return cell_json(column, value);
  return to_six_digits(value);
}

/// All rows of a small sweep. Of a large one, a stratified sample, which cannot alias with an axis.
Json make_table(const StoredResults& results) {
  const ColumnList shown = columns_where(results.columns, has_values);
  Json table{{"columns", Json::array()}, {"rows", Json::array()}};
  for (const int column : shown) table["columns"].push_back(results.columns[column].name);
  const std::size_t count =
      std::min(results.size(), most_cells_in_table / std::max<std::size_t>(shown.size(), 25));
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t row = i * results.size() / count + split_mix(0, i) % (results.size() / count);
    Json& cells = table["rows"].emplace_back(Json::array());
    for (const int column : shown)
      cells.push_back(short_cell(results.columns[column], results.columns[column].values[row]));
  }
  return table;
}

/// Null unless the results have an answer.
Json make_answer_tables(const Json& overview) {
  if (!overview.contains("answer")) return nullptr;
  const AnswerTables tables = answer_tables(overview["answer"], most_listed);
  return {{"region", tables.region},
          {"edge", tables.edge},
          {"shock", tables.shock},
          {"along", tables.along},
          {"is_whole_edge", tables.is_whole_edge}};
}

Json make_histogram(const StoredResults& results) {
  constexpr std::size_t most_bins = 60;
  const Column* column = results.find("shock_location");
  Numbers values;
  for (std::size_t row = 0; column != nullptr && row < results.size(); ++row) {
    if (results.ok(row) && !std::isnan(column->values[row])) values.push_back(column->values[row]);
  }
  if (values.size() < 8) return nullptr;
  const auto [low, high] = std::ranges::minmax(values);
  const std::size_t bins = std::clamp<std::size_t>(std::lround(2 * std::sqrt(values.size())), 1, most_bins);
  const double width = (high - low) / static_cast<double>(bins);
  if (!std::isnormal(width)) return nullptr;
  std::vector<std::int64_t> counts(bins);
  for (const double value : values)
    ++counts[std::min(static_cast<std::size_t>((value - low) / width), bins - 1)];
  return {{"low", low}, {"width", width}, {"counts", counts}};
}

/// The config's front, or else the one between accuracy and oscillation.
Json make_pareto(const StoredResults& results) {
  const Json& overview = results.overview;
  if (overview.contains("pareto") && !overview["pareto"].empty()) {
    Names figures;
    for (const auto& [name, value] : overview["pareto"][0].items()) {
      if (overview["goals"].contains(name)) figures.push_back(name);
    }
    return {{"figures", figures}, {"front", thinned(overview["pareto"], most_listed)}};
  }
  const std::string second =
      overview["best"].contains("mean_overshoot") ? "mean_overshoot" : "total_variation";
  if (results.size() < 4 || results.find("error_l1") == nullptr || results.find(second) == nullptr)
    return nullptr;
  const auto front = make_pareto_front_of(
      results.columns, {find_column(results.columns, "error_l1"), find_column(results.columns, second)});
  const Json members = results.reduced_by(*front);
  return members.empty()
             ? Json()
             : Json{{"figures", Names{"error_l1", second}}, {"front", thinned(members, most_listed)}};
}

/// The sweep's own timings, or else some that are taken now, if its grids or schemes differ.
Json make_costs(const StoredResults& results, const Rerun& rerun) {
  constexpr std::size_t most_timed_here = 120;
  constexpr double most_updates = 2e8;
  if (results.overview.contains("work_precision"))
    return {{"points", results.overview["work_precision"]}, {"device", results.overview["run"]["device"]}};
  const auto reduction = rerun.run_study() == nullptr || results.size() < 2
                             ? nullptr
                             : make_work_precision_of(*rerun.study(), results.columns);
  if (!reduction) return nullptr;
  Json points = results.reduced_by(*reduction);
  const auto competes = [&](const Json& point) {
    const auto names_another = [&](const auto& item) {
      return item.value().is_string() && item.value() != points[0][item.key()];
    };
    const auto items = point["series"].items();
    return point["for"] == points[0]["for"] &&
           (point["cells"] != points[0]["cells"] || std::any_of(items.begin(), items.end(), names_another));
  };
  if (std::ranges::none_of(std::as_const(points), competes)) return nullptr;
  double updates = 0;
  for (const Json& point : points) updates += point["steps"].get<double>() * point["cells"].get<double>();
  if (points.size() > most_timed_here || updates > most_updates) return {{"points", Json::array()}};
  try {
    const auto workload = rerun.study()->make_workload({.backend = "cpu", .threads = 1});
    add_costs(points, *workload, [] {});
    return {{"points", points}, {"device", workload->device}};
  } catch (const InputError&) {
    return nullptr;  // A kernel cannot be compiled here, which the note on single cases says.
  }
}

Json make_data(const StoredResults& results, const std::string& title, const RerunInputs& inputs) {
  constexpr std::size_t longest_config = 20'000;
  constexpr std::size_t most_series = 24;
  const Json& overview = results.overview;
  std::int64_t failed = 0;
  std::int64_t unstable = 0;
  for (const Json& group : overview["summary"]) {
    failed += group.at("failed").get<std::int64_t>();
    unstable += group.value("unstable", std::int64_t{0});
  }
  const Json convergence = overview.value("convergence", Json::array());
  Rerun rerun(results, inputs);
  const Json rankings = make_rankings(results, rerun);
  const bool is_search = overview.contains("tuned");
  Names unknowns;
  for (const Setting* unknown :
       rerun.study() == nullptr ? std::vector<const Setting*>() : rerun.study()->sweep().unknowns())
    unknowns.push_back(unknown->name);
  return {{"title", title},
          {"run", overview["run"]},
          {"config", overview_text(overview["config"]).substr(0, longest_config)},
          {"goals", overview["goals"]},
          {"rankings", rankings},
          {"has_reference", overview["config"].contains("reference")},
          {"tuned", thinned(overview.value("tuned", Json::array()), most_series)},
          {"unknowns", unknowns},
          {"costs", make_costs(results, rerun)},
          {"answer", make_answer_tables(overview)},
          {"has_errors", overview["best"].contains("error_l1")},
          {"failed", failed},
          {"unstable", unstable},
          {"failures", make_failures(results)},
          {"maps", is_search ? Json() : make_maps(results)},
          {"convergence", {{"series", thinned(convergence, most_series)}, {"count", convergence.size()}}},
          {"pareto", make_pareto(results)},
          {"histogram", is_search ? Json() : make_histogram(results)},
          {"close_ups", make_close_ups(results, rankings, rerun)},
          {"table", make_table(results)}};
}

/// Fills each {{name}} of the template once, so that nothing filled in is read as a marker.
std::string fill_page(const std::string& data) {
  const std::map<std::string_view, std::string_view> parts{
      {"style", assets::page_css}, {"plotly", assets::plotly_js}, {"data", data},
      {"axes", assets::axes_js},   {"charts", assets::charts_js}, {"tables", assets::tables_js},
      {"page", assets::page_js}};
  std::string page;
  std::string_view rest = assets::page_html;
  for (std::size_t open = 0; (open = rest.find("{{")) != std::string_view::npos;) {
    const std::size_t close = rest.find("}}", open);
    page.append(rest.substr(0, open)).append(parts.at(rest.substr(open + 2, close - open - 2)));
    rest.remove_prefix(close + 2);
  }
  return page.append(rest);
}

void require_plotly() {
  if (assets::plotly_js.empty())
    reject("this shocksweep was built without plotly.js, and cannot make reports; see docs/install.md");
}

}  // namespace

std::string report_page(const StoredResults& results, const std::string& title, const RerunInputs& inputs) {
  require_plotly();
  // With no "<" in it, text from a config cannot end the script that holds it.
  return fill_page(join(split(to_text(make_data(results, title, inputs)), '<'), "\\u003c"));
}

void check_can_report(const Path& page, bool force) {
  require_plotly();
  if (lower(page.extension().string()) != ".html") reject("{}: a report's name ends in .html", page.string());
  check_can_create(page, force);
}

Json write_report(const Path& results, const Path& page, const OwnHeaders& headers,
                  const Path& config_folder) {
  check_is_no_input(page, {results});
  try {
    StoredResults stored = read_results(results);
    const std::string text =
        report_page(stored, results.filename().string(), {{config_folder, results.parent_path()}, headers});
    const WriteClaim claim(page, WriteClaim::IfHeld::wait);
    replace_file(page, text);
    return std::move(stored.overview);
  } catch (const Json::exception& error) {
    reject("cannot report on {}: it is damaged: {}", results.string(), error.what());
  }
}

}  // namespace shocksweep
