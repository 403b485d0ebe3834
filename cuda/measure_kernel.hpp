// The figures of stopped cases, computed where their fields are.
#pragma once

#include "cuda/device_batch.hpp"
#include "cuda/runtime.hpp"
#include "shocksweep/core/closed_forms.hpp"
#include "shocksweep/core/figures.hpp"
#include "shocksweep/core/grid.hpp"

namespace shocksweep::gpu {

struct Measurement {
  FigureInputs inputs;
  int exact = -1;  ///< Which of the batch's exact solutions; -1 for none.

  /// If it exists, the kernel writes that solution itself, and adds what the inputs need to know of it.
  ClosedForm closed_form = {};
  Grid grid = {};
  Bracket shock_window = {};
};

/// `exact` has the layout of `outputs`, in which a case takes `case_size` numbers.
void measure(const CudaStream& stream, int count, int points, const DeviceCase* cases,
             const Measurement* measurements, const double* outputs, const double* wave_speeds, double* exact,
             std::size_t case_size, Figures* figures);

/// Its attributes exist if this build has code for a device.
const void* any_prebuilt_kernel();

}  // namespace shocksweep::gpu
