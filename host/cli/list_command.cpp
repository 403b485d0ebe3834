#include "cli/list_command.hpp"

#include <fmt/core.h>

#include "config/key_documents.hpp"
#include "cuda/cuda_backend.hpp"
#include "run/backends.hpp"
#include "run/presets.hpp"
#include "run/run_keys.hpp"
#include "stability/stability_keys.hpp"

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

}  // namespace

std::string list_text() {
  std::string text = "Problems\n";
  for (const Preset& preset : presets()) text += line(preset.name, preset.summary);
  text += "\nEquations\n";
  for (const auto& equation : built_in_entries().equations) text += equation_text(equation->description);
  text += "\nSchemes\n  " + join(run_keys().at("scheme").choices) + "\n";
  text += "\nKeys of `run`\n" + keys_text(run_keys());
  text += "\nKeys of `stability`\n" + keys_text(stability_keys());
  text += "\nBack ends\n";
  for (const std::string name : {"cuda", "cpu", "reference"}) {
    try {
      text += line(name, choose_backends({name}).device);
    } catch (const InputError&) {
      text += line(name, "not available: " + find_gpus().obstacle);
    }
  }
  return text;
}

std::string list_schema(const std::string& command) {
  return schema_text(command == "run" ? run_keys() : stability_keys(), "A config of shocksweep " + command);
}

std::string list_markdown() {
  return fmt::format(
      "# Keys\n\nMade by `shocksweep list --markdown`. A dot joins nested keys, and `*` stands for any "
      "name.\n"
      "[config.md](config.md) explains axes and expressions.\n\n## `run`\n\n{}\n## `stability`\n\n{}",
      markdown_table(run_keys()), markdown_table(stability_keys()));
}

}  // namespace shocksweep
