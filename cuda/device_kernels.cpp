#include "cuda/device_kernels.hpp"

#include <algorithm>
#include <array>
#include <list>

#include "cuda/nvrtc.hpp"
#include "cuda/runtime.hpp"
#include "kernels/kernel_cache.hpp"
#include "kernels/sources.hpp"

namespace shocksweep::gpu {
namespace {

Residence residence_of(const KernelKey& kernel) { return plan_launch(shape_of(kernel)).residence; }

Kernels find_prebuilt(const KernelKey& kernel) {
  if (!uses_prebuilt_kernels()) return {};
  return prebuilt_kernels(kernel.equation->source.registry_index, kernel.scheme->source.registry_index,
                          kernel.precision == Precision::float64, residence_of(kernel));
}

/// Its kernels are in the order of the members of Kernels; a balance law has only `step`.
DeviceModule device_module(const KernelKey& kernel, int capability) {
  const bool has_physics = kernel.scheme->physics != nullptr;
  DeviceModule module{kernel_title(kernel),
                      kernel_source(kernel, has_physics ? "cuda/balance.cuh" : "cuda/kernels.cuh", "Lane") +
                          "using namespace shocksweep::gpu;\nnamespace chosen = shocksweep::chosen;\n",
                      {"write_outputs<chosen::DoubleEquation, chosen::Real>"},
                      capability};
  Names& names = module.kernels;
  if (has_physics) {
    names = {"march_balance<chosen::Balance>"};
  } else if (const Residence residence = residence_of(kernel); residence == Residence::global) {
    names.insert(names.end(), {"step_tiles<chosen::Scheme>", "plan_tiles<chosen::Equation>",
                               "record_tiles<chosen::Equation>"});
  } else {
    names.push_back(std::string("march<chosen::Scheme, ") +
                    (residence == Residence::shared ? "SharedGrid" : "RegisterGrid") + "<chosen::Scheme>>");
  }
  return module;
}

/// A library serves all devices, and stays loaded.
Kernels load_library(const std::string& key, const std::string& compiled) {
  static std::mutex mutex;
  static std::map<std::string, Kernels> loaded;
  const std::scoped_lock lock(mutex);
  if (const auto found = loaded.find(key); found != loaded.end()) return found->second;
  static std::list<DeviceImage> images;  // The driver may read one as late as its first launch.
  const DeviceImage& image = images.emplace_back(unpack_image(compiled));
  cudaLibrary_t library = nullptr;
  check(cudaLibraryLoadData(&library, image.code.c_str(), nullptr, nullptr, 0, nullptr, nullptr, 0),
        "load compiled kernels");
  std::array<cudaKernel_t, 4> handles{};
  for (std::size_t i = 0; i < image.symbols.size(); ++i)
    check(cudaLibraryGetKernel(&handles.at(i), library, image.symbols[i].c_str()), "find a compiled kernel");
  if (image.symbols.size() == 1) return loaded[key] = {.step = handles[0]};
  return loaded[key] = {handles[0], handles[1], handles[2], handles[3]};
}

}  // namespace

GridShape shape_of(const KernelKey& kernel) {
  const int variable_count = kernel.equation->variable_count;
  return {kernel.layout.extent.points, kernel.layout.ghosts, variable_count,
          variable_count * kernel.scheme->fields, kernel.precision == Precision::float64 ? 8 : 4};
}

Kernels& DeviceKernels::slot_of(const KernelKey& kernel) {
  const auto [entry, added] =
      known_.try_emplace({kernel.equation, kernel.scheme, kernel.precision, residence_of(kernel)});
  if (added) entry->second = find_prebuilt(kernel);
  return entry->second;
}

std::string DeviceKernels::code_to_compile(const KernelKey& kernel) {
  if (slot_of(kernel).step != nullptr) return "";
  const std::string key = device_module(kernel, capability_).key();
  return kernel_cache().find(key) ? "" : key;
}

const Kernels& DeviceKernels::get(const KernelKey& kernel) {
  Kernels& slot = slot_of(kernel);
  if (slot.step != nullptr) return slot;
  const DeviceModule module = device_module(kernel, capability_);
  const std::string key = module.key();
  return slot = load_library(
             key, kernel_cache().get(key, [&](const Path& /*scratch*/) { return module.compile(); }).bytes);
}

}  // namespace shocksweep::gpu

std::string shocksweep::obstacle_to_gpu_kernels(std::span<const KernelKey> kernels) {
  const bool all_prebuilt = std::ranges::all_of(
      kernels, [](const KernelKey& kernel) { return gpu::find_prebuilt(kernel).step != nullptr; });
  return all_prebuilt ? "" : gpu::obstacle_to_nvrtc();
}
