// Which columns of a `cases` file set keys.
#pragma once

#include "input/config/csv.hpp"
#include "input/config/key.hpp"

namespace shocksweep {

struct CaseColumns {
  std::vector<std::size_t> keys;
  Names ignored;  ///< As messages name them.
};

/// `in_use` are the keys that the config sets. Throws InputError for a heading that looks like a typo.
CaseColumns sort_case_columns(const CsvTable& csv, const KeyTable& table, const Names& in_use);

}  // namespace shocksweep
