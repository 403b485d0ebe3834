#!/usr/bin/env bash
# Installs the peers, builds, and measures the table of docs/speed.md. Arguments go to compare.py.
source "$(dirname "$0")/../scripts/setup.sh"

install_test_tools
install_packages gfortran time
make_environment build/peers bench/requirements.txt
configure_with_tests
build build shocksweep _core plain_loop fast_loop plain_euler peak
lscpu | sed -n 's/^Model name: *//p'
build/shocksweep list | sed -n '/^Back ends/,$s/^  cpu  *//p'
build/peers/bin/python bench/compare.py "$@"
