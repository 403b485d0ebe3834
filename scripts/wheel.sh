#!/usr/bin/env bash
# Builds dist/shocksweep-*.whl: one manylinux wheel for every supported Python, with its libraries inside.
# With --quick, for tests, the schemes that are compiled on demand get SIMD kernels for `burgers` alone.
source "$(dirname "$0")/setup.sh"
source scripts/debian.sh

case ${1:-} in
  "") only_vectorised="" output=dist ;;
  --quick) only_vectorised=burgers output=build/wheel/quick ;;
  *) echo "usage: $0 [--quick]" >&2 && exit 2 ;;
esac
use_build_cache
install_build_tools
install_packages dpkg-dev
work=build/wheel
make_environment $work/venv scripts/wheel-requirements.txt
export PATH=$PWD/$work/venv/bin:$PATH

# Debian's own library would bring curl, two TLS libraries and Kerberos. This one only lays out files, so
# it needs no optimising. Its configuration works only from inside its build folder.
if [[ ! -e $work/hdf5/lib/libhdf5_hl.a ]]; then
  apt_in $work/hdf5-source source hdf5
  mkdir -p $work/hdf5-build
  env -C $work/hdf5-build cmake "$PWD"/$work/hdf5-source/hdf5-*/ -G Ninja --log-level=ERROR -Wno-dev \
    "-DCMAKE_INSTALL_PREFIX=$PWD/$work/hdf5" -DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS_RELEASE=-DNDEBUG \
    -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF \
    -DHDF5_DISABLE_COMPILER_WARNINGS=ON -DHDF5_BUILD_{TOOLS,UTILS,EXAMPLES,CPP_LIB}=OFF
  cmake --build $work/hdf5-build --target install >$work/hdf5-build.log
fi

rm -rf $work/{raw,repaired,unpacked}
# The build folder is as deep as the usual one, so that ccache can share objects between them.
pip wheel . --quiet --no-deps --no-build-isolation --wheel-dir $work/raw --config-settings=build-dir=build-wheel \
  --config-settings=cmake.define.{SHOCKSWEEP_WHEEL=ON,"SHOCKSWEEP_WERROR=${CI:-OFF}","SHOCKSWEEP_ONLY_VECTORISED=$only_vectorised","SHOCKSWEEP_OWN_HDF5=$PWD/$work/hdf5"}
auditwheel repair --wheel-dir $work/repaired $work/raw/*.whl
wheel unpack --dest $work/unpacked $work/repaired/*.whl
python scripts/add_licences.py $work/unpacked/* $work/hdf5-source/hdf5-*/COPYING*
mkdir -p $output
rm -f $output/shocksweep-*.whl
wheel pack --dest-dir $output $work/unpacked/*
