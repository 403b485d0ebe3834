// A back end takes a batch of cases and returns their figures. It knows nothing else.
#pragma once

#include <atomic>
#include <span>

#include "model/case/case.hpp"
#include "shocksweep/errors.hpp"

namespace shocksweep {

/// Shared by all workers of a sweep.
struct Monitor {
  std::atomic<bool> stop = false;
  std::atomic<std::int64_t> cell_updates = 0;  ///< For the progress bar only.

  /// Counts work done. Throws Interrupted once `stop` is set.
  void report(std::int64_t updates) {
    cell_updates.fetch_add(updates, std::memory_order_relaxed);
    if (stop.load(std::memory_order_relaxed)) throw Interrupted("interrupted");
  }
};

struct Batch {
  std::span<Case* const> cases;
  const Request& request;
  Monitor& monitor;

  [[nodiscard]] const KernelKey& kernel() const { return cases.front()->kernel; }
};

/// How much a back end likes to be given at once.
struct BatchSize {
  double cell_updates;
  int granule;  ///< Cases that it runs side by side.
};

/// Used by one thread at a time.
class Backend {
 public:
  virtual ~Backend() = default;
  [[nodiscard]] virtual BatchSize batch_size(const KernelKey& kernel) const = 0;
  /// Fills in each case's outcome.
  virtual void run(const Batch& batch) = 0;

  /// Another rank does its work, and compiles for itself.
  [[nodiscard]] virtual bool is_remote() const { return false; }
  /// What this process would have to compile for such cases, as a text that is equal for equal code.
  /// Empty if there is nothing.
  virtual std::string code_to_compile(const KernelKey& /*kernel*/) { return ""; }
  /// Gets their kernel ahead of the first batch. Returns a warning if a slower one must do.
  /// Throws InputError if there is no way to run them.
  virtual std::string load(const KernelKey& /*kernel*/) { return ""; }
};

/// Adds to the `run` of another back end, and leaves the rest to it.
class BackendWrapper : public Backend {
 public:
  explicit BackendWrapper(std::unique_ptr<Backend> inner) : inner_(std::move(inner)) {}
  [[nodiscard]] BatchSize batch_size(const KernelKey& kernel) const override {
    return inner_->batch_size(kernel);
  }
  std::string code_to_compile(const KernelKey& kernel) override { return inner_->code_to_compile(kernel); }
  std::string load(const KernelKey& kernel) override { return inner_->load(kernel); }

 protected:
  std::unique_ptr<Backend> inner_;
};

}  // namespace shocksweep
