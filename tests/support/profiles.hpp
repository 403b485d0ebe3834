// Reads the saved fields of a table.
#pragma once

#include <algorithm>

#include "support/solve.hpp"

namespace shocksweep::test {

/// By linear interpolation, at an x between the points.
inline double field_at(const Table& table, const std::string& name, double x, std::size_t row = 0) {
  const std::vector<double>& points = table.array("x", row);
  const std::vector<double>& values = table.array("fields." + name, row);
  const auto right = static_cast<std::size_t>(std::ranges::upper_bound(points, x) - points.begin());
  return std::lerp(values.at(right - 1), values.at(right),
                   (x - points[right - 1]) / (points[right] - points[right - 1]));
}

struct Distance {
  double mean = 0;
  double largest = 0;
};

template <class Function>
Distance distance_from(const Function& wanted, const Table& table, const std::string& name,
                       std::size_t row = 0) {
  const std::vector<double>& points = table.array("x", row);
  Distance distance;
  for (std::size_t j = 0; j < points.size(); ++j) {
    const double error = std::abs(table.array("fields." + name, row)[j] - wanted(points[j]));
    distance.mean += error / static_cast<double>(points.size());
    distance.largest = std::max(error, distance.largest);
  }
  return distance;
}

inline double mean_size(const Table& table, const std::string& name, std::size_t row = 0) {
  return distance_from([](double /*x*/) { return 0.0; }, table, name, row).mean;
}

inline double largest_size(const Table& table, const std::string& name, std::size_t row = 0) {
  return distance_from([](double /*x*/) { return 0.0; }, table, name, row).largest;
}

/// A config of configs/gallery, with its fields.
inline Table solve_from_gallery(const std::string& name, Sets sets = {}) {
  Config config = Config::from_file(source_path("configs/gallery/" + name + ".json"));
  sets.emplace_back("save_fields=true");
  config.sets = std::move(sets);
  return solve(config);
}

}  // namespace shocksweep::test
