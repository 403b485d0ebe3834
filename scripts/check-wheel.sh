#!/usr/bin/env bash
# Builds the wheel, and tries it in a minimal Debian that has only Python. Arguments go to wheel.sh.
source "$(dirname "$0")/setup.sh"
source scripts/debian.sh

install_test_tools
install_packages debootstrap git
configure_with_tests
build build shocksweep ptx_stand_in
scripts/wheel.sh "$@"

as_root=()
((EUID == 0)) || as_root=(sudo)
root=$(mktemp -d)
trap '"${as_root[@]}" rm -rf --one-file-system "$root"' EXIT
"${as_root[@]}" debootstrap --variant=minbase --include=python3-venv bookworm "$root" "$(debian_mirror)" >build/wheel/debootstrap.log

# The root gets its Python packages from a folder, as it knows nothing of this machine's index.
mkdir -p "$root/trial/wheels"
wheels=(dist/shocksweep-*.whl)
[[ ${1:-} == --quick ]] && wheels=(build/wheel/quick/shocksweep-*.whl)
build/venv/bin/pip download --quiet --dest "$root/trial/wheels" "${wheels[0]}[cuda12,cuda13]" nvidia-cuda-nvrtc{==13.5.79,-cu12==12.9.86} \
  h5py pytest cmake ninja --requirement scripts/wheel-requirements.txt
git clone --quiet . "$root/trial/source"
cp -r tests/wheel "$root/trial"
cp build/tests/stand-in/libcudart.so.13 "$root/trial/wheel/libcuda.so.1"
for table in 1 2; do build/shocksweep run configs/table-$table.json --quiet >"$root/trial/wheel/table-$table.txt"; done

"${as_root[@]}" chroot "$root" env -i PATH=/venv/bin:/usr/sbin:/usr/bin:/sbin:/bin HOME=/root PIP_NO_INDEX=1 PIP_FIND_LINKS=/trial/wheels \
  "WHEEL_IS_QUICK=${1:-}" bash -ec 'python3 -m venv /venv; hash -r
    TIMEFORMAT="The wheel installed in %1R s."
    time pip install --quiet shocksweep
    pip install --quiet h5py pytest
    pytest -q --tb=short -p no:cacheprovider /trial/wheel'
