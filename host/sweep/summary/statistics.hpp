// Running statistics of one figure, in bounded memory.
#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>
#include <vector>

namespace shocksweep {

/// Quantiles by repeated halving of sorted buffers (Manku, Rajagopalan and Lindsay 1998).
/// Exact up to `capacity` values; after that, a rank is off by at most count x levels / capacity.
struct QuantileSketch {
  static constexpr std::size_t capacity = 1024;

  /// A value on level i stands for 2^i values. All levels but the first are sorted.
  std::vector<std::vector<double>> levels;
  std::uint64_t parity = 0;  ///< Bit i: whether level i keeps its odd values next.

  void add(double value);
  /// Quickest if it is sorted. It must have only a first level.
  void add(const QuantileSketch& later);
  void sort();
  /// Interpolated between ranks, as NumPy's default is. The sketch must not be empty.
  [[nodiscard]] std::vector<double> quantiles(const std::vector<double>& fractions) const;

 private:
  void make_room();
};

struct Moments {
  std::int64_t count = 0;
  double mean = 0;
  double squares = 0;  ///< M2, the sum of (x - mean)^2, updated as in Welford 1962.

  void add(double value);
  void add(const Moments& later);
  /// The standard deviation, over n.
  [[nodiscard]] double deviation() const;
};

struct Statistics {
  Moments moments;
  double min = 0;
  double max = 0;
  std::int64_t min_case = 0;
  std::int64_t max_case = 0;
  QuantileSketch sketch;

  void add(double value, std::int64_t index);
  void add(const Statistics& later);
  /// Null if there were no values.
  [[nodiscard]] nlohmann::ordered_json report() const;
};

void to_json(nlohmann::ordered_json& json, const Moments& moments);
void from_json(const nlohmann::ordered_json& json, Moments& moments);
void to_json(nlohmann::ordered_json& json, const Statistics& s);
void from_json(const nlohmann::ordered_json& json, Statistics& s);

}  // namespace shocksweep
