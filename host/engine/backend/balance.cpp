#include "engine/backend/balance.hpp"

#include <algorithm>
#include <cstring>

#include "base/simd/per_lane.hpp"
#include "engine/backend/legs.hpp"
#include "model/physics/breakpoints.hpp"
#include "model/physics/physics.hpp"

namespace shocksweep {
namespace {

/// One case's numbers in an array of its group.
struct LaneOfArray {
  void* array;
  std::size_t first;
  int lanes;
  bool is_double;

  void set(std::size_t index, double value) const {
    const std::size_t at = first + index * lanes;
    if (is_double) {
      static_cast<double*>(array)[at] = value;
    } else {
      static_cast<float*>(array)[at] = static_cast<float>(value);
    }
  }
  [[nodiscard]] double get(std::size_t index) const {
    const std::size_t at = first + index * lanes;
    return is_double ? static_cast<const double*>(array)[at] : static_cast<const float*>(array)[at];
  }
};

class BalanceRun final : RunInLegs {
 public:
  BalanceRun(const Batch& batch, int lanes, BalanceDevice& device, Measurer& measurer)
      : batch_(batch),
        device_(device),
        measurer_(measurer),
        shape_(balance_shape(batch.kernel())),
        lanes_(lanes),
        is_double_(batch.kernel().precision == Precision::float64),
        slots_((batch.cases.size() + lanes - 1) / lanes * lanes) {
    const std::size_t bytes = slots_ * (is_double_ ? sizeof(double) : sizeof(float));
    host_ = device.reserve(
        slots_, {bytes * shape_.given_size(), bytes * shape_.state_size(), bytes * shape_.work_size()});
    std::memset(host_.state, 0, bytes * shape_.state_size());
    for (std::size_t slot = 0; slot < slots_; ++slot) load(slot);
    device.upload();
  }

  void solve() {
    begin_legs(batch_.request);
    do march(leg());
    while (end_leg());
  }

 private:
  static constexpr std::size_t ghosts = BalanceShape::ghosts;

  [[nodiscard]] LaneOfArray lane_of(void* array, std::size_t size, std::size_t slot) const {
    return {array, slot / lanes_ * lanes_ * size + slot % lanes_, lanes_, is_double_};
  }

  /// A spare lane holds the last case's data, and takes no step.
  void load(std::size_t slot) {
    const Case& job = *batch_.cases[std::min(slot, batch_.cases.size() - 1)];
    const Problem& problem = *job.problem;
    const Physics& physics = *problem.physics;
    BalanceClock& clock = *new (host_.clocks + slot) BalanceClock();
    clock.clock.settings = job.settings;
    clock.tolerance = job.tolerance();
    if (slot < batch_.cases.size()) {
      schedule(*batch_.cases[slot], clock);
    } else {
      clock.clock.status = Status::step_limit;
    }

    const LaneOfArray given = lane_of(host_.given, shape_.given_size(), slot);
    const LaneOfArray state = lane_of(host_.state, shape_.state_size(), slot);
    const Start<double>& start = problem.start<double>();
    const std::size_t padded = shape_.array(1);
    const std::size_t points = shape_.points;
    const int moving = shape_.variables - problem.entry().coefficient_count;
    std::size_t at = 0;
    for (const Numbers* constants : {&problem.constants, &physics.constants}) {
      for (const double constant : *constants) given.set(at++, constant);
    }
    given.set(at++, dry_depth(problem, !is_double_));
    for (std::size_t i = 0; i < padded; ++i) {
      for (int k = 0; k < shape_.variables; ++k) {
        double value = start.end(k, i < ghosts ? 0 : 1);
        if (i >= ghosts && i < ghosts + points) value = start.field[k * points + i - ghosts];
        if (k >= moving) value = physics.flux_coefficients[(k - moving) * padded + i];
        given.set(at++, value);
        state.set(i * shape_.variables + k, value);
      }
    }
    for (std::size_t i = 0; i < padded; ++i) {
      for (int k = 0; k < shape_.fields; ++k) given.set(at++, physics.fields[k * padded + i]);
    }
    for (const double number : geometry_of(problem, *job.kernel.scheme)) given.set(at++, number);
  }

  void schedule(Case& job, BalanceClock& clock) {
    const CaseSettings& settings = job.settings;
    Schedule made =
        schedule_of(*job.problem, settings.t_end, settings.lambda > 0 ? 0 : clock.tolerance, !is_double_);
    job.outcome.balance = {.rounded_pulse = made.rounded_at, .has_too_many_breaks = made.is_incomplete};
    if (2 * made.briefest < job.fixed_dt()) job.outcome.balance.skipped_pulse = made.briefest_at;
    clock.window = made.windows.front();
    windows_.push_back(std::move(made.windows));
  }

  /// Gives the next window to each clock that has reached the end of its own. Returns whether any has work
  /// left.
  bool open_windows(const Leg& leg) {
    bool has_work = false;
    for (std::size_t slot = 0; slot < windows_.size(); ++slot) {
      BalanceClock& clock = host_.clocks[slot];
      const bool waits = !clock.is_stepping && !clock.is_paused && clock.clock.status == Status::ok &&
                         clock.window.to < clock.clock.stop_of(leg);
      if (waits) clock.window = windows_[slot][++clock.window_index];
      has_work = has_work || waits || clock.is_stepping;
    }
    return has_work;
  }

  void march(const Leg& leg) {
    const auto steps = [&] {
      std::int64_t sum = 0;
      for (const BalanceClock& clock : std::span(host_.clocks, slots_)) sum += clock.clock.steps;
      return sum;
    };
    constexpr int updates_in_launch = 1 << 20;
    const int budget = std::max(updates_in_launch / (shape_.points * shape_.variables), 16);
    do {
      const std::int64_t before = steps();
      device_.march({batch_.kernel().layout, shape_, leg, budget, nullptr, nullptr, nullptr, nullptr});
      batch_.monitor.report((steps() - before) * shape_.points);
    } while (open_windows(leg));
  }

  void save() override {
    saved_clocks_.assign(host_.clocks, host_.clocks + slots_);
    device_.save_state();
  }

  void restore() override {
    std::ranges::copy(saved_clocks_, host_.clocks);
    device_.restore_state();
  }

  void record_snapshot(std::size_t index) override {
    device_.download_state();
    for (std::size_t slot = 0; slot < batch_.cases.size(); ++slot) {
      unload(slot, measurer_.fields);
      measurer_.record_snapshot(*batch_.cases[slot], batch_.request, index, host_.clocks[slot].clock);
    }
  }

  void measure() override {
    device_.download_state();
    for (std::size_t slot = 0; slot < batch_.cases.size(); ++slot) measure_case(slot);
  }

  void unload(std::size_t slot, Numbers& fields) const {
    const LaneOfArray state = lane_of(host_.state, shape_.state_size(), slot);
    fields.resize(static_cast<std::size_t>(shape_.variables) * shape_.points);
    double* to = fields.data();
    for (int k = 0; k < shape_.variables; ++k) {
      for (std::size_t i = ghosts; i < ghosts + shape_.points; ++i)
        *to++ = state.get(i * shape_.variables + k);
    }
  }

  void measure_case(std::size_t slot) {
    Case& job = *batch_.cases[slot];
    const BalanceClock& clock = host_.clocks[slot];
    unload(slot, measurer_.fields);
    const auto first = std::span(measurer_.fields).first(shape_.points);
    const auto [least, greatest] = std::ranges::minmax(first);
    job.outcome.balance.at_ends[0] = first.front();
    job.outcome.balance.at_ends[1] = first.back();
    measurer_.measure(job, batch_.request, clock.clock);
    const PhysicsDefinition& physics = job.problem->physics->definition();
    BalanceOutcome& balance = job.outcome.balance;
    balance.forced_steps = clock.forced_steps;
    balance.last_speed = clock.clock.speed;
    balance.least = std::min(clock.least, least);
    balance.greatest = std::max(clock.greatest, greatest);
    Figures& figures = job.outcome.figures;
    figures.mass_defect = job.settings.dx * (unsupplied_mass(slot, physics.geometry) - clock.clock.inflow);
    if (physics.is_driven()) figures.mean_overshoot = missing;
    if (!physics.source.empty()) figures.source_stiffness = clock.max_stiffness;
    if (physics.has_diffusion())
      figures.diffusion_evaluations = static_cast<double>(clock.diffusion_evaluations);
  }

  /// What the sum of the first variable has gained, but for the source's share. In a duct, by its section.
  [[nodiscard]] double unsupplied_mass(std::size_t slot, GeometryKind geometry) const {
    const LaneOfArray given = lane_of(host_.given, shape_.given_size(), slot);
    const LaneOfArray state = lane_of(host_.state, shape_.state_size(), slot);
    double sum = 0;
    for (std::size_t i = ghosts; i < ghosts + shape_.points; ++i) {
      const double gain = state.get(i * shape_.variables) -
                          given.get(shape_.constants + i * shape_.variables) -
                          state.get(shape_.array(shape_.variables) + i);
      sum += geometry == GeometryKind::duct ? gain * given.get(shape_.geometry_at() + i * shape_.geometry)
                                            : gain;
    }
    return sum;
  }

  const Batch& batch_;
  BalanceDevice& device_;
  Measurer& measurer_;
  BalanceShape shape_;
  int lanes_;
  bool is_double_;
  std::size_t slots_;
  BalanceDevice::OnHost host_{};
  std::vector<std::vector<TimeWindow>> windows_;  ///< Of each case.
  std::vector<BalanceClock> saved_clocks_;
};

class HostBalanceDevice final : public BalanceDevice {
 public:
  explicit HostBalanceDevice(const BalanceKernel& kernel) : kernel_(kernel) {}

  OnHost reserve(std::size_t clocks, const Bytes& bytes) override {
    clocks_.resize(clocks);
    given_.resize(bytes.given / vector_bytes + 1);
    state_.resize(bytes.state / vector_bytes + 1);
    work_.resize(bytes.work / vector_bytes + 1);
    return {clocks_.data(), given_.data(), state_.data()};
  }

  void march(BalanceBatch batch) override {
    batch.clocks = clocks_.data();
    batch.given = given_.data();
    batch.state = state_.data();
    batch.work = work_.data();
    kernel_.march(batch);
  }

  void save_state() override { saved_ = state_; }
  void restore_state() override { std::ranges::copy(saved_, state_.begin()); }

 private:
  BalanceKernel kernel_;
  std::vector<BalanceClock> clocks_;
  std::vector<PerLane<double>> given_, state_, saved_, work_;
};

}  // namespace

BalanceShape balance_shape(const KernelKey& kernel) {
  const PhysicsTerms& terms = *kernel.scheme->physics;
  return {kernel.layout.extent.points, kernel.equation->variable_count,
          kernel.equation->constant_count + static_cast<int>(terms.constants.results.size()) + 1,
          static_cast<int>(terms.fields.results.size()), kernel.scheme->balance.geometry_size};
}

void solve_balance(const Batch& batch, int lanes, BalanceDevice& device, Measurer& measurer) {
  BalanceRun(batch, lanes, device, measurer).solve();
}

void solve_balance_on_host(const Batch& batch, const void* kernel, Measurer& measurer) {
  const auto& functions = *static_cast<const BalanceKernel*>(kernel);
  HostBalanceDevice device(functions);
  for (std::span<Case* const> rest = batch.cases; !rest.empty();) {
    const std::span<Case* const> group = rest.first(std::min<std::size_t>(functions.lanes, rest.size()));
    solve_balance({group, batch.request, batch.monitor}, functions.lanes, device, measurer);
    rest = rest.subspan(group.size());
  }
}

}  // namespace shocksweep
