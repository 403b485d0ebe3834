// Compiles the kernels that a wheel carries: each built-in equation with each scheme's defaults, if the
// program does not hold them already.
//
// Usage: ship_kernels FOLDER [EQUATION]. If an equation is named, the others get only plain loops.
#include <iostream>

#include "base/util/interruption.hpp"
#include "engine/cpu/simd_target.hpp"
#include "engine/reference/reference_backend.hpp"
#include "input/config/json.hpp"
#include "model/stencil/stencil.hpp"
#include "setup/keys/run_keys.hpp"
#include "study/run/run_study.hpp"
#include "sweep/scheduler/scheduler.hpp"

namespace shocksweep {
namespace {

bool is_stencil_only(const std::string& scheme, const Catalog& catalog) {
  const auto has_name = [&](const auto& entry) { return entry.description.name == scheme; };
  return scheme == "stencil" ||
         (named_stencils().contains(scheme) && std::ranges::none_of(catalog.schemes(), has_name));
}

Config default_config(const EquationDescription& equation, const std::string& scheme) {
  Json config{{"equation", equation.name}, {"scheme", scheme}, {"t_end", 0.1}, {"cells", 50}};
  for (const std::string& variable : equation.variables) config["initial"][variable] = 0.5;
  if (equation.variables.empty()) config.update({{"matrix", {{1}}}, {"initial", {{"u", 0.5}}}});
  return {to_text(config)};
}

std::vector<HostModule> modules_to_ship(const std::string& only_vectorised) {
  const Catalog catalog;
  const KeyTable keys = run_keys(catalog);
  std::set<std::string> names;
  std::vector<HostModule> distinct;
  for (const auto& equation : catalog.equations()) {
    const EquationDescription& description = equation->description;
    for (const std::string& scheme : keys.at("scheme").choices) {
      if (is_stencil_only(scheme, catalog)) continue;
      const RunStudy study(default_config(description, scheme));
      for (const KernelKey& kernel : study.kernels()) {
        if (kernel.is_in_registries()) continue;
        std::vector<HostModule> kinds;
        if (only_vectorised.empty() || only_vectorised == description.name)
          kinds = lane_modules_of_all_targets(kernel);
        kinds.push_back(reference_module(kernel));
        for (const HostModule& module : kinds) {
          if (names.insert(module.shipped_name()).second) distinct.push_back(module);
        }
      }
    }
  }
  return distinct;
}

void ship_kernels(const Path& folder, const std::string& only_vectorised) {
  const std::vector<HostModule> modules = modules_to_ship(only_vectorised);
  std::cout << "compiling " << modules.size() << " kernels\n" << std::flush;
  std::filesystem::remove_all(folder);
  std::filesystem::create_directories(folder);
  std::atomic<std::size_t> next = 0;
  const std::function<void()> compile_next = [&] {
    for (std::size_t i = next++; i < modules.size(); i = next++)
      File(folder / modules[i].shipped_name()).write_at(0, modules[i].compile().bytes);
  };
  run_side_by_side(std::vector(thread_count(0), compile_next));
}

}  // namespace
}  // namespace shocksweep

int main(int count, char** words) {
  try {
    if (count < 2) throw std::runtime_error("usage: ship_kernels FOLDER [EQUATION]");
    shocksweep::ship_kernels(words[1], count > 2 ? words[2] : "");
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
  }
}
