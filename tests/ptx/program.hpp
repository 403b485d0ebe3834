// A PTX kernel, decoded for the interpreter.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace ptx {

using Word = std::uint64_t;

/// The kernel did something wrong, or something that the interpreter does not know.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Kind : std::uint8_t {
  compute,
  load,
  store,
  pack,    ///< mov.b64 d, {low, high}
  unpack,  ///< mov.b64 {low, high}, a
  branch,
  exit,
  nothing,  ///< Fences and sleeps, which mean nothing when one thread runs at a time.
  barrier,
  shuffle,
  vote,
};

enum class Space : std::uint8_t { global, shared, parameter };
enum class WarpMode : std::uint8_t { up, down, butterfly, index, all, any, ballot };

/// Every operand is a slot in a thread's register file; constants and addresses have slots too.
/// These come first.
enum FixedSlot : std::uint8_t {
  zero_slot,
  true_slot,
  discard_slot,
  thread_slot,
  block_size_slot,
  block_slot,
  grid_size_slot,
  lane_slot,
  lanes_from_here_slot,
  dynamic_shared_slot,
  fixed_slots,
};

struct Instruction {
  Kind kind = Kind::nothing;
  Space space = Space::global;
  WarpMode mode = WarpMode::index;
  bool guard_value = true;
  bool sign_extends = false;
  bool double_arithmetic = false;
  std::uint8_t bytes = 0;     ///< Of one element that is loaded, stored or packed.
  std::uint8_t elements = 1;  ///< Of a vector.
  int guard = true_slot;
  /// In the order written. A shuffle's predicate is moved to the end.
  int operands[6] = {};
  std::int64_t offset = 0;  ///< Of an address; for a branch, the index of its target.
  Word (*compute)(Word, Word, Word) = nullptr;
};

struct Kernel {
  struct Parameter {
    std::size_t offset, bytes;
  };

  std::string name;
  std::vector<Instruction> code;
  std::vector<std::string> source;  ///< Of each instruction, for messages.
  std::vector<Word> registers;      ///< As each thread starts.
  std::vector<Parameter> parameters;
  std::size_t parameter_bytes = 0;
  std::size_t static_shared_bytes = 0;
  unsigned max_threads = 1024;
};

}  // namespace ptx
