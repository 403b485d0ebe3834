"""What a build from source decides, on machines that are imitated."""

import os
import subprocess
from pathlib import Path

from conftest import BUILD, ROOT, stand_in

OPTIONAL_PARTS = [f"-DSHOCKSWEEP_{part}=OFF" for part in ("HDF5", "MPI", "PAGMO")]


def configure(*options, capability="", status=0):
    Path("nvidia-smi").write_text(f"#!/bin/sh\necho {capability}\n")
    Path("nvidia-smi").chmod(0o755)
    environment = {**os.environ, "PATH": f"{Path.cwd()}:{os.environ['PATH']}"}
    plotly = f"-DSHOCKSWEEP_PLOTLY_JS={ROOT / 'README.md'}"  # Any file spares the download.
    command = ["cmake", "-S", ROOT, "-B", "build", "-GNinja", plotly, *OPTIONAL_PARTS, *options]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return " ".join(done.stderr.split()) if status else Path("build/compile_commands.json").read_text()


def test_gpu_kernels_are_built_ahead_only_for_a_card_that_is_known():
    stand_in()
    toolkit = (BUILD / "CMakeCache.txt").read_text().split("CUDAToolkit_BIN_DIR:PATH=")[1].split("\n")[0]
    for login_node_or_v100 in ("", "7.0"):
        commands = configure(f"-DCUDAToolkit_ROOT={Path(toolkit).parent}", capability=login_node_or_v100)
        assert "prebuilt_absent.cpp" in commands
        assert "prebuilt_kernels.cu" not in commands
    # On an H100 too, the tests' interpreter gets the PTX that it has in CI.
    assert "arch=compute_75,code=[sm_75,sm_90,compute_75]" in configure(capability="9.0")


def test_all_missing_packages_are_named_with_the_command_that_installs_them():
    message = configure(
        "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON", status=1
    )
    assert "needs fmt, CLI11, which" in message
    assert "sudo apt install g++" in message
