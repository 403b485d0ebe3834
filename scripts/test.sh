#!/usr/bin/env bash
# Installs what is missing, builds, and runs all tests. Arguments go to ctest.
source "$(dirname "$0")/setup.sh"

install_test_tools
configure_with_tests
build build
ctest --test-dir build --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
