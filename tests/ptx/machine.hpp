// Runs a kernel: block after block, and each thread until it must wait for others.
#pragma once

#include "ptx/counts.hpp"
#include "ptx/memory.hpp"

namespace ptx {

struct Launch {
  unsigned blocks = 1;
  unsigned threads = 1;
  std::size_t dynamic_shared_bytes = 0;
  std::vector<char> parameters;
};

/// Throws Fault, naming the thread and the instruction.
Counts run_kernel(const Kernel& kernel, const Launch& launch, const Regions& global);

}  // namespace ptx
