#include "ptx/memory.hpp"

#include <algorithm>

namespace ptx {

std::size_t Regions::remove(const void* start) {
  const auto region = sizes_.extract(reinterpret_cast<Word>(start));
  return region ? region.mapped() : 0;
}

bool Regions::holds(Word address, std::size_t bytes) const {
  auto after = sizes_.upper_bound(address);
  if (after == sizes_.begin()) return false;
  const auto [start, size] = *--after;
  return address - start <= size && bytes <= size - (address - start);
}

void SharedMemory::reset() {
  std::ranges::fill(bytes_, '\xff');
  pass_barrier();
}

char* SharedMemory::access(Word address, std::size_t bytes, int thread, bool writes) {
  if (address + bytes > bytes_.size()) throw Fault("shared-memory access out of bounds");
  const auto self = static_cast<std::int16_t>(thread);
  for (Word byte = address; byte < address + bytes; ++byte) {
    History& seen = history_[byte];
    if (seen.epoch != epoch_) seen = {epoch_, nobody, nobody};
    const bool other_read = seen.reader != nobody && seen.reader != self;
    if ((seen.writer != nobody && seen.writer != self) || (writes && other_read)) {
      throw Fault("shared-memory race at byte " + std::to_string(byte));
    }
    if (writes) {
      seen.writer = self;
    } else {
      seen.reader = other_read ? several : self;
    }
  }
  return &bytes_[address];
}

}  // namespace ptx
