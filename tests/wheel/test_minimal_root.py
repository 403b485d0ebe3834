"""The wheel, in the minimal root of scripts/check-wheel.sh. The tests install more as they go."""

import importlib.metadata
import json
import os
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import h5py
import numpy as np
import pytest
import shocksweep

HERE = Path(__file__).parent
SOURCE = HERE.parent / "source"
STEP = {"riemann": {"left": {"u": 1}, "right": {"u": 0}}, "t_end": 0.3, "cells": 100}
OWN_FLUX = {**STEP, "flux": {"u": "u^3/3"}, "scheme": "muscl"}  # Its shock runs at a third.
PROBLEMS = {
    **{name: {"problem": name} for name in ("burgers-sine", "sine-advection", "dam-break", "sod", "brio-wu")},
    **{name: {"equation": name, **STEP} for name in ("traffic", "buckley-leverett")},
    "linear-system": {"equation": "linear-system", "matrix": [[0, 1], [1, 0]], "initial": {"p": "x", "u": 0}},
}
SCHEMES = [
    "hybrid",
    "lax-wendroff",
    "lax-friedrichs",
    "ftcs",
    "iterated",
    "richtmyer",
    "maccormack",
    "upwind",
    "leapfrog",
    "muscl",
    "hybrid-weno",
    "weno5",
    "weno5-z",
    "teno5",
    "mp5",
    "upwind5",
    "central6",
    "rusanov",
    "central-upwind",
]

pytestmark = pytest.mark.skipif(not SOURCE.exists(), reason="it installs packages, so only in that root")


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def call(*command, status=0, **variables):
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, **variables})
    assert done.returncode == status, done.stdout + done.stderr
    return done


def install(*packages):
    call("apt-get", "install", "-qy", "--no-install-recommends", *packages, DEBIAN_FRONTEND="noninteractive")


def test_it_is_one_wheel_with_its_licences_and_there_is_no_compiler():
    assert not any(map(shutil.which, ["g++", "c++", "cc", "clang++"]))
    wheel = importlib.metadata.distribution("shocksweep")
    assert "Tag: cp310-abi3-manylinux_2_35_" in wheel.read_text("WHEEL")
    folders = {file.parts[2] for file in wheel.files if "licenses" in file.parts}
    assert {"hdf5", "libpagmo8", "libhwy1", "libfmt9", "libtbb12", "libeigen3-dev", "plotly"} <= folders


@pytest.mark.parametrize("table", ["table-1", "table-2"])
def test_the_tables_of_1974(table):
    assert (
        call("shocksweep", "run", SOURCE / f"configs/{table}.json").stdout
        == (HERE / f"{table}.txt").read_text()
    )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_equation_runs_with_every_scheme(problem):
    config = {**PROBLEMS[problem], "scheme": SCHEMES, "cells": 60, "t_end": 0.01, "save_fields": True}
    with warnings.catch_warnings(action="ignore"):
        found, expected = (shocksweep.run(config, backend=backend) for backend in ("auto", "reference"))
    assert (found["steps"] > 0).all()
    # The quick wheel has only plain loops for other equations, and those are `reference` itself.
    if problem == "burgers-sine" or not os.environ.get("WHEEL_IS_QUICK"):
        assert not [notice for notice in found.notices if "plain loops" in notice]
        for case, wanted in zip(found.arrays, expected.arrays, strict=True):
            np.testing.assert_equal(case, wanted)


def test_a_weno_sweep_with_snapshots_and_a_report_beside_h5py():
    config = {
        "problem": "burgers-sine",
        "scheme": "weno5-z",
        "cfl": 0.1,
        "cells": [100, 200],
        "t_end": 0.05,
        "snapshots": [0.05],
    }
    Path("weno.json").write_text(json.dumps(config))
    # Each HDF5 has a file open while the other works.
    with h5py.File("other.h5", "w") as other:
        assert (
            shocksweep._core.command_line(["shocksweep", "run", "weno.json", "-o", "out.json", "--report"])
            == 0
        )
        other["kept"] = [1, 2]
    results = shocksweep.run(config)
    assert results["error_l1"][0] / results["error_l1"][1] > 2**4
    with h5py.File("out.json.h5") as snapshots, h5py.File("other.h5") as other:
        np.testing.assert_array_equal(snapshots["grid_1/u"][0], results.arrays[1]["snapshots.u"])
        assert list(other["kept"]) == [1, 2]
    for page in (Path("out.html").read_text(), results.report().html):
        assert "Plotly" in page
        assert "cannot be drawn" not in page


def test_tune_and_check_work():
    assert shocksweep.tune(SOURCE / "configs/tune/sod.json").tuned
    assert "Verdict: all that can run without a compiler passed" in call("shocksweep", "check").stdout


def test_several_tasks_are_refused():
    done = call("shocksweep", "run", SOURCE / "configs/table-1.json", status=2, PMIX_RANK="1")
    assert "built without MPI" in done.stderr


@pytest.mark.parametrize("major", [12, 13])
def test_an_extra_adds_all_that_a_gpu_needs_but_the_driver(major):
    Path("cubic.json").write_text(json.dumps(OWN_FLUX))
    command = ["shocksweep", "run", "cubic.json", "--backend=cuda", "-o-"]
    driver = {"LD_LIBRARY_PATH": str(HERE), "PTX_DRIVER": f"{major}990"}
    assert f"[cuda{major}]" in call(*command, status=2, **driver).stderr
    call("pip", "install", f"shocksweep[cuda{major}]")
    assert json.loads(call(*command, **driver).stdout)["cases"][0]["shock_location"] == pytest.approx(
        0.6, abs=0.01
    )
    call("pip", "uninstall", "-y", "nvidia-cuda-nvrtc-cu12", "nvidia-cuda-nvrtc")


def failure_of_source_build():
    done = call(sys.executable, "-m", "pip", "wheel", "--no-deps", f"git+file://{SOURCE}", status=1)
    message = " ".join((done.stdout + done.stderr).split())
    assert "sudo apt install g++ pkg-config" in message, done.stdout + done.stderr
    return message


def test_a_flux_and_a_build_from_source_ask_for_what_they_need():
    with pytest.raises(ValueError, match=r"needs a C\+\+ compiler.*sudo apt install g\+\+"):
        shocksweep.run(OWN_FLUX)
    install("git")
    assert "needs a C++ compiler" in failure_of_source_build()
    install("g++")
    assert shocksweep.run(OWN_FLUX)["shock_location"][0] == pytest.approx(0.6, abs=0.01)
    assert "needs fmt, nlohmann_json" in failure_of_source_build()
