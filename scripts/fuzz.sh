#!/usr/bin/env bash
# Fuzzes the config reader and the CSV readers side by side. Usage: fuzz.sh [SECONDS]
source "$(dirname "$0")/setup.sh"

seconds=${1:-600}
# A short run spends most of its time on the build, unless that is not optimised.
optimisation=-O1
((seconds >= 60)) || optimisation=-O0
install_build_tools
install_packages clang-19 libclang-rt-19-dev
configure build/fuzz -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19 -DSHOCKSWEEP_FUZZ=ON \
  "-DSHOCKSWEEP_CHECKED_OPTIMISATION=$optimisation" \
  -DSHOCKSWEEP_WERROR=OFF -DSHOCKSWEEP_CUDA=OFF -DSHOCKSWEEP_HDF5=OFF -DSHOCKSWEEP_MPI=OFF
build build/fuzz config_fuzzer csv_fuzzer

# Usage: fuzz NAME SEED_FOLDER
fuzz() {
  local log=build/fuzz/$1.log
  mkdir -p "build/fuzz/corpus-$1"
  "build/fuzz/tests/fuzz/$1_fuzzer" "build/fuzz/corpus-$1" "$2" -dict=tests/fuzz/words.dict -max_len=2000 -timeout=30 \
    "-max_total_time=$seconds" -artifact_prefix=build/fuzz/ 2>"$log" || { tail -n 40 "$log"; return 1; }
  echo "$1: $(tail -n 1 "$log")"
}
fuzz config configs &
config=$!
fuzz csv tests/fuzz/csv
wait "$config"
