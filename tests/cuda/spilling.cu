// Must fail to build under the kernels' flags: 200 live doubles cannot fit in 255 registers.
__global__ void spill(double* values, int rounds) {
  constexpr int count = 200;
  double kept[count];
#pragma unroll
  for (int i = 0; i < count; ++i) kept[i] = values[i];
  for (; rounds > 0; --rounds) {
#pragma unroll
    for (int i = 0; i < count; ++i) kept[i] *= kept[(i + 1) % count];
  }
#pragma unroll
  for (int i = 0; i < count; ++i) values[i] = kept[i];
}
