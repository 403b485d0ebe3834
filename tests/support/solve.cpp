#include "support/solve.hpp"

#include <algorithm>
#include <bit>

#include "base/util/text.hpp"
#include "base/util/text_file.hpp"

namespace shocksweep::test {
namespace {

const Column& column_of(const Results& results, const std::string& name) {
  const auto found = std::ranges::find(results.columns, name, &Column::name);
  return results.columns.at(found - results.columns.begin());
}

template <class Action>
std::string message_of(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

bool same_bits(double a, double b) {
  return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

void expect_same_row(const Table& actual, const Table& expected, std::size_t row) {
  for (const Column& column : expected.results.columns) {
    const double want = column.values[row];
    const double have = actual(column.name, row);
    // The defect is what is left of sums of order 1.
    const double scale = std::max(
        std::abs(want), column.name == "mass_defect" ? expected("dx", row) * expected("cells", row) : 0);
    if (std::isnan(want) ? std::isnan(have) : std::abs(have - want) <= 1e-12 * scale) continue;
    FAIL() << fmt::format("{} is {}, not {}, with {}", column.name, have, want, expected.describe(row));
  }
  if (expected.results.arrays.empty()) return;
  const auto& arrays = expected.results.arrays.at(row);
  ASSERT_EQ(actual.results.arrays.at(row).size(), arrays.size()) << expected.describe(row);
  for (std::size_t i = 0; i < arrays.size(); ++i) {
    ASSERT_TRUE(std::ranges::equal(actual.results.arrays[row][i].values, arrays[i].values, same_bits))
        << arrays[i].group << "." << arrays[i].name << " differs with " << expected.describe(row);
  }
}

}  // namespace

std::string Table::label(const std::string& column, std::size_t row) const {
  const double code = (*this)(column, row);
  return std::isnan(code) ? "" : column_of(results, column).labels.at(static_cast<std::size_t>(code));
}

const std::vector<double>& Table::array(const std::string& name, std::size_t row) const {
  for (const CaseArray& one : results.arrays.at(row)) {
    if ((one.group.empty() ? one.name : one.group + "." + one.name) == name) return one.values;
  }
  throw std::out_of_range("no array " + name + " with " + describe(row));
}

std::string Table::describe(std::size_t row) const {
  std::string text;
  for (const Column& column : results.columns) {
    if (column.role == Column::Role::figure || std::isnan(column.values[row])) continue;
    text += column.kind == Column::Kind::label ? fmt::format("{}={} ", column.name, label(column.name, row))
                                               : fmt::format("{}={} ", column.name, column.values[row]);
  }
  return text;
}

std::string backend_under_test() {
  const char* name = std::getenv("SHOCKSWEEP_TEST_BACKEND");
  return name == nullptr ? "cpu" : name;
}

bool tests_every_kernel() { return std::getenv("SHOCKSWEEP_TEST_ALL") != nullptr; }

Table solve(const Config& config, const std::string& backend, int threads) {
  Table table;
  Options options{.backend = backend, .threads = threads};
  options.warn = [&](const std::string& text) {
    EXPECT_EQ(text.find("plain loops take the place"), std::string::npos) << text;
    table.warnings.push_back(text);
  };
  options.notify = [&](const Notice& notice) {
    if (!notice.is_warning() && notice.kind != Notice::Kind::compilation) table.notes.push_back(notice.text);
  };
  table.results = run(config, options);
  return table;
}

Table solve(const std::string& config, const Sets& sets, const std::string& backend, int threads) {
  Table table = solve(Config{.text = config, .sets = sets}, backend, threads);
  table.origin = fmt::format("{}: {} {}", backend, config, join(sets));
  return table;
}

void skip_if_testing_reference() {
  if (backend_under_test() != "reference") return;
  static constexpr const char* reason = "it would compare `reference` with itself";
  [] { GTEST_SKIP() << reason; }();
  // The one exception that ends a test without failing it.
  throw testing::AssertionException({testing::TestPartResult::kSkip, __FILE__, __LINE__, reason});
}

Table solve_on_reference(const std::string& config, const Sets& sets, int threads) {
  skip_if_testing_reference();
  return solve(config, sets, "reference", threads);
}

Table analyse(const std::string& config, const Sets& sets) {
  return {stability({.text = config, .sets = sets}), {}};
}

Config fault_config(const std::string& name, const Sets& sets) {
  Config config = Config::from_file(std::filesystem::path(SHOCKSWEEP_SOURCE_DIR) / "tests/data/faults" /
                                    (name + ".json"));
  config.sets = sets;
  return config;
}

std::string refusal(const std::string& config, const Sets& sets) {
  return message_of([&] { solve(config, sets, "cpu"); });
}

std::string stability_refusal(const std::string& config) {
  return message_of([&] { analyse(config); });
}

void expect_same(const Table& actual, const Table& expected) {
  ASSERT_TRUE(actual.origin.empty() || actual.origin != expected.origin)
      << "a back end is compared with itself; see solve_on_reference\n"
      << actual.origin;
  ASSERT_EQ(actual.size(), expected.size());
  for (std::size_t row = 0; row < expected.size(); ++row)
    ASSERT_NO_FATAL_FAILURE(expect_same_row(actual, expected, row));
}

double observed_order(const Table& table, std::size_t coarse_row, const std::string& figure) {
  return std::log2(table(figure, coarse_row) / table(figure, coarse_row + 1));
}

std::filesystem::path source_path(const std::string& path) {
  return std::filesystem::path(SHOCKSWEEP_SOURCE_DIR) / path;
}

std::string source_file(const std::string& path) { return read_text(source_path(path), 1 << 24); }

}  // namespace shocksweep::test
