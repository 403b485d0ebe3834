// Owners of what the driver hands out. A failure in a destructor has been reported by the call that caused
// it.
#pragma once

#include <memory>

#include "cuda/driver.hpp"

namespace shocksweep::gpu {

template <auto Release>
struct ReleasedBy {
  template <class Handle>
  void operator()(Handle* handle) const {
    (driver().*Release)(handle);
  }
};

/// On the card that is the thread's.
class CudaStream {
 public:
  CudaStream() {
    CUstream_st* stream = nullptr;
    check(driver().create_stream(&stream, Driver::non_blocking_stream), "create a stream");
    stream_.reset(stream);
    CUevent_st* event = nullptr;
    check(driver().create_event(&event, Driver::sleeping_event | Driver::untimed_event), "create an event");
    finished_.reset(event);
  }

  [[nodiscard]] CUstream_st* get() const { return stream_.get(); }

  /// Sleeps. Waiting for the stream itself would spin, unless the whole process were told otherwise.
  void wait() const {
    check(driver().record_event(finished_.get(), get()), "finish its work");
    check(driver().await_event(finished_.get()), "finish its work");
  }

  /// The arguments must have the very types of the kernel's parameters.
  template <class... Arguments>
  void launch(Function kernel, int blocks, int threads, std::size_t shared_bytes,
              Arguments... arguments) const {
    void* pointers[] = {static_cast<void*>(&arguments)...};
    check(driver().launch(kernel, blocks, 1, 1, threads, 1, 1, static_cast<unsigned>(shared_bytes), get(),
                          pointers, nullptr),
          "launch a kernel");
  }

 private:
  std::unique_ptr<CUstream_st, ReleasedBy<&Driver::destroy_stream>> stream_;
  std::unique_ptr<CUevent_st, ReleasedBy<&Driver::destroy_event>> finished_;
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
    check((OnDevice ? driver().allocate : driver().allocate_on_host)(&memory, count * sizeof(Value)),
          OnDevice ? "allocate device memory" : "allocate page-locked memory");
    memory_.reset(memory);
    capacity_ = count;
  }

  [[nodiscard]] Value* data() const { return static_cast<Value*>(memory_.get()); }

 private:
  std::unique_ptr<void, ReleasedBy<OnDevice ? &Driver::release : &Driver::release_on_host>> memory_;
  std::size_t capacity_ = 0;
};

template <class Value>
void upload_array(Value* device, const Value* host, std::size_t count, const CudaStream& stream) {
  if (count == 0) return;
  check(driver().upload(device, host, count * sizeof(Value), stream.get()), "copy to the device");
}

/// A copy of a device array that stays on the device.
template <class Value>
class SavedArray {
 public:
  void save(Value* array, std::size_t count, const CudaStream& stream) {
    copy_.reserve(count);
    array_ = array;
    bytes_ = count * sizeof(Value);
    check(driver().copy(copy_.data(), array_, bytes_, stream.get()), "copy on the device");
  }
  void restore(const CudaStream& stream) const {
    check(driver().copy(array_, copy_.data(), bytes_, stream.get()), "copy on the device");
  }

 private:
  Buffer<Value> copy_;
  Value* array_ = nullptr;
  std::size_t bytes_ = 0;
};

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
    check(driver().download(host.data(), device.data(), count * sizeof(Value), stream.get()),
          "copy from the device");
  }
};

}  // namespace shocksweep::gpu
