// Functions of x given as numbers: a text file, or arrays in memory.
#pragma once

#include <map>

#include "model/problem/problem.hpp"

namespace shocksweep {

struct Tabulated {
  std::string source;  ///< For messages.
  Numbers x;           ///< Not falling; empty if the rows are the grid's points.
  Names names;
  std::vector<Numbers> columns;
  bool conserved = false;  ///< The columns hold the conserved variables in place of those named.
  Names notes = {};        ///< On how the file was read.
  std::string gap = {};    ///< "file:line" of a blank row that may stand for a point.
  // Where the file names the variables, formulas decide which are used. These hold refusals, by name.
  std::map<std::string, std::string> fault_if_used = {};
  std::map<std::string, std::string> fault_if_unused = {};

  [[nodiscard]] std::size_t rows() const { return columns.front().size(); }
};

/// Whether the rows are the grid's points, but for the digits that printing x has dropped.
bool lies_on_grid(const Tabulated& data, const Problem& problem);

/// The named columns, interpolated linearly. Throws InputError if the data do not fit the problem's grid.
Sampler column_sampler(const std::shared_ptr<const Tabulated>& data, const Names& names,
                       const Problem& problem);
/// The same for initial data, as primitive variables.
Sampler tabulated_sampler(const std::shared_ptr<const Tabulated>& data, const Problem& problem);

/// Throws InputError if the data have a `gap`.
void refuse_gap(const Tabulated& data);
/// Makes the `notes` of the data notices of the problem.
void pass_on_notes(const Tabulated& data, Problem& problem);

/// Warns under that topic if the data seem meant for another domain.
void check_domain(const Tabulated& data, const std::string& topic, Problem& problem);

/// The steps in the data: within a cell and a half, and four times the differences beside them.
Brackets tabulated_jumps(const Tabulated& data, const Problem& problem);

}  // namespace shocksweep
