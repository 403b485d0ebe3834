#include "cuda/device_kernels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <list>

#include "base/util/disk_cache.hpp"
#include "cuda/nvrtc.hpp"
#include "cuda/nvrtc_library.hpp"
#include "cuda/prebuilt_kernels.hpp"
#include "engine/jit/sources.hpp"

namespace shocksweep::gpu {
namespace {

Residence residence_of(const KernelKey& kernel) { return plan_launch(shape_of(kernel)).residence; }

/// Machine code runs on the later cards of its own family. PTX is a last resort: the driver would compile
/// every kernel, for minutes, where NVRTC compiles those of the sweep.
bool takes_prebuilt(const Gpu& gpu) {
  const PrebuiltCode code = prebuilt_code();
  if (!uses_prebuilt_kernels() || code.toolkit == 0) return false;
  const auto runs_on_card = [&](int card) {
    return card / 10 == gpu.capability / 10 && card <= gpu.capability;
  };
  if (std::ranges::any_of(code.machine_code, runs_on_card)) return gpu.driver / 1000 >= code.toolkit / 1000;
  return gpu.driver >= code.toolkit && gpu.capability >= code.oldest_card &&
         choose_nvrtc(gpu).library == nullptr;
}

KernelSymbols find_prebuilt(const KernelKey& kernel, const Gpu& gpu) {
  if (!takes_prebuilt(gpu)) return {};
  return prebuilt_kernels(kernel.equation->source.registry_index, kernel.scheme->source.registry_index,
                          kernel.precision == Precision::float64, residence_of(kernel));
}

/// Its kernels are in the order of the members of Kernels.
DeviceModule device_module(const KernelKey& kernel, const Gpu& gpu) {
  const bool has_physics = kernel.scheme->physics != nullptr;
  const std::string outputs = "write_outputs<chosen::DoubleEquation, chosen::Real>";
  Names names;
  if (has_physics) {
    names = {"march_balance<chosen::Balance>"};
  } else if (const Residence residence = residence_of(kernel); residence == Residence::global) {
    names = {"step_tiles<chosen::Scheme>", outputs, "plan_tiles<chosen::Equation>",
             "record_tiles<chosen::Equation>"};
  } else {
    names = {fmt::format("march<chosen::Scheme, {}<chosen::Scheme>>",
                         residence == Residence::shared ? "SharedGrid" : "RegisterGrid"),
             outputs};
  }
  return {kernel_title(kernel),
          kernel_includes(has_physics ? "cuda/balance.cuh" : "cuda/kernels.cuh") +
              kernel_source(kernel, "Lane") +
              "using namespace shocksweep::gpu;\nnamespace chosen = shocksweep::chosen;\n",
          names, gpu};
}

DeviceModule common_module(const Gpu& gpu) {
  return {
      "the kernels that measure",
      "#include \"cuda/measure.cuh\"\n#include \"cuda/unfinished.cuh\"\nusing namespace shocksweep::gpu;\n",
      {"restart_cases<max_block_size>", "list_unfinished<max_block_size>", "measure_kernel<warp_size>",
       "measure_kernel<max_block_size>"},
      gpu};
}

using Functions = std::array<Function, 4>;

Functions load_functions(const KernelSymbols& symbols) {
  Functions functions{};
  std::ranges::transform(symbols, functions.begin(), load_prebuilt);
  return functions;
}

/// Once for each card, on which it stays.
Functions load_functions(const DeviceModule& module) {
  const std::string key = module.key();
  static std::mutex mutex;
  static std::map<std::pair<int, std::string>, Functions> loaded;
  const std::pair place(module.gpu.ordinal, key);
  std::unique_lock lock(mutex);
  if (loaded.contains(place)) return loaded[place];
  lock.unlock();  // Other modules compile meanwhile.
  const std::string compiled =
      kernel_cache().get(key, [&](const Path& /*scratch*/) { return module.compile(); }).bytes;
  lock.lock();
  if (loaded.contains(place)) return loaded[place];
  static std::list<DeviceImage> images;  // The driver may read one as late as its first launch.
  const DeviceImage& image = images.emplace_back(unpack_image(compiled));
  CUmod_st* code = nullptr;
  check(driver().load_module(&code, image.code.c_str()), "load compiled kernels");
  Functions functions{};
  for (std::size_t i = 0; i < image.symbols.size(); ++i)
    check(driver().find_function(&functions.at(i), code, image.symbols[i].c_str()), "find a compiled kernel");
  return loaded[place] = functions;
}

}  // namespace

GridShape shape_of(const KernelKey& kernel) {
  const int variable_count = kernel.equation->variable_count;
  return {kernel.layout.extent.points, kernel.layout.ghosts, variable_count,
          variable_count * kernel.scheme->fields, kernel.precision == Precision::float64 ? 8 : 4};
}

std::string DeviceKernels::code_to_compile(const KernelKey& kernel) const {
  if (!find_prebuilt(kernel, gpu_).empty()) return "";
  const std::string key = device_module(kernel, gpu_).key();
  return kernel_cache().find(key) ? "" : key;
}

const Kernels& DeviceKernels::get(const KernelKey& kernel) {
  Kernels& slot = known_[{kernel.equation, kernel.scheme, kernel.precision, residence_of(kernel)}];
  if (slot.step != nullptr) return slot;
  const KernelSymbols symbols = find_prebuilt(kernel, gpu_);
  const Functions own =
      symbols.empty() ? load_functions(device_module(kernel, gpu_)) : load_functions(symbols);
  Functions common{};
  if (kernel.scheme->physics == nullptr)
    common = takes_prebuilt(gpu_) ? load_functions(prebuilt_common_kernels())
                                  : load_functions(common_module(gpu_));
  return slot = {own[0], own[1], own[2], own[3], {common[0], common[1], common[2], common[3]}};
}

}  // namespace shocksweep::gpu

namespace shocksweep {

std::string obstacle_to_kernels(const Gpu& gpu, std::span<const KernelKey> kernels) {
  const auto is_prebuilt = [&](const KernelKey& kernel) { return !gpu::find_prebuilt(kernel, gpu).empty(); };
  if (gpu::takes_prebuilt(gpu) && std::ranges::all_of(kernels, is_prebuilt)) return "";
  const std::string obstacle = gpu::choose_nvrtc(gpu).obstacle;
  return obstacle.empty() ? "" : "its kernels must be compiled, but " + obstacle;
}

std::string origin_of_kernels(const Gpu& gpu) {
  const gpu::NvrtcChoice choice = gpu::choose_nvrtc(gpu);
  return (gpu::takes_prebuilt(gpu) ? "some built ahead; " : "") +
         (choice.library == nullptr
              ? choice.obstacle
              : fmt::format("NVRTC {}, for {}", cuda_version_text(choice.library->version), choice.target));
}

}  // namespace shocksweep
