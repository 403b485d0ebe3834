// Between a struct of SIMD packs and the same struct of scalars.
#pragma once

#include <cstddef>

#include "shocksweep/core/real.hpp"

namespace shocksweep {

template <class Lane, class Same>
SHOCKSWEEP_POINT void copy_lane(Same& to, const Same& from, int /*lane*/) {
  to = from;
}

#ifndef __CUDACC__
/// Copies one lane, in either direction. The scalar struct holds nothing but `Lane`s.
template <class Lane, class To, class From>
SHOCKSWEEP_POINT void copy_lane(To& to, const From& from, int lane) {
  constexpr bool packs = sizeof(To) > sizeof(From);
  constexpr std::size_t narrow = packs ? sizeof(From) : sizeof(To);
  constexpr std::size_t lanes = (packs ? sizeof(To) : sizeof(From)) / narrow;
  SHOCKSWEEP_UNROLL
  for (std::size_t at = 0; at < narrow; at += sizeof(Lane)) {
    const std::size_t packed = at * lanes + lane * sizeof(Lane);
    __builtin_memcpy(reinterpret_cast<char*>(&to) + (packs ? packed : at),
                     reinterpret_cast<const char*>(&from) + (packs ? at : packed), sizeof(Lane));
  }
}
#endif

template <class Lane, template <class> class Struct, class Packed>
SHOCKSWEEP_POINT Struct<Lane> lane_of(const Struct<Packed>& packed, int lane) {
  Struct<Lane> one{};
  copy_lane<Lane>(one, packed, lane);
  return one;
}

}  // namespace shocksweep
