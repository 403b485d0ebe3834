// Runs configs through the public interface, for tests.
#pragma once

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>

#include "shocksweep/shocksweep.hpp"

namespace shocksweep::test {

using Sets = std::vector<std::string>;

struct Table {
  Results results;
  std::vector<std::string> warnings;
  std::vector<std::string> notes = {};
  std::string origin = {};  ///< The back end and the config, if that was given as text.

  [[nodiscard]] std::size_t size() const { return results.columns[0].values.size(); }
  [[nodiscard]] double operator()(const std::string& column, std::size_t row = 0) const {
    return results[column].at(row);
  }
  [[nodiscard]] std::string label(const std::string& column, std::size_t row = 0) const;
  [[nodiscard]] std::string status(std::size_t row = 0) const { return label("status", row); }
  /// "x", or a name such as "fields.u".
  [[nodiscard]] const std::vector<double>& array(const std::string& name, std::size_t row = 0) const;
  /// The swept keys of a row, for messages.
  [[nodiscard]] std::string describe(std::size_t row) const;
};

/// Named by the variable SHOCKSWEEP_TEST_BACKEND; "cpu" by default.
std::string backend_under_test();

/// Whether SHOCKSWEEP_TEST_ALL asks for every kernel, where CI takes a sample of those that it must compile.
bool tests_every_kernel();

/// Fails the test if `cpu` falls back on the plain loops of `reference`.
Table solve(const std::string& config, const Sets& sets = {},
            const std::string& backend = backend_under_test(), int threads = 0);
Table solve(const Config& config, const std::string& backend = backend_under_test(), int threads = 0);

/// What the back end under test must agree with. Skips the rest of the test if that is `reference` itself.
Table solve_on_reference(const std::string& config, const Sets& sets = {}, int threads = 0);
void skip_if_testing_reference();

Table analyse(const std::string& config, const Sets& sets = {});

/// A config of tests/data/faults, by its name.
Config fault_config(const std::string& name, const Sets& sets = {});

/// The message with which a config is refused; empty if it is not.
std::string refusal(const std::string& config, const Sets& sets = {});
std::string stability_refusal(const std::string& config);

/// The same bits in all arrays, and the same figures to 1e-12. Fails if both have the same origin.
void expect_same(const Table& actual, const Table& expected);

/// log2 of the ratio of a figure in two successive rows, whose grids differ by a factor of 2.
double observed_order(const Table& table, std::size_t coarse_row, const std::string& figure = "error_l1");

/// A file of the source tree, by its path from the top.
std::filesystem::path source_path(const std::string& path);
std::string source_file(const std::string& path);

}  // namespace shocksweep::test
