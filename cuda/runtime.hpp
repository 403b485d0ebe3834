// Checked calls of the CUDA runtime, and owners of what it hands out.
#pragma once

#include <cuda_runtime_api.h>

#include <memory>
#include <string>
#include <type_traits>

#include "shocksweep/errors.hpp"

namespace shocksweep::gpu {

/// The one device error that a smaller batch can cure.
class OutOfMemory : public RunError {
 public:
  using RunError::RunError;
};

inline void check(cudaError_t status, const char* action) {
  if (status == cudaSuccess) return;
  static_cast<void>(cudaGetLastError());  // Clears it, so that the next launch is not blamed.
  const std::string message = std::string("CUDA failed to ") + action + ": " + cudaGetErrorString(status) +
                              " (" + cudaGetErrorName(status) + ")";
  if (status == cudaErrorMemoryAllocation) throw OutOfMemory(message);
  throw RunError(message);
}

class CudaStream {
 public:
  CudaStream() { check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "create a stream"); }
  CudaStream(const CudaStream&) = delete;
  CudaStream& operator=(const CudaStream&) = delete;
  // A failure here has been reported by the call that caused it.
  ~CudaStream() { static_cast<void>(cudaStreamDestroy(stream_)); }

  [[nodiscard]] cudaStream_t get() const { return stream_; }
  void wait() const { check(cudaStreamSynchronize(stream_), "finish its work"); }

  /// The arguments must have the very types of the kernel's parameters.
  template <class... Arguments>
  void launch_handle(const void* kernel, int blocks, int threads, std::size_t shared_bytes,
                     Arguments... arguments) const {
    void* pointers[] = {static_cast<void*>(&arguments)...};
    check(cudaLaunchKernel(kernel, dim3(blocks), dim3(threads), pointers, shared_bytes, stream_),
          "launch a kernel");
  }

  template <class... Parameters>
  void launch(void (*kernel)(Parameters...), int blocks, int threads, std::size_t shared_bytes,
              const std::type_identity_t<Parameters>&... arguments) const {
    launch_handle(reinterpret_cast<const void*>(kernel), blocks, threads, shared_bytes, arguments...);
  }

 private:
  cudaStream_t stream_ = nullptr;
};

/// Device or page-locked host memory that is kept from batch to batch: freeing would stall all streams.
template <class Value, bool OnDevice = true>
class Buffer {
 public:
  /// Loses the contents if it must grow.
  void reserve(std::size_t count) {
    if (count <= capacity_) return;
    memory_.reset();
    capacity_ = 0;
    void* memory = nullptr;
    check(OnDevice ? cudaMalloc(&memory, count * sizeof(Value))
                   : cudaMallocHost(&memory, count * sizeof(Value)),
          OnDevice ? "allocate device memory" : "allocate page-locked memory");
    memory_.reset(memory);
    capacity_ = count;
  }

  [[nodiscard]] Value* data() const { return static_cast<Value*>(memory_.get()); }

 private:
  struct Free {
    void operator()(void* memory) const {
      static_cast<void>(OnDevice ? cudaFree(memory) : cudaFreeHost(memory));
    }
  };
  std::unique_ptr<void, Free> memory_;
  std::size_t capacity_ = 0;
};

template <class Value>
void upload_array(Value* device, const Value* host, std::size_t count, const CudaStream& stream) {
  if (count == 0) return;
  check(cudaMemcpyAsync(device, host, count * sizeof(Value), cudaMemcpyHostToDevice, stream.get()),
        "copy to the device");
}

/// The same array on the host and on the device.
template <class Value>
struct Mirror {
  Buffer<Value, false> host;
  Buffer<Value> device;

  void reserve(std::size_t count) {
    device.reserve(count);
    host.reserve(count);
  }
  void upload(std::size_t count, const CudaStream& stream) const {
    upload_array(device.data(), host.data(), count, stream);
  }
  void download(std::size_t count, const CudaStream& stream) const {
    check(cudaMemcpyAsync(host.data(), device.data(), count * sizeof(Value), cudaMemcpyDeviceToHost,
                          stream.get()),
          "copy from the device");
  }
};

}  // namespace shocksweep::gpu
