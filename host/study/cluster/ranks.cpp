#include "study/cluster/ranks.hpp"

#include <algorithm>
#include <cstring>
#include <thread>

#include "base/util/cgroups.hpp"
#include "base/util/fail.hpp"

namespace shocksweep {
namespace {

constexpr int handshake_channel = 0;

void keep_waiting() {}

/// A value as its bytes, which serves as all ranks run one build. A container's follow its size.
template <class Value>
void append_serialised(std::string& bytes, const Value& value) {
  if constexpr (std::is_trivially_copyable_v<Value>) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  } else {
    append_serialised(bytes, value.size());
    bytes.append(reinterpret_cast<const char*>(value.data()), value.size() * sizeof value[0]);
  }
}

template <class... Values>
std::string serialised(const Values&... values) {
  std::string bytes;
  (append_serialised(bytes, values), ...);
  return bytes;
}

/// Reads what was serialised, in the same order.
class Message {
 public:
  explicit Message(std::string bytes) : bytes_(std::move(bytes)) {}

  template <class Value>
  Value take() {
    Value value{};
    if constexpr (std::is_trivially_copyable_v<Value>) {
      read(&value, sizeof value);
    } else {
      value.resize(take<std::size_t>());
      read(value.data(), value.size() * sizeof value[0]);
    }
    return value;
  }

 private:
  void read(void* to, std::size_t count) {
    if (count > bytes_.size() - position_) fault("a message between ranks is cut short");
    if (count > 0) std::memcpy(to, &bytes_[position_], count);
    position_ += count;
  }

  std::string bytes_;
  std::size_t position_ = 0;
};

using Indices = std::vector<std::int64_t>;

class RemoteBackend final : public Backend {
 public:
  RemoteBackend(Cluster& cluster, int rank, int channel, bool gpu)
      : cluster_(cluster), rank_(rank), channel_(channel), gpu_(gpu) {}
  RemoteBackend(const RemoteBackend&) = delete;
  RemoteBackend& operator=(const RemoteBackend&) = delete;

  /// An empty list of cases lets the worker go. After a failure the whole job is aborted instead.
  ~RemoteBackend() override {
    if (std::uncaught_exceptions() == 0) cluster_.send(rank_, channel_, serialised(Indices()), keep_waiting);
  }

  [[nodiscard]] bool is_remote() const override { return true; }

  /// Larger than a local batch, to hide the round trip.
  [[nodiscard]] BatchSize batch_size(const KernelKey& kernel) const override {
    constexpr int long_grid = 8192;
    const int granule = gpu_ ? 512 : 16;
    return {gpu_ ? 2e10 : 1e8, kernel.layout.extent.points >= long_grid ? 1 : granule};
  }

  void run(const Batch& batch) override {
    const auto waiting = [&] { batch.monitor.report(0); };
    Indices indices;
    for (const Case* job : batch.cases) indices.push_back(job->index);
    cluster_.send(rank_, channel_, serialised(indices), waiting);
    Message reply(cluster_.receive(rank_, channel_, waiting));
    if (const auto error = reply.take<std::string>(); !error.empty()) fault("rank {}: {}", rank_, error);
    for (Case* job : batch.cases) {
      job->outcome = {reply.take<Figures>(),          reply.take<Numbers>(), reply.take<Numbers>(),
                      reply.take<ReferenceOutcome>(), reply.take<Numbers>(), reply.take<BalanceOutcome>(),
                      reply.take<MissedSnapshot>()};
      batch.monitor.cell_updates += job->outcome.figures.steps * job->problem->extent.points;
    }
  }

 private:
  Cluster& cluster_;
  int rank_, channel_;
  bool gpu_;
};

/// Starts with an error's text, which is empty if all went well.
std::string solve_batch(RunStudy& study, Backend& backend, const Indices& indices) {
  try {
    std::vector<Case> cases = study.make_cases(indices);
    std::vector<Case*> pointers(cases.size());
    std::ranges::transform(cases, pointers.begin(), [](Case& job) { return &job; });
    Monitor monitor;
    backend.run({pointers, study.request(), monitor});
    std::string reply = serialised(std::string());
    for (const Case& job : cases) {
      const Outcome& outcome = job.outcome;
      reply += serialised(outcome.figures, outcome.fields, outcome.snapshots, outcome.reference,
                          outcome.reference_values, outcome.balance, outcome.missed_snapshot);
    }
    return reply;
  } catch (const std::exception& error) {
    return serialised(std::string(error.what()));
  }
}

std::string identity(const RunStudy& study) { return fmt::format("{} {}", version(), study.fingerprint()); }

}  // namespace

Options share_of_machine(const Cluster& cluster, Options options) {
  options.gpu = cluster.local_rank();
  const double cores = std::min<double>(std::thread::hardware_concurrency(), group_limits().cores);
  const int fair_share = static_cast<int>(cores) / cluster.local_size();
  if (options.threads == 0) options.threads = std::clamp(fair_share, 1, thread_count(0));
  return options;
}

void add_other_ranks(Cluster& cluster, const RunStudy& study, Backends& backends) {
  int warned_ranks = backends.warning.empty() ? 0 : 1;
  for (int rank = 1; rank < cluster.size(); ++rank) {
    Message handshake(cluster.receive(rank, handshake_channel, keep_waiting));
    if (handshake.take<std::string>() != identity(study)) {
      reject("rank {} has another config, input file or version of shocksweep than rank 0", rank);
    }
    const bool gpu = handshake.take<std::string>() == "cuda";
    if (const auto warning = handshake.take<std::string>(); !warning.empty() && warned_ranks++ == 0)
      backends.warning = fmt::format("on rank {}, {}", rank, warning);
    for (int channel = handshake.take<int>(); channel > handshake_channel; --channel) {
      backends.workers.push_back(std::make_unique<RemoteBackend>(cluster, rank, channel, gpu));
    }
  }
  if (warned_ranks > 1) backends.warning += fmt::format(" ({} ranks pass a GPU over)", warned_ranks);
  backends.device = fmt::format("{} ranks; the first has {}", cluster.size(), backends.device);
}

void serve_rank_zero(Cluster& cluster, RunStudy& study, Backends& backends) {
  const int workers = static_cast<int>(backends.workers.size());
  cluster.send(0, handshake_channel, serialised(identity(study), backends.name, backends.warning, workers),
               keep_waiting);
  std::vector<std::jthread> threads;
  for (int channel = 1; channel <= workers; ++channel) {
    threads.emplace_back([&, channel] {
      for (;;) {
        const auto indices = Message(cluster.receive(0, channel, keep_waiting)).take<Indices>();
        if (indices.empty()) return;
        cluster.send(0, channel, solve_batch(study, *backends.workers[channel - 1], indices), keep_waiting);
      }
    });
  }
}

}  // namespace shocksweep
