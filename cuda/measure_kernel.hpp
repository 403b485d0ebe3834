// The figures of stopped cases, computed where their fields are.
#pragma once

#include "cuda/device_batch.hpp"
#include "cuda/runtime.hpp"
#include "shocksweep/core/figures.hpp"

namespace shocksweep::gpu {

struct Measurement {
  FigureInputs inputs;
  int exact = -1;  ///< Which of the batch's exact solutions; -1 for none.
};

/// `exact` has the layout of `outputs`, in which a case takes `case_size` numbers.
void measure(const CudaStream& stream, int count, int points, const DeviceCase* cases,
             const Measurement* measurements, const double* outputs, const double* wave_speeds,
             const double* exact, std::size_t case_size, Figures* figures);

/// Its attributes exist if this build has code for a device.
const void* any_prebuilt_kernel();

}  // namespace shocksweep::gpu
