#include "ptx/machine.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <span>

namespace ptx {
namespace {

constexpr int warp_size = 32;

struct Thread {
  int number = 0;
  Word* registers = nullptr;
  const Instruction* at = nullptr;  ///< The next instruction, or the one that it waits at.
  bool waiting = false;
  std::int64_t double_arithmetic = 0;

  [[nodiscard]] Word& operand(int index) const { return registers[at->operands[index]]; }
  [[nodiscard]] bool waits_at(Kind kind) const { return waiting && at->kind == kind; }
  void resume() {
    waiting = false;
    ++at;
  }
};

Word low_bytes(Word value, unsigned bytes) {
  return bytes == 8 ? value : value & ((Word{1} << 8 * bytes) - 1);
}

/// The lane that a shuffle reads, or -1 if it is out of range (PTX ISA, shfl.sync).
int source_lane(WarpMode mode, int lane, Word choice, Word control) {
  const auto b = static_cast<int>(choice % warp_size);
  const auto segment = static_cast<int>(control >> 8 & 31);
  const int limit = (lane & segment) | (static_cast<int>(control & 31) & ~segment);
  if (mode == WarpMode::up) return lane - b >= limit ? lane - b : -1;
  int source = (lane & segment) | (b & ~segment);
  if (mode == WarpMode::down) source = lane + b;
  if (mode == WarpMode::butterfly) source = lane ^ b;
  return source <= limit ? source : -1;
}

class Machine {
 public:
  Machine(const Kernel& kernel, const Launch& launch, const Regions& global)
      : kernel_(kernel),
        launch_(launch),
        global_(global),
        parameters_(launch.parameters),
        shared_(kernel.static_shared_bytes + launch.dynamic_shared_bytes),
        threads_(launch.threads) {}

  Counts run() {
    counts_.launches = 1;
    for (unsigned block = 0; block < launch_.blocks; ++block) {
      try {
        run_block(block);
      } catch (const Fault& fault) {
        throw Fault(std::string(fault.what()) + "\n  block " + std::to_string(block) + ", thread " +
                    std::to_string(current_->number) + ": " +
                    kernel_.source[current_->at - kernel_.code.data()] + "\n  in " + kernel_.name);
      }
    }
    return counts_;
  }

 private:
  [[nodiscard]] std::span<Thread> warp(std::size_t first) {
    return std::span(threads_).subspan(first, std::min<std::size_t>(warp_size, threads_.size() - first));
  }

  void start_block(unsigned block) {
    thread_local std::vector<Word> files;  // Kept, since fresh megabytes for each launch would be slow.
    const std::size_t size = kernel_.registers.size();
    files.resize(std::max(files.size(), size * threads_.size()));
    shared_.reset();
    for (int i = 0; i < std::ssize(threads_); ++i) {
      Word* registers = &files[i * size];
      std::ranges::copy(kernel_.registers, registers);
      registers[thread_slot] = i;
      registers[block_size_slot] = launch_.threads;
      registers[block_slot] = block;
      registers[grid_size_slot] = launch_.blocks;
      registers[lane_slot] = i % warp_size;
      registers[lanes_from_here_slot] = ~std::uint32_t{0} << i % warp_size;
      threads_[i] = {i, registers, kernel_.code.data()};
    }
  }

  void run_block(unsigned block) {
    start_block(block);
    for (bool more = true; more; more = pass_barrier()) {
      for (std::size_t first = 0; first < threads_.size(); first += warp_size) run_warp(warp(first));
    }
    for (std::size_t first = 0; first < threads_.size(); first += warp_size) {
      counts_.double_arithmetic_by_warp +=
          warp_size * std::ranges::max(warp(first), {}, &Thread::double_arithmetic).double_arithmetic;
      for (const Thread& thread : warp(first)) counts_.double_arithmetic += thread.double_arithmetic;
    }
  }

  void run_warp(std::span<Thread> lanes) {
    for (bool more = true; more; more = exchange(lanes)) {
      for (Thread& thread : lanes) run_thread(thread);
    }
  }

  /// False once all threads have exited.
  bool pass_barrier() {
    const auto first =
        std::ranges::find_if(threads_, [](const Thread& t) { return t.at->kind != Kind::exit; });
    if (first == threads_.end()) return false;
    const Instruction* barrier = first->at;
    for (Thread& thread : threads_) {
      current_ = &thread;
      if (thread.at->kind != Kind::barrier || thread.at != barrier)
        throw Fault("the threads do not meet at one barrier");
      thread.resume();
    }
    shared_.pass_barrier();
    return true;
  }

  /// Carries out the shuffle or vote that a warp waits at, if any. Only whole warps are known.
  bool exchange(std::span<Thread> lanes) {
    const auto first = std::ranges::find_if(
        lanes, [](const Thread& t) { return t.waits_at(Kind::shuffle) || t.waits_at(Kind::vote); });
    if (first == lanes.end()) return false;
    const Instruction& wanted = *first->at;
    std::array<Word, warp_size> offered{};
    std::uint32_t ballot = 0;
    for (int lane = 0; lane < std::ssize(lanes); ++lane) {
      const Thread& thread = *(current_ = &lanes[lane]);
      const Word members = thread.operand(wanted.kind == Kind::vote ? 2 : 4);
      if (thread.at != &wanted || lanes.size() != warp_size || static_cast<std::int32_t>(members) != -1) {
        throw Fault("a shuffle or vote does not have its whole warp");
      }
      offered.at(lane) = low_bytes(thread.operand(1), 4);
      ballot |= (thread.operand(1) != 0 ? 1U : 0U) << lane;
    }
    for (int lane = 0; lane < warp_size; ++lane) {
      Thread& thread = lanes[lane];
      if (wanted.kind == Kind::shuffle) {
        const int source = source_lane(wanted.mode, lane, thread.operand(2), thread.operand(3));
        thread.operand(0) = offered.at(source < 0 ? lane : source);
        thread.operand(5) = source < 0 ? 0 : 1;
      } else if (wanted.mode == WarpMode::ballot) {
        thread.operand(0) = ballot;
      } else {
        thread.operand(0) = (wanted.mode == WarpMode::all ? ~ballot == 0 : ballot != 0) ? 1 : 0;
      }
      thread.resume();
    }
    return true;
  }

  char* locate(const Thread& thread, Word base, bool writes) {
    const Instruction& instruction = *thread.at;
    const std::size_t bytes = std::size_t{instruction.bytes} * instruction.elements;
    const Word address = base + instruction.offset;
    if ((address & (bytes - 1)) != 0) throw Fault("misaligned access");
    if (instruction.space == Space::shared)
      return shared_.access(low_bytes(address, 4), bytes, thread.number, writes);
    if (instruction.space == Space::parameter) {
      if (address + bytes > parameters_.size()) throw Fault("parameter access out of bounds");
      return &parameters_[address];
    }
    if (!global_.holds(address, bytes)) throw Fault("global-memory access out of bounds");
    ++counts_.global_accesses;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is what a register holds.
    return reinterpret_cast<char*>(address);
  }

  void move_data(const Thread& thread) {
    const Instruction& instruction = *thread.at;
    const unsigned bytes = instruction.bytes;
    const int count = instruction.elements;
    const bool gathers = instruction.kind == Kind::store || instruction.kind == Kind::pack;
    Word whole = gathers ? 0 : thread.operand(count);
    char* memory = reinterpret_cast<char*>(&whole);
    if (instruction.kind == Kind::load) memory = locate(thread, thread.operand(count), false);
    if (instruction.kind == Kind::store) memory = locate(thread, thread.operand(0), true);
    for (int i = 0; i < count; ++i, memory += bytes) {
      if (gathers) {
        std::memcpy(memory, &thread.operand(i + 1), bytes);
        continue;
      }
      Word value = 0;
      std::memcpy(&value, memory, bytes);
      const Word sign = instruction.sign_extends ? Word{1} << (8 * bytes - 1) : 0;
      thread.operand(i) = (value ^ sign) - sign;
    }
    if (instruction.kind == Kind::pack) thread.operand(0) = whole;
  }

  /// Most instructions only compute. What those touch is in locals, which their calls cannot change.
  static std::int64_t run_arithmetic(Thread& thread) {
    Word* const registers = thread.registers;
    const Instruction* const first = thread.at;
    std::int64_t double_arithmetic = 0;
    for (const Instruction* at = first;; ++at) {
      thread.at = at;  // A fault names it.
      if (at->kind != Kind::compute || at->guard != true_slot) {
        thread.double_arithmetic += double_arithmetic;
        return at - first;
      }
      const int* const slots = at->operands;
      registers[slots[0]] = at->compute(registers[slots[1]], registers[slots[2]], registers[slots[3]]);
      double_arithmetic += at->double_arithmetic ? 1 : 0;
    }
  }

  void run_thread(Thread& thread) {
    current_ = &thread;
    std::int64_t executed = 0;
    for (; !thread.waiting; ++executed) {
      executed += run_arithmetic(thread);
      const Instruction& instruction = *thread.at;
      if ((thread.registers[instruction.guard] != 0) != instruction.guard_value ||
          instruction.kind == Kind::nothing) {
        ++thread.at;
      } else if (instruction.kind == Kind::compute) {
        thread.operand(0) = instruction.compute(thread.operand(1), thread.operand(2), thread.operand(3));
        thread.double_arithmetic += instruction.double_arithmetic ? 1 : 0;
        ++thread.at;
      } else if (instruction.kind == Kind::branch) {
        thread.at = &kernel_.code[instruction.offset];
      } else if (instruction.kind < Kind::branch) {
        move_data(thread);
        ++thread.at;
      } else {
        thread.waiting = true;
      }
    }
    counts_.instructions += executed;
  }

  const Kernel& kernel_;
  const Launch& launch_;
  const Regions& global_;
  std::vector<char> parameters_;
  SharedMemory shared_;
  std::vector<Thread> threads_;
  const Thread* current_ = nullptr;
  Counts counts_;
};

}  // namespace

Counts run_kernel(const Kernel& kernel, const Launch& launch, const Regions& global) {
  return Machine(kernel, launch, global).run();
}

}  // namespace ptx
