#!/usr/bin/env bash
# Runs a sample of the suite on the interpreter with one NVRTC's kernels alone, then gives their PTX to ptxas.
# Usage: nvrtc_sample.sh SUITE STAND_IN_FOLDER NVRTC PTXAS CAPABILITY SM...
set -euo pipefail
suite=$1 ptxas=$4
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export LD_LIBRARY_PATH=$2 SHOCKSWEEP_NVRTC=$3 PTX_CAPABILITY=$5 SHOCKSWEEP_CACHE=$work
export SHOCKSWEEP_PREBUILT=0 SHOCKSWEEP_TEST_BACKEND=cuda
shift 5

sample=${NVRTC_SAMPLE:-Batches.MixClosedForms*:FailureReport.NamesTheNegativeValue:PartsAgreement.*/0:PhysicsAgreement.*/0}
"$suite" "--gtest_filter=$sample"

# An entry is a line of names, the PTX, a NUL byte and its key.
mapfile -t entries < <(grep -la '^\.target sm_' "$work"/kernels/*.kernel)
((${#entries[@]} >= 5))
for entry in "${entries[@]}"; do
  sed -z '2,$d' "$entry" | tr -d '\0' | tail -n +2 >"$work/kernel.ptx"
  # It would order -0 below +0, as the host does not.
  if grep -E 'm(in|ax)\.f(32|64).* 0[df]0+;' "$work/kernel.ptx"; then exit 1; fi
  for sm; do "$ptxas" "-arch=sm_$sm" "$work/kernel.ptx" -o "$work/kernel.cubin"; done
done
echo "ptxas accepts ${#entries[@]} modules for sm $*"
