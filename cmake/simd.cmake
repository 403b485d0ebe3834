# Sets SHOCKSWEEP_SIMD_DEFINITIONS, which choose Highway's targets, and SHOCKSWEEP_LANE_FLAGS, with which
# vector kernels are compiled, here or at run time.

# Targets without a fused multiply-add cannot give the same bits; those processors run the scalar
# one. Scalable vectors cannot be members of a struct. Each release of Highway adds targets, so this lists
# those that are wanted, for which host/engine/cpu/simd_target.cpp has the flags.
set(simd_targets HWY_SCALAR|HWY_EMU128|HWY_NEON|HWY_AVX2)
if(NOT SHOCKSWEEP_SANITIZE AND NOT SHOCKSWEEP_COVERAGE)  # One vector target shows what those can see.
  string(APPEND simd_targets |HWY_AVX3)
endif()
set(SHOCKSWEEP_SIMD_DEFINITIONS HWY_BROKEN_EMU128=1 "HWY_DISABLED_TARGETS=(~(${simd_targets}))")

set(SHOCKSWEEP_LANE_FLAGS -O2)
if(SHOCKSWEEP_COVERAGE)
  set(SHOCKSWEEP_LANE_FLAGS -O1)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # Lets structs of vectors live in registers.
  list(APPEND SHOCKSWEEP_LANE_FLAGS --param=sra-max-scalarization-size-Ospeed=8192)
endif()
# Processors of the Skylake family decode a loop slowly if a jump in it crosses a 32-byte line.
include(CheckCXXCompilerFlag)
set(aligned_jumps -Wa,-mbranches-within-32B-boundaries)
check_cxx_compiler_flag(${aligned_jumps} SHOCKSWEEP_CAN_ALIGN_JUMPS)
if(SHOCKSWEEP_CAN_ALIGN_JUMPS)
  list(APPEND SHOCKSWEEP_LANE_FLAGS ${aligned_jumps})
endif()
