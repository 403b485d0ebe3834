// What `shocksweep check` learns of the machine and of this install.
#include "app/check/self_check.hpp"

#include <fmt/core.h>
#include <gnu/libc-version.h>
#include <sys/utsname.h>

#include <fstream>

#include "base/util/process.hpp"
#include "base/util/resources.hpp"
#include "cuda/cuda_backend.hpp"
#include "engine/cpu/simd_target.hpp"
#include "sweep/scheduler/scheduler.hpp"

namespace shocksweep {
namespace {

std::string system_text() {
  utsname system{};
  uname(&system);
  return fmt::format("{} {} on {}, glibc {}", system.sysname, system.release, system.machine,
                     gnu_get_libc_version());
}

/// ARM's kernel gives none.
std::string processor_name() {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("model name")) return trim(line.substr(line.find(':') + 1)) + ", ";
  }
  return "";
}

std::string compiler_text() {
  const Path compiler = find_host_compiler();
  if (compiler.empty()) return "none; install g++ for equations, schemes and physics of your own";
  const ProcessResult answer = run_process({compiler.string(), "--version"}, {"LC_ALL=C"});
  return answer.succeeded ? split(answer.output, '\n').front() : compiler.string() + ", which does not run";
}

}  // namespace

Json find_machine(const VisibleGpus& visible, const std::string& mpi) {
  const DiskCache cache = kernel_cache();
  Json found{{"shocksweep", version()},
             {"system", system_text()},
             {"processor", fmt::format("{}{} usable threads", processor_name(), thread_count(0))},
             {"SIMD", simd_target_name()},
             {"memory", byte_size(usable_memory())},
             {"compiler", compiler_text()},
             {"cache", cache.obstacle().empty() ? "works" : "none, as " + cache.obstacle()},
             {"MPI", mpi.empty() ? "not in this build" : mpi},
             {"driver", visible.gpus.empty() ? visible.obstacle
                                             : "for CUDA " + cuda_version_text(visible.gpus[0].driver)}};
  for (const Gpu& gpu : visible.gpus) {
    found[fmt::format("GPU {}", gpu.ordinal)] =
        fmt::format("{}, compute capability {:.1f}, {} multiprocessors; {}", gpu.name, gpu.capability / 10.0,
                    gpu.multiprocessors, origin_of_kernels(gpu));
  }
  return found;
}

}  // namespace shocksweep
