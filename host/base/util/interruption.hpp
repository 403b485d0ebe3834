// Cooperative cancellation. The check is thread-local, so long work needs no token passed down to it.
#pragma once

#include <chrono>
#include <functional>
#include <vector>

namespace shocksweep {

/// While it lives, `interruption_point` calls `check` on this thread, which throws to stop the work.
class InterruptionScope {
 public:
  explicit InterruptionScope(std::function<void()> check);
  InterruptionScope(const InterruptionScope&) = delete;
  InterruptionScope& operator=(const InterruptionScope&) = delete;
  ~InterruptionScope();

 private:
  friend void interruption_point();

  std::function<void()> check_;
  std::chrono::steady_clock::time_point last_check_ = std::chrono::steady_clock::now();
  InterruptionScope* outer_;
};

/// How often a scope's check is called at most, and how long a wait may go without an interruption point.
inline constexpr std::chrono::milliseconds interruption_period{20};

/// It costs a reading of the clock, so call it about once in a millisecond of work.
void interruption_point();

/// Runs each task on a thread of its own. The first exception, of a task or of this thread's interruption
/// point, stops the others at theirs, and is thrown here once all have ended.
void run_side_by_side(const std::vector<std::function<void()>>& tasks);

}  // namespace shocksweep
