// The one reader of tables of x: initial data, beds, coefficients and references. docs/files.md has the
// forms.
#pragma once

#include <optional>
#include "model/problem/problem.hpp"
#include "setup/files/tabulated.hpp"

namespace shocksweep {

struct ProfileColumns {
  /// What is wanted, and the name or number of its column.
  std::vector<std::pair<std::string, std::string>> chosen = {};
  /// The names of the conserved variables, if those are not the primitive ones.
  Names conserved = {};
  std::string group = "initial";  ///< Of the keys that name the file and its columns.
  bool may_lack_some = false;     ///< Of the variables, if it has one of them.

  auto operator<=>(const ProfileColumns&) const = default;
};

/// `variables` are the columns wanted; if it is empty, those chosen are, or else all of numbers but `x`.
/// Throws InputError.
Tabulated parse_profile(const std::string& text, const std::string& file, const Names& variables,
                        const ProfileColumns& columns = {});

/// The grid in the heading of a Clawpack frame such as fort.q0002; absent if the text is none.
/// Throws InputError unless it is one patch in one dimension.
std::optional<Grid> clawpack_grid(std::string_view text, const std::string& file);

}  // namespace shocksweep
