// The machine's GPUs, and why one cannot be used.
#pragma once

#include <string>
#include <vector>

namespace shocksweep {

struct Gpu {
  int ordinal = 0;
  std::string name;
  int multiprocessors = 1;
  int capability = 0;  ///< Such as 86.
  int driver = 0;      ///< The latest CUDA that its driver knows, such as 12040.

  [[nodiscard]] std::string title() const { return "GPU " + std::to_string(ordinal) + " (" + name + ")"; }
};

struct VisibleGpus {
  std::vector<Gpu> gpus;
  std::string obstacle;      ///< Why there are none, and the cure.
  bool is_deprived = false;  ///< There are none, though the machine has one that this job was not denied.
};

/// Opens none of them, since a card may be another process's alone.
VisibleGpus find_gpus();

/// Opens it, and makes it this thread's. Throws RunError.
void use_gpu(int ordinal);

/// Whether the PCI bus has one of NVIDIA's, with a driver or not.
bool has_nvidia_card();

/// 12040 as "12.4".
inline std::string cuda_version_text(int version) {
  return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}

}  // namespace shocksweep
