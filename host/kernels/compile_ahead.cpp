#include "kernels/compile_ahead.hpp"

#include <future>
#include <set>

#include "kernels/kernel_cache.hpp"
#include "kernels/sources.hpp"
#include "util/fail.hpp"

namespace shocksweep {
namespace {

void compile_side_by_side(const std::vector<KernelKey>& kernels, const std::vector<Backend*>& workers) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&](Backend* worker) {
    try {
      for (std::size_t i = next++; i < kernels.size(); i = next++) worker->load(kernels[i]);
    } catch (...) {
      next = kernels.size();
      throw;
    }
  };
  std::vector<std::future<void>> jobs;
  jobs.reserve(workers.size());
  for (Backend* worker : workers) jobs.push_back(std::async(std::launch::async, work, worker));
  for (auto& job : jobs) job.get();
}

}  // namespace

void compile_ahead(std::span<const KernelKey> kernels, std::span<const std::unique_ptr<Backend>> workers,
                   const std::function<void(const Notice&)>& tell) {
  std::set<std::string> codes;
  std::vector<KernelKey> uncompiled;
  for (const KernelKey& kernel : kernels) {
    const std::string code = workers[0]->code_to_compile(kernel);
    if (!code.empty() && codes.insert(code).second) uncompiled.push_back(kernel);
  }
  if (!uncompiled.empty()) {
    constexpr std::size_t most_compilers = 16;  // Each takes some hundred megabytes.
    std::vector<Backend*> compilers{workers[0].get()};
    for (const auto& worker : workers.subspan(1)) {
      if (compilers.size() < std::min(uncompiled.size(), most_compilers) && !worker->is_remote())
        compilers.push_back(worker.get());
    }
    const DiskCache cache = kernel_cache();
    tell({Notice::Kind::compilation,
          fmt::format("compiling {}; {}",
                      uncompiled.size() == 1
                          ? kernel_title(uncompiled[0])
                          : fmt::format("{} kernels, {} at a time", uncompiled.size(), compilers.size()),
                      cache.obstacle().empty()
                          ? "later runs will start at once"
                          : "set SHOCKSWEEP_CACHE to keep the code, as " + cache.obstacle())});
    compile_side_by_side(uncompiled, compilers);
  }
  bool warned = false;
  for (const KernelKey& kernel : kernels) {
    const std::string warning = workers[0]->load(kernel);
    if (!warning.empty() && !std::exchange(warned, true)) tell({Notice::Kind::setup, warning});
  }
}

}  // namespace shocksweep
