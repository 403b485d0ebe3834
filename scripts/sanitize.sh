#!/usr/bin/env bash
# Runs the host tests under ASan and UBSan, in a build that has no CUDA, HDF5 or MPI.
source "$(dirname "$0")/setup.sh"

install_test_tools
configure build/sanitize -DSHOCKSWEEP_SANITIZE=ON -DSHOCKSWEEP_TESTS=ON -DSHOCKSWEEP_WERROR=OFF -DSHOCKSWEEP_ALL_KERNELS=ON \
  -DSHOCKSWEEP_CUDA=OFF -DSHOCKSWEEP_HDF5=OFF -DSHOCKSWEEP_MPI=OFF
build build/sanitize suite_tests host_tests
ctest --test-dir build/sanitize --label-regex host --parallel "$(nproc)" --output-on-failure --no-tests=error
