#include <dirent.h>

#include <fstream>
#include <memory>

#include "cuda/devices.hpp"

namespace shocksweep {

bool has_nvidia_card() {
  const std::string bus = "/sys/bus/pci/devices/";
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(bus.c_str()), closedir);
  while (const dirent* entry = folder ? readdir(folder.get()) : nullptr) {
    std::string vendor;
    std::string kind;
    std::ifstream(bus + entry->d_name + "/vendor") >> vendor;
    // Class 3 is that of display and compute controllers; NVIDIA makes bridges too.
    if (vendor == "0x10de" && std::ifstream(bus + entry->d_name + "/class") >> kind &&
        kind.starts_with("0x03"))
      return true;
  }
  return false;
}

}  // namespace shocksweep
