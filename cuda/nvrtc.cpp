#include "cuda/nvrtc.hpp"

#include <dlfcn.h>
#include <nvrtc.h>

#include <algorithm>

#include "kernels/sources.hpp"
#include "util/fail.hpp"
#include "util/resources.hpp"

namespace shocksweep::gpu {
namespace {

struct NvrtcLibrary {
  void* handle = nullptr;
  std::string obstacle;
};

NvrtcLibrary open_nvrtc() {
  const std::string chosen = environment_variable("SHOCKSWEEP_NVRTC");
  const Names places = chosen.empty()
                           ? Names{SHOCKSWEEP_NVRTC_FOLDER "/" SHOCKSWEEP_NVRTC_NAME, SHOCKSWEEP_NVRTC_NAME}
                           : Names{chosen};
  for (const std::string& place : places) {
    if (void* handle = dlopen(place.c_str(), RTLD_LAZY | RTLD_LOCAL)) return {handle, ""};
  }
  return {nullptr,
          fmt::format("NVRTC cannot be opened ({}); install the CUDA toolkit or `pip install "
                      "nvidia-cuda-nvrtc`, and put {} on the library path or name it in SHOCKSWEEP_NVRTC",
                      dlerror(), SHOCKSWEEP_NVRTC_NAME)};
}

const NvrtcLibrary& nvrtc_library() {
  static const NvrtcLibrary library = open_nvrtc();
  return library;
}

template <class Function>
Function* nvrtc_function(const char* name) {
  void* address = dlsym(nvrtc_library().handle, name);
  if (address == nullptr) reject("the NVRTC library has no {}", name);
  return reinterpret_cast<Function*>(address);
}

#define SHOCKSWEEP_NVRTC(name) nvrtc_function<decltype(name)>(#name)

void check_nvrtc(nvrtcResult result) {
  if (result != NVRTC_SUCCESS) fault("NVRTC failed: {}", SHOCKSWEEP_NVRTC(nvrtcGetErrorString)(result));
}

/// Machine code needs no driver as new as NVRTC. An unknown card gets the nearest PTX below it.
Names nvrtc_options(const DeviceModule& module) {
  if (!obstacle_to_nvrtc().empty())
    reject("{} must be compiled for the GPU, but {}", module.title, obstacle_to_nvrtc());
  int count = 0;
  check_nvrtc(SHOCKSWEEP_NVRTC(nvrtcGetNumSupportedArchs)(&count));
  std::vector<int> known(count);
  check_nvrtc(SHOCKSWEEP_NVRTC(nvrtcGetSupportedArchs)(known.data()));
  std::erase_if(known, [&](int capability) { return capability > module.capability; });
  if (known.empty())
    reject("this NVRTC is too new for a GPU of compute capability {}", module.capability / 10.0);
  const int nearest_known = std::ranges::max(known);
  return {fmt::format("-arch={}_{}", nearest_known == module.capability ? "sm" : "compute", nearest_known),
          "-std=c++20",
          "-fmad=false",
          "-default-device",
          "-w",
          "-include=cuda/nvrtc_prelude.cuh"};
}

class NvrtcProgram {
 public:
  explicit NvrtcProgram(const std::string& source) {
    // The prelude has what formulas use of these.
    std::vector<const char*> names{"algorithm", "array",   "cfloat",      "cmath",   "concepts",
                                   "cstddef",   "cstdint", "functional",  "limits",  "numbers",
                                   "optional",  "string",  "type_traits", "utility", "vector"};
    std::vector<const char*> texts(names.size(), "");
    for (const auto& [name, text] : embedded_headers()) {
      names.push_back(name);
      texts.push_back(text);
    }
    check_nvrtc(SHOCKSWEEP_NVRTC(nvrtcCreateProgram)(
        &handle, source.c_str(), "kernels.cu", static_cast<int>(names.size()), texts.data(), names.data()));
  }
  NvrtcProgram(const NvrtcProgram&) = delete;
  NvrtcProgram& operator=(const NvrtcProgram&) = delete;
  ~NvrtcProgram() { destroy_(&handle); }

  std::string fetch(nvrtcResult (*measure)(nvrtcProgram, std::size_t*),
                    nvrtcResult (*copy)(nvrtcProgram, char*)) const {
    std::size_t size = 0;
    check_nvrtc(measure(handle, &size));
    std::string bytes(size, '\0');
    if (size > 0) check_nvrtc(copy(handle, bytes.data()));
    return bytes;
  }

  nvrtcProgram handle = nullptr;

 private:
  decltype(&nvrtcDestroyProgram) destroy_ = SHOCKSWEEP_NVRTC(nvrtcDestroyProgram);
};

}  // namespace

std::string obstacle_to_nvrtc() { return nvrtc_library().obstacle; }

std::string DeviceModule::key() const {
  const Names options = nvrtc_options(*this);
  int major = 0;
  int minor = 0;
  check_nvrtc(SHOCKSWEEP_NVRTC(nvrtcVersion)(&major, &minor));
  return fmt::format("NVRTC {}.{} {}\n{}\n{}\n{}", major, minor, embedded_headers_digest(),
                     join(options, " "), join(kernels), source);
}

std::string DeviceModule::compile() const {
  const Names options = nvrtc_options(*this);
  std::vector<const char*> pointers(options.size());
  std::ranges::transform(options, pointers.begin(), [](const std::string& option) { return option.c_str(); });
  const NvrtcProgram program(source);
  for (const std::string& kernel : kernels)
    check_nvrtc(SHOCKSWEEP_NVRTC(nvrtcAddNameExpression)(program.handle, kernel.c_str()));
  if (SHOCKSWEEP_NVRTC(nvrtcCompileProgram)(program.handle, static_cast<int>(pointers.size()),
                                            pointers.data()) != NVRTC_SUCCESS) {
    const std::string log =
        program.fetch(SHOCKSWEEP_NVRTC(nvrtcGetProgramLogSize), SHOCKSWEEP_NVRTC(nvrtcGetProgramLog));
    reject("NVRTC could not compile {}\n{}", title,
           log.substr(0, std::min<std::size_t>(log.find('\0'), 3000)));
  }
  Names symbols;
  for (const std::string& kernel : kernels) {
    const char* symbol = nullptr;
    check_nvrtc(SHOCKSWEEP_NVRTC(nvrtcGetLoweredName)(program.handle, kernel.c_str(), &symbol));
    symbols.emplace_back(symbol);
  }
  std::string code = program.fetch(SHOCKSWEEP_NVRTC(nvrtcGetCUBINSize), SHOCKSWEEP_NVRTC(nvrtcGetCUBIN));
  if (code.empty()) code = program.fetch(SHOCKSWEEP_NVRTC(nvrtcGetPTXSize), SHOCKSWEEP_NVRTC(nvrtcGetPTX));
  return join(symbols, " ") + "\n" + code;
}

DeviceImage unpack_image(const std::string& packed) {
  const std::size_t end_of_line = packed.find('\n');
  return {split(packed.substr(0, end_of_line), ' '), packed.substr(end_of_line + 1)};
}

}  // namespace shocksweep::gpu
