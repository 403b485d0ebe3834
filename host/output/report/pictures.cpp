#include "output/report/pictures.hpp"

#include <algorithm>
#include <numeric>

#include "engine/backend/measure.hpp"
#include "model/physics/physics.hpp"
#include "output/report/plot_data.hpp"
#include "shocksweep/core/outputs.hpp"

namespace shocksweep {
namespace {

constexpr std::size_t most_points = 800;

const double* field_of(const Case& job, std::size_t k) {
  return &job.outcome.fields[k * job.problem->x.size()];
}

/// The points at which the switch would be on in the next step; a face counts as the point on its left.
std::vector<int> switched_points(const Case& job) {
  const Layout& layout = job.kernel.layout;
  const int points = layout.extent.points;
  const double* sensor = field_of(job, layout.options.sensor);
  const auto at = [&](int j) {
    return sensor[layout.extent.source(std::clamp(j, -points, 2 * points - 1)).point];
  };
  const auto jump = [&](int j) { return sensor_jump(layout.options, at(j - 1), at(j), at(j + 1)); };
  Steepest<double> steepest{-1, 0};
  for (int j = 0; j < points; ++j) steepest = merge(steepest, {jump(j), j});
  Clock clock;
  clock.settings = job.settings;
  clock.steps = job.outcome.figures.steps;
  const Step<double> step = clock.step<double>(layout, steepest.index);
  const auto indicator = [&](int j) {
    if (!job.kernel.scheme->indicator) return jump(j);
    const std::array around{at(j - 2), at(j - 1), at(j), at(j + 1), at(j + 2), at(j + 3)};
    return job.kernel.scheme->indicator(&around[2], step.parameters);
  };
  std::vector<int> on;
  for (int j = 0; j < points && job.counts_switch; ++j) {
    if (layout.options.switches_by_index() ? step.marks(j) : indicator(j) >= step.threshold) on.push_back(j);
  }
  return on;
}

/// Each is wide enough to be seen.
Brackets switched_stretches(const Case& job) {
  const Grid& grid = job.problem->grid;
  const double half_width = std::max(grid.dx / 2, (grid.x_max - grid.x_min) / 600);
  Brackets stretches;
  for (const int j : switched_points(job)) {
    const double x = grid.x(j) + (job.kernel.layout.options.pointwise ? 0 : grid.dx / 2);
    if (stretches.empty() || x - 1.5 * half_width > stretches.back().to)
      stretches.push_back({x - half_width, x});
    stretches.back().to = x + half_width;
  }
  return stretches;
}

std::vector<int> points_between(int first, int end) {
  std::vector<int> points(end - first);
  std::iota(points.begin(), points.end(), first);
  return points;
}

Numbers values_at_points(const double* values, const std::vector<int>& points) {
  Numbers list;
  list.reserve(points.size());
  for (const int j : points) list.push_back(values[j]);
  return list;
}

Json pick(const double* values, const std::vector<int>& points) {
  Json list = Json::array();
  for (const int j : points) list.push_back(to_six_digits(values[j]));
  return list;
}

/// Around the first case's shock, or else its steepest face, and wide enough for each case's own.
std::vector<int> points_near_shock(const std::vector<const Case*>& cases) {
  const Case& job = *cases.front();
  const Problem& problem = *job.problem;
  const Profile u{field_of(job, 0), problem.extent.points, false};
  int middle =
      std::ranges::max(points_between(0, u.faces()), {}, [&](int face) { return std::abs(u.rise(face)); });
  if (const double location = job.outcome.figures.shock_location; !std::isnan(location))
    middle = static_cast<int>((location - problem.x[0]) / problem.grid.dx);
  double reach = 8;
  for (const Case* other : cases) reach = std::max(reach, other->outcome.figures.shock_width);
  const int cells = static_cast<int>(std::min(reach, 100.0));
  return points_between(std::max(middle - cells, 0), std::min(middle + 2 + cells, u.points));
}

/// An exact solution is sampled between the points too, so that its jumps stand upright.
Json make_view(const std::vector<const Case*>& cases, const std::vector<int>& points,
               std::size_t exact_points) {
  const Case& job = *cases.front();
  const Problem& problem = *job.problem;
  const bool can_sample = !job.has_fine_run && !job.ignores_exact && problem.exact.sample;
  const Numbers x = values_at_points(problem.x.data(), points);
  Numbers exact_x = can_sample ? Numbers(exact_points) : x;
  Numbers exact = can_sample ? Numbers(exact_points * problem.variables.size()) : exact_values(job);
  if (can_sample) {
    for (std::size_t i = 0; i < exact_points; ++i)
      exact_x[i] =
          std::lerp(x.front(), x.back(), static_cast<double>(i) / static_cast<double>(exact_points - 1));
    problem.exact.sample(job.outcome.figures.t_final, exact_x, exact.data());
  }
  Json view{{"x", pack(x)}, {"exact_x", pack(exact_x)}};
  for (std::size_t k = 0; k < problem.variables.size(); ++k) {
    Json& variable = view["variables"][problem.variables[k]];
    for (const Case* other : cases)
      variable["cases"].push_back(pack(values_at_points(field_of(*other, k), points)));
    if (exact.empty()) continue;
    const double* wanted = &exact[k * exact.size() / problem.variables.size()];
    variable["exact"] =
        pack(can_sample ? Numbers(wanted, wanted + exact_points) : values_at_points(wanted, points));
  }
  return view;
}

}  // namespace

Json make_profile(const Case& job) {
  Json profile;
  const Problem& problem = *job.problem;
  const std::vector<int> all = points_between(0, problem.extent.points);
  const std::vector<int> shown = thinned(all, most_points);
  const std::vector<int> switched = thinned(switched_points(job), most_points);
  const Numbers exact = exact_values(job);
  profile["t"] = job.outcome.figures.t_final;
  profile["x"] = pick(problem.x.data(), shown);
  profile["switched_x"] = pick(problem.x.data(), switched);
  const auto add = [&](std::size_t k, const double* wanted) -> Json& {
    return profile["variables"].emplace_back(
        Json{{"name", problem.fields[k]},
             {"values", pick(field_of(job, k), shown)},
             {"switched", pick(field_of(job, k), switched)},
             {"exact", wanted == nullptr ? Json() : pick(wanted, shown)}});
  };
  const bool has_exact = !exact.empty();
  std::size_t count = problem.fields.size();
  if (problem.physics && !problem.physics->bed.empty()) {
    // The last two fields are the bed and the level, which make the first picture together.
    count -= 2;
    Numbers level(all.size());
    if (has_exact)
      std::transform(field_of(job, count), field_of(job, count + 1), exact.begin(), level.begin(),
                     std::plus());
    add(count + 1, has_exact ? level.data() : nullptr)["bed"] = pick(field_of(job, count), shown);
  }
  for (std::size_t k = 0; k < count; ++k)
    add(k, has_exact && k < problem.variables.size() ? &exact[k * all.size()] : nullptr);
  return profile;
}

Json make_overlay(const std::vector<const Case*>& cases) {
  constexpr std::size_t most_in_whole = 400;
  const std::vector<int> all = points_between(0, cases.front()->problem->extent.points);
  return {{"t", cases.front()->outcome.figures.t_final},
          {"whole", make_view(cases, thinned(all, most_in_whole), 2 * most_in_whole)},
          {"zoom", make_view(cases, points_near_shock(cases), most_in_whole)}};
}

/// Each time is the end of a run of its own that leaves out its last step, so that the switch is drawn
/// from states that the run had.
Json make_history(Rerun& rerun, const Case& job) {
  constexpr double most_times = 80;
  constexpr double fewest_times = 16;
  constexpr double most_updates = 3e8;
  constexpr std::size_t most_columns = 300;
  constexpr std::size_t most_stretches = 60;
  const Problem& problem = *job.problem;
  const Figures& figures = job.outcome.figures;
  const auto steps = static_cast<double>(figures.steps);
  const double affordable = 2 * most_updates /
                            (steps * problem.extent.points * job.kernel.layout.options.stages *
                             static_cast<double>(problem.variables.size()));
  if (steps < 2 || affordable < fewest_times) return nullptr;
  const auto count = static_cast<int>(std::min({most_times, affordable, 2 * steps}));
  std::vector<Case> runs(count + 1, job);
  for (int i = 0; i <= count; ++i) {
    runs[i].has_fine_run = false;
    runs[i].outcome = {};
    runs[i].settings.t_end = figures.t_final * i / count;
    runs[i].settings.skip_last_step = i < count;
  }
  if (!rerun.solve(runs)) return nullptr;
  const std::size_t variable = job.counts_switch ? job.kernel.layout.options.sensor : 0;
  const std::vector<int> shown = thinned(points_between(0, problem.extent.points), most_columns);
  Numbers times;
  Numbers values;
  Numbers switched_x;  // With the next: line segments, with gaps between them.
  Numbers switched_t;
  for (const Case& run : runs) {
    const double t = run.outcome.figures.t_final;
    if (run.outcome.fields.empty() || (!times.empty() && t <= times.back())) continue;
    times.push_back(t);
    std::ranges::copy(values_at_points(field_of(run, variable), shown), std::back_inserter(values));
    for (const auto& [from, to] : thinned(switched_stretches(run), most_stretches)) {
      switched_x.insert(switched_x.end(), {from, to, missing});
      switched_t.insert(switched_t.end(), 3, t);
    }
  }
  return {{"variable", problem.fields[variable]},
          {"x", pack(values_at_points(problem.x.data(), shown))},
          {"t", pack(times)},
          {"values", pack(values)},
          {"switched_x", pack(switched_x)},
          {"switched_t", pack(switched_t)}};
}

}  // namespace shocksweep
