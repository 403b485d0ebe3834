// `shocksweep check`.
#pragma once

#include "base/util/file.hpp"
#include "cuda/devices.hpp"
#include "input/config/json.hpp"

namespace shocksweep {

/// Prints what it finds as it goes, and keeps `output` up to date, so that a crash leaves a file too.
/// False if anything is wrong. An earlier check's file is replaced, and any other only with `force`.
/// The caller names the `mpi` library, so that the public library, which holds this too, need not link it.
bool check_install(const Path& output, bool force, const std::string& mpi);

/// A line of text for each subject.
Json find_machine(const VisibleGpus& visible, const std::string& mpi);

}  // namespace shocksweep
