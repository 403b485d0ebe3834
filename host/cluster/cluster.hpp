// The processes that `mpirun` or `srun` started together.
#pragma once

#include <cstdlib>
#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace shocksweep {

/// Messages may be sent and received on any thread.
class Cluster {
 public:
  virtual ~Cluster() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  /// Among the ranks of this machine.
  [[nodiscard]] virtual int local_rank() const = 0;
  [[nodiscard]] virtual int local_size() const = 0;

  /// Both call `waiting` between polls, which may throw to give up.
  virtual void send(int to, int channel, std::string bytes, const std::function<void()>& waiting) = 0;
  virtual std::string receive(int from, int channel, const std::function<void()>& waiting) = 0;

  /// With status 0, waits for all ranks. With any other, ends the whole job.
  virtual void leave(int status) = 0;
};

/// Null if this process was started alone. Throws InputError if it was not, but has no MPI.
std::unique_ptr<Cluster> join_cluster();

/// The launcher's count of ranks; nothing if it gives none.
inline std::optional<long> launched_ranks() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* value = std::getenv(name)) return std::strtol(value, nullptr, 10);
  }
  return std::nullopt;
}

}  // namespace shocksweep
