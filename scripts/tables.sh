#!/usr/bin/env bash
# Installs what is missing, builds build/shocksweep, and recomputes the two tables of 1974.
source "$(dirname "$0")/setup.sh"

install_build_tools
configure build
build build shocksweep
for number in 1 2; do
  printf '\nTable %s of Goldberg & Abarbanel 1974, recomputed\n' "$number"
  build/shocksweep run "configs/table-$number.json"
done
