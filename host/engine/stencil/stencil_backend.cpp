#include "engine/stencil/stencil_backend.hpp"

#include <Eigen/SparseLU>
#include <algorithm>

#include "base/util/fail.hpp"
#include "engine/backend/legs.hpp"
#include "model/case/stencil_run.hpp"

namespace shocksweep {
namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Field = Eigen::VectorXd;  // Variable after variable.

Field as_field(const Numbers& level) { return Field::Map(level.data(), std::ssize(level)); }

Sparse circulant(const Terms& terms, int variables, int points) {
  std::vector<Eigen::Triplet<double>> entries;
  for (const Term& term : terms) {
    for (int entry = 0; entry < variables * variables; ++entry) {
      for (int j = 0; j < points && term.weight[entry] != 0; ++j) {
        const int source = ((j + term.x) % points + points) % points;
        entries.emplace_back(entry / variables * points + j, entry % variables * points + source,
                             term.weight[entry]);
      }
    }
  }
  const Eigen::Index size = Eigen::Index{variables} * points;
  Sparse matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// One step of a given length.
class Stepper {
 public:
  Stepper(const Coefficients& coefficients, int points)
      : current_(circulant(coefficients.current, coefficients.variables, points)),
        previous_(circulant(coefficients.previous, coefficients.variables, points)),
        divisor_(coefficients.variables == 1 && coefficients.next.size() == 1 && coefficients.next[0].x == 0
                     ? coefficients.next[0].weight[0]
                     : 0) {
    if (divisor_ != 0) return;
    solver_.compute(circulant(coefficients.next, coefficients.variables, points));
    if (solver_.info() != Eigen::Success)
      reject("\"stencil.next\" is singular on a grid of {} points", points);
  }

  [[nodiscard]] Field step(const Field& current, const Field& previous) const {
    const Field known = current_ * current + previous_ * previous;
    return divisor_ != 0 ? Field(known / divisor_) : Field(solver_.solve(known));
  }

 private:
  Sparse current_, previous_;
  double divisor_;  // 0 unless the scheme is explicit.
  Eigen::SparseLU<Sparse> solver_;
};

class StencilMarch {
 public:
  explicit StencilMarch(Case& job)
      : job_(job),
        run_(*job.stencil),
        stencil_(*run_.stencil),
        problem_(*job.problem),
        points_(problem_.extent.points),
        dt_(job.fixed_dt()),
        full_step_(stencil_.at(run_.values), points_),
        current_(Field::Map(problem_.initial.data(), Eigen::Index{stencil_.variables()} * points_)) {
    if (stencil_.staggered()) current_ = as_field(exact_level(job, 0));
    previous_ = current_;
  }

  void run(const Request& request, Monitor& monitor) {
    Measurer measurer;
    CaseRun run(job_, job_.first_clock<double>(), *this, request, measurer);
    if (stencil_.limit_on() != "c") run.clock.speed = 0;
    do {
      while (plan(run.clock, run.leg())) {
        step(run.clock);
        monitor.report(points_);
      }
    } while (run.end_leg());
    if (run.clock.status == Status::ok) correct_figures(job_.outcome.figures);
  }

  void save() { saved_ = {current_, previous_}; }
  void restore() { std::tie(current_, previous_) = saved_; }

  void unload(Numbers& fields) const {
    fields.assign(current_.begin(), current_.end());
    fields.resize(problem_.initial.size());
  }

 private:
  /// A scheme whose levels lie at different times cannot shorten a step, and ends a leg before its stop.
  bool plan(Clock& clock, const Leg& leg) const {
    const bool can_clip = !stencil_.three_levels() && !stencil_.staggered();
    return (can_clip || clock.t + dt_ <= clock.stop_of(leg) + 1e-6 * dt_) && clock.plan(leg);
  }

  void step(Clock& clock) {
    Field next;
    if (stencil_.three_levels() && clock.steps == 0) {
      next = as_field(second_level(job_));
      // The data may start from nothing, so growth is measured from both levels.
      const double size = std::max(current_.lpNorm<Eigen::Infinity>(), next.lpNorm<Eigen::Infinity>());
      clock.settings.size_limit =
          std::max(clock.settings.size_limit, std::min(job_.growth_limit * size, 1e300));
    } else if (clock.lambda == job_.settings.lambda) {
      next = full_step_.step(current_, previous_);
    } else {
      next = Stepper(stencil_.at(shortened(clock.lambda / job_.settings.lambda)), points_)
                 .step(current_, previous_);
    }
    previous_ = std::exchange(current_, std::move(next));
    const bool scalar = job_.kernel.layout.scalar;
    const double high = scalar ? current_.maxCoeff() : current_.lpNorm<Eigen::Infinity>();
    clock.record(job_.kernel.layout,
                 GridReduction<double>{scalar ? current_.minCoeff() : 1,
                                       current_.allFinite() ? high : infinity, clock.speed, 0, 0, 0});
  }

  [[nodiscard]] NamedNumbers shortened(double share) const {
    NamedNumbers values = run_.values;
    for (auto& [name, value] : values) {
      if (name == "c" || name == "r" || name == "dt" || scales_with_step(name)) value *= share;
    }
    return values;
  }

  void correct_figures(Figures& figures) const {
    if (stencil_.limit_on() != "c") figures.max_courant = missing;
    if (job_.ignores_exact) {
      std::ranges::fill(figures.errors, ErrorNorms{});
      figures.probe_error = missing;
    } else if (stencil_.staggered()) {
      const Field error = current_ - as_field(exact_level(job_, figures.t_final));
      for (int k = 0; k < stencil_.variables(); ++k) {
        ErrorSums sums;
        for (const double value : error.segment(Eigen::Index{k} * points_, points_)) sums.add(value);
        figures.errors[k] = sums.norms(problem_.grid.dx);
      }
    }
  }

  Case& job_;
  const StencilRun& run_;
  const Stencil& stencil_;
  const Problem& problem_;
  int points_;
  double dt_;
  Stepper full_step_;
  Field current_, previous_;
  std::pair<Field, Field> saved_;
};

class WithStencils final : public BackendWrapper {
 public:
  using BackendWrapper::BackendWrapper;

  [[nodiscard]] BatchSize batch_size(const KernelKey& kernel) const override {
    return kernel.scheme == nullptr ? BatchSize{1e6, 1} : inner_->batch_size(kernel);
  }

  void run(const Batch& batch) override {
    if (batch.kernel().scheme != nullptr) return inner_->run(batch);
    for (Case* job : batch.cases) StencilMarch(*job).run(batch.request, batch.monitor);
  }
};

}  // namespace

std::unique_ptr<Backend> with_stencils(std::unique_ptr<Backend> inner) {
  return std::make_unique<WithStencils>(std::move(inner));
}

}  // namespace shocksweep
