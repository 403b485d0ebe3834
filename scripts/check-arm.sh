#!/usr/bin/env bash
# Cross-builds the program for 64-bit ARM, runs it under qemu, and compares its results with this machine's.
source "$(dirname "$0")/setup.sh"
source scripts/debian.sh

install_test_tools
install_packages g++-aarch64-linux-gnu qemu-user
configure_with_tests
build build shocksweep

root=$PWD/build/arm/root
if [[ ! -e $root ]]; then
  ARCHITECTURE=arm64 apt_in build/arm/packages download libhwy-dev libhwy1 libfmt-dev libfmt9
  for package in build/arm/packages/*.deb; do dpkg-deb --extract "$package" "$root"; done
fi
libraries=$root/usr/lib/aarch64-linux-gnu
PKG_CONFIG_LIBDIR=$libraries/pkgconfig PKG_CONFIG_SYSROOT_DIR=$root configure build/arm \
  -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc \
  -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ "-Dfmt_DIR=$libraries/cmake/fmt" \
  -DSHOCKSWEEP_{HDF5,MPI,PAGMO}=OFF
build build/arm shocksweep

export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu QEMU_CPU=neoverse-n1 QEMU_SET_ENV=LD_LIBRARY_PATH=$libraries
build/venv/bin/python -m pytest -q -p no:cacheprovider tests/arm
