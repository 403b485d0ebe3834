// Refuses work that cannot fit, before it starts.
#pragma once

#include <filesystem>
#include <string_view>

namespace shocksweep {

/// The least of the machine's memory, the process's limit and its job's or container's.
double usable_memory();

/// Both throw InputError with the need, what there is, and `advice`.
void require_memory(double bytes, std::string_view purpose, std::string_view advice);
void require_disk(double bytes, const std::filesystem::path& file, std::string_view advice);

/// The program or library that holds this code.
std::filesystem::path program_file();
/// Its path, size and date.
std::string program_identity();

/// The folder of the Python package, which sets it when it is imported; empty in any other program.
std::filesystem::path& package_folder();

/// Empty if it is not set.
std::string environment_variable(const char* name);

}  // namespace shocksweep
