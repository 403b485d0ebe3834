#include "kernels/host_compiler.hpp"

#include <dlfcn.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#include "kernels/sources.hpp"
#include "util/fail.hpp"
#include "util/hash.hpp"
#include "util/process.hpp"
#include "util/resources.hpp"
#include "util/text_file.hpp"

namespace shocksweep {
namespace {

Names command_for(const Path& compiler, const HostModule& module) {
  // All back ends give the same bits only if the compiler fuses no operation of its own accord.
  Names command = split(
      "-std=c++20 -DNDEBUG -DSHOCKSWEEP_ON_DEMAND -ffp-contract=off -fno-math-errno -fPIC -shared "
      "-fvisibility=hidden "
      "-Werror=return-type -Wno-psabi -pipe",
      ' ');
  command.insert(command.begin(), compiler.string());
  std::error_code ignored;
  const bool is_clang =
      std::filesystem::canonical(compiler, ignored).filename().string().find("clang") != std::string::npos;
  for (const std::string& flag : module.flags) {
    const bool tunes_gcc = flag.starts_with("--param") || flag.starts_with("-Wa,");
    if (!is_clang || !tunes_gcc) command.push_back(flag);
  }
  return command;
}

/// The compiler is known by its file, as asking it for its version would take longer than a small run.
std::string module_key(const Path& compiler, const HostModule& module) {
  struct stat file{};
  stat(compiler.c_str(), &file);
  utsname system{};
  uname(&system);
  std::string key = fmt::format("{} {} {} {}\n{}\n", system.machine, file.st_size, file.st_mtim.tv_sec,
                                embedded_headers_digest(), join(command_for(compiler, module), " "));
  for (const char* name : {"CPATH", "CPLUS_INCLUDE_PATH", "COMPILER_PATH", "GCC_EXEC_PREFIX"})
    key += environment_variable(name) + "\n";
  return key + module.source;
}

/// From the first error on, without the scratch folder's name.
std::string compiler_complaint(const std::string& output, const Path& scratch) {
  constexpr std::size_t most_lines = 20;
  Names lines;
  for (std::string line : split(output, '\n')) {
    if (lines.empty() && line.find("error") == std::string::npos) continue;
    const std::string prefix = scratch.string() + "/";
    for (std::size_t at = line.find(prefix); at != std::string::npos; at = line.find(prefix))
      line.erase(at, prefix.size());
    if (lines.size() < most_lines) lines.push_back(line.substr(0, 300));
  }
  return trim(lines.empty() ? output.substr(0, 1000) : join(lines, "\n"));
}

std::string compile_module(const Path& compiler, const HostModule& module, const Path& scratch) {
  for (const auto& [name, text] : embedded_headers()) {
    std::filesystem::create_directories((scratch / name).parent_path());
    File(scratch / name).write_at(0, text);
  }
  const Path source = scratch / "module.cpp";
  const Path library = scratch / "module.so";
  File(source).write_at(0, module.source);
  Names command = command_for(compiler, module);
  command.insert(command.end(), {"-I", scratch.string(), source.string(), "-o", library.string()});
  const ProcessResult result = run_process(command, {"TMPDIR=" + scratch.string(), "LC_ALL=C"});
  if (!result.succeeded || !std::filesystem::exists(library)) {
    reject(
        "{} could not compile {}; it must know C++20, as g++ 12 does, and SHOCKSWEEP_CXX can name "
        "another\n{}",
        compiler.string(), module.title, compiler_complaint(result.output, scratch));
  }
  return read_bytes(library, std::numeric_limits<std::size_t>::max());
}

}  // namespace

Path find_host_compiler() {
  if (const std::string chosen = environment_variable("SHOCKSWEEP_CXX"); !chosen.empty())
    return find_program(chosen);
  for (const char* name : {"g++", "clang++", "c++"}) {
    if (Path found = find_program(name); !found.empty()) return found;
  }
  return {};
}

std::string module_entry_point(std::string_view object) {
  return fmt::format(R"(
extern "C" __attribute__((visibility("default"))) const void* shocksweep_module() {{
  using namespace shocksweep;
  return &{};
}}
)",
                     object);
}

std::string HostModule::shipped_name() const {
  return fmt::format("{:016x}.kernel", hash_text(embedded_headers_digest() + join(flags) + source));
}

Path HostModule::shipped_file() const {
  if (package_folder().empty() || !uses_prebuilt_kernels()) return {};
  const Path file = package_folder() / "kernels" / shipped_name();
  std::error_code ignored;
  return std::filesystem::exists(file, ignored) ? file : Path();
}

std::string HostModule::key_if_uncompiled() const {
  if (!shipped_file().empty()) return "";
  const Path compiler = find_host_compiler();
  if (compiler.empty()) return "";
  const std::string key = module_key(compiler, *this);
  return kernel_cache().find(key) ? "" : key;
}

CacheEntry HostModule::compile() const {
  const Path compiler = find_host_compiler();
  if (compiler.empty()) {
    const std::string chosen = environment_variable("SHOCKSWEEP_CXX");
    reject(
        "{} needs a C++ compiler, and {}; install g++ 12 or later (on Debian or Ubuntu: sudo apt install "
        "g++), or name one in SHOCKSWEEP_CXX",
        title, chosen.empty() ? "there is none on the PATH" : quote(chosen) + " is no program");
  }
  return kernel_cache().get(module_key(compiler, *this),
                            [&](const Path& scratch) { return compile_module(compiler, *this, scratch); });
}

const void* HostModule::load() const {
  Path path = shipped_file();
  if (path.empty()) path = compile().path;
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* entry_point = library == nullptr ? nullptr : dlsym(library, "shocksweep_module");
  if (entry_point == nullptr)
    reject("cannot load {}: {}; if that folder may not hold programs, set SHOCKSWEEP_CACHE to one that may",
           title, dlerror());
  return reinterpret_cast<const void* (*)()>(entry_point)();
}

}  // namespace shocksweep
