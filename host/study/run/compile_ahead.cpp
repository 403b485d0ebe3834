#include "study/run/compile_ahead.hpp"

#include <set>

#include "base/util/disk_cache.hpp"
#include "base/util/fail.hpp"
#include "base/util/interruption.hpp"
#include "engine/jit/sources.hpp"

namespace shocksweep {
namespace {

/// From the times in docs/speed.md, with precompiled headers. Physics has a larger kernel.
double seconds_to_compile(const KernelKey& kernel) {
  return (kernel.layout.scalar ? 1 : 1.5) * (kernel.scheme->physics != nullptr ? 2 : 1);
}

void compile_side_by_side(const Compilations& plan) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::function<void()>> tasks;
  tasks.reserve(plan.compilers.size());
  for (Backend* worker : plan.compilers) {
    tasks.emplace_back([&plan, &next, worker] {
      for (std::size_t i = next++; i < plan.kernels.size(); i = next++) {
        interruption_point();
        worker->load(plan.kernels[i]);
      }
    });
  }
  run_side_by_side(tasks);
}

}  // namespace

Compilations plan_compilations(std::span<const KernelKey> kernels,
                               std::span<const std::unique_ptr<Backend>> workers) {
  constexpr std::size_t most_compilers = 16;  // Each takes some hundred megabytes.
  constexpr double seconds_for_headers = 2;
  Compilations plan{{}, {workers[0].get()}};
  std::set<std::string> codes;
  for (const KernelKey& kernel : kernels) {
    interruption_point();
    const std::string code = workers[0]->code_to_compile(kernel);
    if (code.empty() || !codes.insert(code).second) continue;
    plan.kernels.push_back(kernel);
    plan.seconds += seconds_to_compile(kernel);
  }
  for (const auto& worker : workers.subspan(1)) {
    if (plan.compilers.size() < std::min(plan.kernels.size(), most_compilers) && !worker->is_remote())
      plan.compilers.push_back(worker.get());
  }
  if (!plan.kernels.empty())
    plan.seconds = seconds_for_headers + plan.seconds / static_cast<double>(plan.compilers.size());
  return plan;
}

void compile_ahead(const Compilations& plan, std::span<const KernelKey> kernels,
                   const std::function<void(const Notice&)>& tell) {
  if (!plan.kernels.empty()) {
    const DiskCache cache = kernel_cache();
    tell({Notice::Kind::compilation,
          fmt::format("compiling {}; {}",
                      plan.kernels.size() == 1
                          ? kernel_title(plan.kernels[0])
                          : fmt::format("{} kernels, {} at a time, for an estimated {}", plan.kernels.size(),
                                        plan.compilers.size(), rough_duration(plan.seconds)),
                      cache.obstacle().empty()
                          ? "later runs will start at once"
                          : "set SHOCKSWEEP_CACHE to keep the code, as " + cache.obstacle())});
    compile_side_by_side(plan);
  }
  bool warned = false;
  for (const KernelKey& kernel : kernels) {
    const std::string warning = plan.compilers[0]->load(kernel);
    if (!warning.empty() && !std::exchange(warned, true)) tell({Notice::Kind::setup, warning});
  }
}

}  // namespace shocksweep
