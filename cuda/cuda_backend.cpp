// Cuts batches to the size of the device's memory.
#include "cuda/balance_runner.hpp"
#include "cuda/batch_runner.hpp"

namespace shocksweep {
namespace {

using gpu::BatchRunner;

class CudaBackend final : public Backend {
 public:
  CudaBackend(Gpu device, const CudaLimits& limits)
      : device_(std::move(device)), limits_(limits), kernels_(device_) {}
  CudaBackend(const CudaBackend&) = delete;
  CudaBackend& operator=(const CudaBackend&) = delete;
  ~CudaBackend() override {
    if (!stream_) return;
    try {
      use_gpu(device_.ordinal);  // Its memory is about to be freed, perhaps by another thread than its own.
      stream_->wait();           // Work may remain after an error.
    } catch (const RunError&) {  // NOLINT(bugprone-empty-catch): that error has been reported.
    }
  }

  [[nodiscard]] BatchSize batch_size(const KernelKey& kernel) const override {
    const bool fills_device = kernel.scheme->physics == nullptr &&
                              gpu::plan_launch(gpu::shape_of(kernel)).residence == gpu::Residence::global;
    return {2e10, fills_device ? 1 : 4 * device_.multiprocessors};
  }

  std::string code_to_compile(const KernelKey& kernel) override { return kernels_.code_to_compile(kernel); }

  std::string load(const KernelKey& kernel) override {
    on_device([&] { kernels_.get(kernel); });
    return "";
  }

  void run(const Batch& batch) override {
    on_device([&] {
      if (!stream_) start();
      if (batch.kernel().scheme->physics != nullptr) {
        run_in_pieces(batch, balances_);
      } else if (batch.kernel().precision == Precision::float64) {
        run_in_pieces(batch, doubles_);
      } else {
        run_in_pieces(batch, floats_);
      }
    });
  }

 private:
  void on_device(const std::function<void()>& action) const {
    try {
      use_gpu(device_.ordinal);
      action();
    } catch (const RunError& error) {
      throw RunError(device_.title() + ": " + error.what());
    }
  }

  void start() {
    std::size_t free = 0;
    std::size_t total = 0;
    gpu::check(gpu::driver().memory_sizes(&free, &total), "measure free memory");
    budget_ = limits_.memory_share * static_cast<double>(free);
    stream_ = std::make_unique<gpu::CudaStream>();
  }

  template <class Runner>
  void run_in_pieces(const Batch& batch, std::unique_ptr<Runner>& runner) {
    const double case_bytes = Runner::bytes_per_case(batch);
    for (std::span<Case* const> rest = batch.cases; !rest.empty();) {
      const auto fit = static_cast<std::size_t>(std::max(budget_ / case_bytes, 1.0));
      const std::span<Case* const> piece = rest.first(std::min(fit, rest.size()));
      const bool holds_older_buffers = doubles_ || floats_ || balances_;
      try {
        if (!runner) runner = std::make_unique<Runner>(*stream_, limits_);
        runner->run({piece, batch.request, batch.monitor}, kernels_.get(batch.kernel()));
        rest = rest.subspan(piece.size());
      } catch (const gpu::OutOfMemory& error) {
        if (piece.size() == 1 && !holds_older_buffers) {
          throw RunError("one case of " + std::to_string(batch.kernel().layout.extent.points) +
                         " points does not fit in its memory; " + error.what());
        }
        stream_->wait();
        doubles_.reset();
        floats_.reset();
        balances_.reset();
        for (Case* job : piece) job->outcome = {};
        budget_ = std::min(budget_, 0.5 * case_bytes * static_cast<double>(piece.size()));
      }
    }
  }

  Gpu device_;
  CudaLimits limits_;
  gpu::DeviceKernels kernels_;
  double budget_ = 0;
  std::unique_ptr<gpu::CudaStream> stream_;
  std::unique_ptr<BatchRunner<double>> doubles_;
  std::unique_ptr<BatchRunner<float>> floats_;
  std::unique_ptr<gpu::BalanceRunner> balances_;
};

}  // namespace

std::unique_ptr<Backend> make_cuda_backend(const Gpu& gpu, const CudaLimits& limits) {
  return std::make_unique<CudaBackend>(gpu, limits);
}

}  // namespace shocksweep
