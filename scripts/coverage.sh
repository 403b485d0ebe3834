#!/usr/bin/env bash
# Runs the tests in a build that counts lines, and prints the coverage of each layer.
# Usage: coverage.sh [REGEX]. With it, only the ctest tests that match run again; the others keep their counts.
source "$(dirname "$0")/setup.sh"

folder=$PWD/build/coverage
chosen=${1:-.}

install_test_tools
install_packages clang-19 libclang-rt-19-dev llvm-19 lcov
configure_with_tests "$folder" --preset coverage -DSHOCKSWEEP_BENCH=OFF -DSHOCKSWEEP_WERROR=OFF
build "$folder"

# By the PATH, which some tests empty to have no compiler.
export PATH=$PWD/scripts/compilers:$PATH SHOCKSWEEP_CXX=counting-clang++ SHOCKSWEEP_CACHE=$folder/cache
unset LLVM_PROFILE_FILE
(($#)) || rm -rf "$folder/profiles"
mkdir -p "$folder/kernels"

# These examine the build, NVRTC's output or the interpreter, and add no line of the product.
left_out='^(program\.(build|layers)|nvrtc-.*|spills-.*|ptx-interpreter)$'
gpu_sample='Agreement.*/0:Batches.*:FailureReport.*:LongGrids.Every*:PhysicsAgreement.*/0:Snapshots.AreShortRunsInABatch'

# Usage: run_test NAME. Threads would spoil each other's counts, so a test keeps to one core.
run_test() {
  local cores output
  read -ra cores <<<"$CORES"
  [[ $1 != suite.cuda.* ]] || export GTEST_FILTER=$gpu_sample
  output=$(taskset -c "${cores[SLOT]}" ctest --test-dir "$folder" -R "^$1\$" --verbose) ||
    { tail -n 100 <<<"$output"; return 1; }
  grep -o 'Test  *#.*' <<<"$output"
  ! grep 'LLVM Profile' <<<"$output"  # Counts were lost.
}
CORES=$(python3 -c 'import os; print(*os.sched_getaffinity(0))')
export -f run_test
export CORES folder gpu_sample
status=0
ctest --test-dir "$folder" --show-only -R "$chosen" -E "$left_out" | sed -n 's/^ *Test  *#[0-9]*: //p' |
  xargs -n 1 -P "$(wc -w <<<"$CORES")" --process-slot-var=SLOT bash -c 'run_test "$0"' >&2 || status=1

objects=("$folder"/tests/{suite,host,physics}_tests "$folder"/python/shocksweep/*.so)
for profile in "$folder"/profiles/kernel_*; do
  name=${profile##*/}
  objects+=("$folder/kernels/${name%-*}")
done
llvm-profdata-19 merge --sparse "$folder/profiles" -o "$folder/all.profdata"
# llvm-cov's own summary takes a template's best instance; this format has the lines that any instance ran.
# It warns of "mismatched data" for each inline function that one file has but never calls, which is harmless.
llvm-cov-19 export --format=lcov --skip-functions --skip-branches "--instr-profile=$folder/all.profdata" \
  "$folder/shocksweep" "${objects[@]/#/--object=}" --sources include host cuda >"$folder/lines.info"
rm -rf "$folder/report"
genhtml --quiet --no-function-coverage --prefix "$PWD" --output-directory "$folder/report" "$folder/lines.info"

sed "s|^SF:$PWD/|SF:|" "$folder/lines.info" | awk -F '[:/,]' '
  function row(name, ran, lines) { return sprintf("%-20s %6d %6d %6.1f%%", name, lines, lines - ran, 100 * ran / lines) }
  $1 == "SF" { layer = $2 == "cuda" ? $2 : $2 "/" $3 }
  $1 == "DA" { lines[layer]++; all++; if ($3 > 0) { ran[layer]++; all_ran++ } }
  END {
    printf "%-20s %6s %6s %7s\n", "Layer", "Lines", "Missed", "Covered"; fflush()
    for (layer in lines) print row(layer, ran[layer], lines[layer]) | "sort"
    close("sort")
    print row("all", all_ran, all)
  }'
echo "Annotated sources: build/coverage/report/index.html"
((status == 0)) || echo "Some tests failed; see above." >&2
exit "$status"
