#include "engine/jit/sources.hpp"

#include <fmt/core.h>

#include "base/util/hash.hpp"
#include "base/util/resources.hpp"
#include "engine/jit/host_compiler.hpp"
#include "model/scheme/formula.hpp"

namespace shocksweep {

const std::string& embedded_headers_digest() {
  static const std::string digest = [] {
    std::uint64_t hash = 0;
    for (const auto& [name, text] : embedded_headers())
      hash = split_mix(hash_text(name, hash), hash_words(text));
    return fmt::format("{:016x}", hash);
  }();
  return digest;
}

std::string kernel_includes(std::string_view header) {
  return fmt::format(R"(#include "shocksweep/equations/on_demand.hpp"
#include "shocksweep/equations/registry.hpp"
#include "shocksweep/schemes/parts.hpp"
#include "shocksweep/schemes/registry.hpp"
#include "{}"
)",
                     header);
}

std::string kernel_source(const KernelKey& kernel, std::string_view real_type) {
  const TypeSource& equation = kernel.equation->source;
  const TypeSource& scheme = kernel.scheme->source;
  const BalanceTypes& balance = kernel.scheme->balance;
  const bool has_physics = kernel.scheme->physics != nullptr;
  std::string text = fmt::format(
      R"({}
{}
{}
{}
namespace shocksweep::chosen {{
using Lane = {};
template <class Real> using EquationOf = {};
using Real = {};
using Equation = {};
using DoubleEquation = EquationOf<double>;
using Scheme = {};
}}
)",
      has_physics ? "#include \"shocksweep/physics/march.hpp\"\n" + balance.definitions : "",
      equation.definitions, scheme.definitions == equation.definitions ? "" : scheme.definitions,
      kernel.scheme->formula ? kernel.scheme->formula->source() : "",
      kernel.precision == Precision::float64 ? "double" : "float", equation.type, real_type, balance.equation,
      scheme.type);
  if (!has_physics) return text;
  return text + fmt::format(
                    "namespace shocksweep::chosen {{\nusing Balance = BalanceGrid<{}, "
                    "from_config::Terms<Real>, {}>;\n}}\n",
                    balance.law, balance.waves);
}

std::string host_kernel_source(const KernelKey& kernel, std::string_view real_type, const std::string& table,
                               const std::string& physics_table) {
  return kernel_source(kernel, real_type) +
         module_entry_point(kernel.scheme->physics != nullptr
                                ? physics_table + "<chosen::Balance, chosen::Lane>"
                                : table + "<chosen::Scheme>");
}

std::string kernel_title(const KernelKey& kernel) {
  return fmt::format(
      "\"{}\" for {}{}{}", kernel.scheme->description.name,
      kernel.equation->is_from_config ? "this \"flux\"" : quote(kernel.equation->description.name),
      kernel.scheme->physics != nullptr ? " with its physics" : "",
      kernel.precision == Precision::float64 ? "" : " in float32");
}

bool uses_prebuilt_kernels() { return environment_variable("SHOCKSWEEP_PREBUILT") != "0"; }

}  // namespace shocksweep
