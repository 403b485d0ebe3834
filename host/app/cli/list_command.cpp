#include "app/cli/list_command.hpp"

#include <fmt/core.h>

#include "cuda/cuda_backend.hpp"
#include "engine/jit/host_compiler.hpp"
#include "input/config/key_documents.hpp"
#include "setup/keys/presets.hpp"
#include "setup/keys/run_keys.hpp"
#include "study/run/backends.hpp"

namespace shocksweep {
namespace {

std::string line(const std::string& name, const std::string& text) {
  return fmt::format("  {:<20} {}\n", name, text);
}

std::string keys_text(const KeyTable& table) {
  std::string text;
  for (const Key& key : table.keys()) {
    text += line(key.name, key.help);
    text +=
        line("", key.describe_values() + (key.default_value.empty() ? "" : "; default " + key.default_value));
  }
  return text;
}

std::string equation_text(const EquationDescription& equation) {
  std::string text = equation.summary;
  if (!equation.variables.empty()) text += "; variables " + join(equation.variables);
  for (const Parameter& parameter : equation.parameters) {
    text += fmt::format("; parameter {} = {}", parameter.name, parameter.default_value);
  }
  return line(equation.name, text);
}

std::string gpus_text() {
  const VisibleGpus visible = find_gpus();
  std::string obstacle = visible.obstacle;
  Names usable;
  for (const Gpu& gpu : visible.gpus) {
    obstacle = obstacle_to_kernels(gpu, {});
    if (obstacle.empty()) usable.push_back(gpu.name);
    obstacle.insert(0, gpu.title() + ": ");
  }
  return usable.empty() ? "not available: " + obstacle : join(usable);
}

}  // namespace

std::string list_text(const Catalog& catalog) {
  std::string text = "Problems\n";
  for (const Preset& preset : presets()) text += line(preset.name, preset.summary);
  text += "\nEquations\n";
  for (const auto& equation : catalog.equations()) text += equation_text(equation->description);
  const KeyTable keys = run_keys(catalog);
  text += "\nSchemes\n  " + join(keys.at("scheme").choices) + "\n";
  text += "\nKeys of `run`\n" + keys_text(keys);
  text += "\nKeys of `stability`\n" + keys_text(stability_keys());
  text += "\nBack ends\n";
  text += line("cuda", gpus_text());
  for (const std::string name : {"cpu", "reference"}) text += line(name, choose_backends({name}).device);
  const Path compiler = find_host_compiler();
  const DiskCache cache = kernel_cache();
  text += "\nKernels on demand\n" + line("compiler", compiler.empty()
                                                         ? "none; install g++ to run equations of your own"
                                                         : compiler.string());
  return text +
         line("cache", cache.obstacle().empty() ? cache.folder().string() : "none, as " + cache.obstacle());
}

std::string list_schema(const std::string& command, const Catalog& catalog) {
  return schema_text(command == "run" ? run_keys(catalog) : stability_keys(),
                     "A config of shocksweep " + command);
}

std::string list_markdown(const Catalog& catalog) {
  return fmt::format(
      "# Keys\n\nMade by `shocksweep list --markdown`. A dot joins nested keys, and `*` stands for any "
      "name.\n"
      "[config.md](config.md) explains axes and expressions.\n\n## `run`\n\n{}\n## `stability`\n\n{}",
      markdown_table(run_keys(catalog)), markdown_table(stability_keys()));
}

}  // namespace shocksweep
