// The figures of stopped cases, computed where their fields are.
#pragma once

#include "cuda/device_batch.cuh"
#include "cuda/runtime.cuh"
#include "shocksweep/core/figures.hpp"

namespace shocksweep::gpu {

struct Measurement {
  FigureInputs inputs;
  int exact = -1;  ///< Which of the batch's exact solutions; -1 for none.
};

/// Writes each case's primitive fields in double: [case][variable][point], `batch.variable_count` variables.
/// A scalar also gets its f'(u) in `wave_speeds`, unless that is null.
/// `constants` are the problems' own, in double.
template <class Real>
void make_primitive(const CudaStream& stream, int equation, const DeviceBatch<Real>& batch, int count,
                    const double* constants, double* primitive, double* wave_speeds);

/// `exact` has the layout of `primitive`, in which a case takes `case_size` numbers.
void measure(const CudaStream& stream, int count, int points, const DeviceCase* cases,
             const Measurement* measurements, const double* primitive, const double* wave_speeds,
             const double* exact, std::size_t case_size, Figures* figures);

}  // namespace shocksweep::gpu
