#!/usr/bin/env bash
# Runs the equation and the scheme of docs/extending.md on all back ends: built in, and from --header.
source "$(dirname "$0")/setup.sh"

install_test_tools
configure_with_tests
build build shocksweep extended_program ptx_stand_in
SHOCKSWEEP_BUILD=$PWD/build tests/cuda/on_device.sh build/shocksweep "$PWD/build/tests/stand-in" \
  build/venv/bin/python -m pytest -q -p no:cacheprovider tests/program/test_extension.py
