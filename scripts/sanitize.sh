#!/usr/bin/env bash
# Runs the host tests, and a sample of the kernels of physics, under ASan and UBSan, in a build that has no CUDA, HDF5 or MPI.
source "$(dirname "$0")/setup.sh"

install_test_tools
configure build/sanitize --preset sanitize -DSHOCKSWEEP_WERROR=OFF
build build/sanitize suite_tests host_tests

# These repeat code that others run: on far more data, or with kernels on demand, which only
# suite.instrumented-physics instruments. That has a filter of its own.
long_tests=(LongGrids.TheLargestAgrees 'Examples.TheLeapfrogFromAPerturbedStart*' 'RiemannProperty.*'
  'Property.TheCpuAgrees*' 'Simd.CasesInLanes*' 'Simd.SegmentsInLanes*' 'Simd.AWide*' 'Summary.AMonteCarlo*'
  'MethodOfLines.*' 'RiemannSolvers.R*' 'AnyHybrid.I*' 'Fallback.F*' 'Fallback.C*' 'Fallback.A*' 'OwnScheme.*Match*' 'OwnScheme.The*'
  'PhysicsAgreement.*' Snapshots.AreShortRunsWithEveryOtherScheme
  'PartsAgreement.*/0' 'PartsAgreement.*/3' 'PartsAgreement.*/4' 'PartsAgreement.*/5' 'PartsAgreement.*/7' 'PartsAgreement.*/8')
if [[ -z ${SHOCKSWEEP_TEST_ALL:-} ]]; then
  GTEST_FILTER=-$(IFS=:; echo "${long_tests[*]}")
  export GTEST_FILTER
fi
ctest --test-dir build/sanitize --label-regex host --parallel "$(nproc)" --output-on-failure --no-tests=error
