// Compiles device code with NVRTC. That library is opened when first needed, so a program starts without it.
#pragma once

#include "util/text.hpp"

namespace shocksweep::gpu {

/// Why NVRTC cannot be used, and what to install; empty if it can.
std::string obstacle_to_nvrtc();

/// A source that may include the embedded headers. Both functions throw InputError.
struct DeviceModule {
  std::string title;  ///< For messages.
  std::string source;
  Names kernels;   ///< As C++ expressions.
  int capability;  ///< Of the card, such as 86.

  /// All that the code depends on.
  [[nodiscard]] std::string key() const;
  /// A DeviceImage, packed.
  [[nodiscard]] std::string compile() const;
};

struct DeviceImage {
  Names symbols;     ///< Of the module's kernels.
  std::string code;  ///< Machine code; PTX for a card that NVRTC does not know.
};

DeviceImage unpack_image(const std::string& packed);

}  // namespace shocksweep::gpu
