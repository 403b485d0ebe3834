// The analysis of one case of a stability sweep.
#pragma once

#include "analysis/accuracy.hpp"
#include "analysis/internal_boundary.hpp"
#include "analysis/linear_model.hpp"
#include "analysis/memo.hpp"
#include "analysis/stability_case.hpp"

namespace shocksweep {

/// As `wave_errors` of a stencil. A nonlinear scheme's are measured, which may compile its kernel.
std::vector<WaveErrors> wave_errors(const StabilityCase& job, double courant, double last_xi, int count);

enum class AnalysisStatus : std::uint8_t { ok, von_neumann_unstable, not_dissipative };

/// Metrics by column name; one that is absent is null.
struct StabilityResult {
  NamedNumbers figures;
  std::vector<CaseArray> arrays;
};

/// Safe to use from several threads.
class StabilityAnalysis {
 public:
  StabilityResult analyse(const StabilityCase& job);

 private:
  NamedNumbers describe_scheme(const StabilityCase& job);

  StabilityResult analyse_internal_boundary(const StabilityCase& job);

  Memo<std::tuple<const Stencil*, LinearModel, NamedNumbers, Numbers>, NamedNumbers> schemes_{20000};
  Memo<std::tuple<Weights, Perturbation, int>, InternalBoundary> boundaries_{2000};
};

}  // namespace shocksweep
