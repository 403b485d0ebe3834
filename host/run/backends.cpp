#include "run/backends.hpp"

#include <algorithm>

#include "cpu/cpu_backend.hpp"
#include "cpu/simd_target.hpp"
#include "cuda/cuda_backend.hpp"
#include "reference/reference_backend.hpp"
#include "scheduler/scheduler.hpp"
#include "util/fail.hpp"

namespace shocksweep {
namespace {

/// While one worker of a GPU copies, measures or writes, another keeps its kernels running.
Backends cuda_backends(const std::vector<Gpu>& gpus, int threads) {
  const int workers_per_gpu = std::clamp(threads / static_cast<int>(gpus.size()), 2, 4);
  Backends chosen{"cuda", "", {}};
  for (int i = 0; i < workers_per_gpu; ++i) {
    for (const Gpu& gpu : gpus)
      chosen.workers.push_back(make_cuda_backend(gpu, {.memory_share = 0.8 / workers_per_gpu}));
  }
  for (const Gpu& gpu : gpus) chosen.device += (chosen.device.empty() ? "" : ", ") + gpu.name;
  return chosen;
}

}  // namespace

Backends choose_backends(const Options& options) {
  static const Names names{"auto", "cuda", "cpu", "reference"};
  if (index_of(names, options.backend) < 0) {
    reject("\"backend\" cannot be {}; it is one of {}", quote(options.backend), join(names));
  }
  const int threads = thread_count(options.threads);
  if (options.backend == "auto" || options.backend == "cuda") {
    VisibleGpus found = find_gpus();
    if (options.gpu >= 0 && !found.gpus.empty()) found.gpus = {found.gpus[options.gpu % found.gpus.size()]};
    if (!found.gpus.empty()) return cuda_backends(found.gpus, threads);
    if (options.backend == "cuda") reject("the cuda back end cannot run: {}", found.obstacle);
  }
  const bool reference = options.backend == "reference";
  Backends chosen;
  chosen.name = reference ? "reference" : "cpu";
  chosen.device = fmt::format("{}, {} thread{}", reference ? "plain loops" : simd_target_name(), threads,
                              threads == 1 ? "" : "s");
  for (int i = 0; i < threads; ++i)
    chosen.workers.push_back(reference ? make_reference_backend() : make_cpu_backend());
  return chosen;
}

}  // namespace shocksweep
