#!/usr/bin/env bash
# For the owner of a GPU: checks the CUDA back end on it, then prints its throughput table.
source "$(dirname "$0")/../scripts/setup.sh"

# For a V100, or a driver of CUDA 12.
export LD_LIBRARY_PATH=${LD_LIBRARY_PATH:+$LD_LIBRARY_PATH:}$PWD/build/toolkit-12/nvidia/cuda_nvrtc/lib
scripts/test.sh --label-regex cuda
if build/shocksweep list | grep -E '^  cuda +not available' >&2; then
  echo "There is no GPU here, so the table has the CPU alone." >&2
fi
build/bench/throughput --benchmark_counters_tabular=true "$@"
