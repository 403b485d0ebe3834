import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pandas
import pytest
import shocksweep
import tomllib
from conftest import BUILD, ROOT, SMALL, call, strict_json, write_config


def test_columns_are_typed_arrays_with_the_programs_values():
    results = shocksweep.run(ROOT / "configs/table-1.json")
    rows = strict_json(call("run", ROOT / "configs/table-1.json", "-o", "-").stdout)["cases"]
    assert list(results) == list(rows[0])
    assert results["steps"].dtype == np.int64
    for name in ("steps", "probe_error", "scheme", "switch", "status"):
        assert list(results[name]) == [row[name] for row in rows]
    assert results.best["probe_error"]["case"] == 1
    assert results.to_pandas().loc[1, "steps"] == 213


def test_arrays_and_frames_serve_as_axes():
    cases = pandas.DataFrame({"threshold": [0.2, None], "form": ["pointwise", "conservative"]})
    results = shocksweep.run(
        {**SMALL, "theta": np.linspace(0, 1, 7), "cfl": np.float32(0.5), "cases": cases}, {"dx": 0.2}
    )
    np.testing.assert_array_equal(results["theta"], np.tile(np.linspace(0, 1, 7), 2))
    np.testing.assert_array_equal(results["threshold"][[0, 7]], [0.2, np.nan])
    assert results["cells"][0] == 30


def test_a_batch_of_initial_data_is_an_axis():
    profiles = np.random.default_rng(0).random((16, 5)).T
    config = {
        "equation": "advection",
        "boundary": "periodic",
        "initial": {"u": profiles},
        "cfl": 1,
        "t_end": 0.25,
    }
    results = shocksweep.run({**config, "save_fields": True})
    assert list(results["profile"]) == [0, 1, 2, 3, 4]
    np.testing.assert_allclose(results.stack("fields.u"), np.roll(profiles, 4, axis=1), atol=1e-15)


STILL = {"t_end": 0, "save_fields": True}


@pytest.mark.parametrize("from_file", [False, True])
@pytest.mark.parametrize("key", ["initial", "initial.u", " Initial.U"])
def test_an_array_in_an_override_is_a_profile(key, from_file):
    config = {**STILL, "initial": {"u": "x"}}
    config = write_config(config) if from_file else config
    for array in (
        np.arange(4.0),
        np.arange(8).reshape(2, 4),
        [np.arange(4.0)] * 3,
        np.arange(4).astype(object),
    ):
        results = shocksweep.run(config, {key: {"u": array} if key == "initial" else array})
        np.testing.assert_array_equal(results.stack("fields.u"), np.array(array, ndmin=2))


def test_profiles_and_overrides_mix_as_other_keys_do():
    water = {**STILL, "equation": "shallow-water", "initial.h": np.array([1.0, 2]), "initial.u": 3}
    assert shocksweep.run(water).stack("fields.h").tolist() == [[1, 2]]
    assert shocksweep.run(water, {"initial.u": np.array([5, 6])}).stack("fields.u").tolist() == [[5, 6]]
    assert shocksweep.run(water, {"initial.h": "4*x", "cells": 2}).stack("fields.h").tolist() == [[1, 3]]
    assert len(shocksweep.run(STILL, {"initial.u": [1, 2, 3]})["case"]) == 3


def test_nothing_hidden_is_used():
    masked = np.ma.masked_greater([0.1, 9, 0.3], 1)
    for keys in (
        {"theta": masked},
        {"theta": [0.1, np.ma.masked]},
        {"initial": {"u": masked}},
        {"initial.u": [masked]},
    ):
        with pytest.raises(ValueError, match="masked values"):
            shocksweep.run({**SMALL, **keys})
    with pytest.raises(ValueError, match="takes an expression"):
        shocksweep.run(SMALL, {"exact.u": np.zeros(61)})
    assert len(shocksweep.run({**SMALL, "theta": np.ma.array([0.1, 0.3])})["case"]) == 2
    with pytest.warns(shocksweep.SetupWarning, match="not read as x"):
        shocksweep.run({**STILL, "initial": {"u": pandas.Series([1, 2, 3], [0, 0.1, 1])}})


def test_long_doubles_are_numbers():
    theta = np.array([0.25, 0.5], np.longdouble)
    assert shocksweep.run({**SMALL, "theta": theta, "cfl": theta[1]})["theta"].tolist() == [0.25, 0.5]


def test_a_frame_keeps_the_keys_in_its_index():
    frame = pandas.DataFrame({"theta": [0.2, 0.7], "cfl": [0.5, 0.6], "run": ["a", "b"]})
    base = {"problem": "sod", "cells": 20}
    for index in (["theta", "run"], ["theta", "cfl", "run"], "run"):
        results = shocksweep.run({**base, "cases": frame.set_index(index)})
        assert (results["theta"].tolist(), results["cfl"].tolist(), results.notices) == (
            [0.2, 0.7],
            [0.5, 0.6],
            [],
        )
    with pytest.warns(shocksweep.SetupWarning, match='ignoring the column "run"'):
        assert shocksweep.run({**base, "cases": frame.set_index("theta")})["theta"].tolist() == [0.2, 0.7]
    with pytest.warns(shocksweep.SetupWarning, match='ignoring the column "flux"'):
        shocksweep.run({**base, "cases": frame.rename(columns={"run": "flux"})})
    with pytest.raises(ValueError, match="nearest"):
        shocksweep.run({**base, "cases": frame.set_index("run").rename(columns={"theta": "theat"})})


def test_a_failed_case_says_where():
    results = shocksweep.run({"problem": "toro-2", "scheme": ["lax-wendroff", "upwind"]})
    assert results["failure_variable"].tolist() == ["p", None]
    assert "p is negative at x = 0.49" in results.notices[0]
    results.to_xarray().to_netcdf("results.nc", engine="h5netcdf")


def test_a_library_built_with_fast_math_changes_no_bit():
    """Such a library turns denormals off as it loads, and the tails of this pulse are denormal."""
    Path("fast.c").write_text("int unused;")
    subprocess.run(["cc", "-fPIC", "-c", "fast.c"], check=True)
    start_up = subprocess.check_output(["cc", "-print-file-name=crtfastmath.o"], text=True).strip()
    subprocess.run(["cc", "-shared", "fast.o", start_up, "-o", "fast.so"], check=True)
    script = """
import ctypes, shocksweep, sys
config = {"problem": "gaussian-pulse", "parameters": {"width": 0.01}, "t_end": 0.05, "save_fields": True}
before = shocksweep.run(config).stack("fields.u")
assert ((before != 0) & (abs(before) < sys.float_info.min)).any()
ctypes.CDLL("./fast.so")
assert sys.float_info.min / 2 == 0
assert shocksweep.run(config).stack("fields.u").tobytes() == before.tobytes()
assert sys.float_info.min / 2 == 0
"""
    subprocess.run(
        [sys.executable, "-c", script], env={**os.environ, "PYTHONPATH": str(BUILD / "python")}, check=True
    )


def test_a_system_takes_its_variables_in_the_order_given():
    initial = {"v": np.ones(8), "a": 0}
    results = shocksweep.run(
        {"equation": "linear-system", "matrix": np.eye(2), "initial": initial, "t_end": 0, "probe": 0.5}
    )
    assert results["probe_value"][0] == 1


def test_swept_keys_become_dimensions():
    config = {**SMALL, "cases": [{"form": "pointwise"}, {"form": "conservative"}], "dx": [0.2, 0.1]}
    results = shocksweep.run({**config, "threshold": {"uniform": [0, 1]}, "samples": 4})
    data = results.to_xarray()
    assert dict(data["error_l1"].sizes) == {"cases": 2, "dx": 2, "theta": 3, "sample": 4}
    assert (data["form"].dims, data["threshold"].dims) == (("cases",), ("sample",))
    chosen = data.sel(theta=0.5, dx=0.1).isel(cases=1, sample=2)
    assert chosen["error_l1"] == results["error_l1"][24 + 12 + 4 + 2]


def test_fields_and_snapshots_join_the_dataset():
    data = shocksweep.run({**SMALL, "snapshots": [0, 2], "save_fields": True}).to_xarray()
    assert data["snapshots.u"].dims == ("theta", "time", "x")
    np.testing.assert_array_equal(data["snapshots.u"].sel(time=2), data["fields.u"])
    assert shocksweep.run({"problem": "sod", "cells": 20}).to_xarray()["steps"].dims == ()


def test_stability():
    results = shocksweep.stability({"scheme": "iterated", "theta": [0.25, 1], "courant": 1})
    np.testing.assert_allclose(results["max_courant"], [2**0.5, 0.5**0.5])
    assert results["stable"].tolist() == [True, False]


def test_bad_input_is_a_value_error_with_the_programs_message():
    bad = {**SMALL, "treshold": 1}
    with pytest.raises(ValueError, match="nearest") as caught:
        shocksweep.run(bad)
    assert call("run", write_config(bad), status=2).stderr == f"error: {caught.value}\n"
    for keys, message in [
        ({"theta": float("nan")}, '"theta" must be a number'),
        ({"theta": {1, 2}}, "cannot hold a set"),
        ({"initial": {"u": np.ones(5)}}, "5 values, but the grid has 61"),
        ({"initial": {"u": np.full(61, np.inf)}}, '"initial.u" is not a finite number'),
        ({"initial": {"u": np.ones((2, 2, 2))}}, "takes the shape"),
    ]:
        with pytest.raises(ValueError, match=message):
            shocksweep.run({**SMALL, **keys})


def test_an_unstable_setting_warns():
    with pytest.warns(shocksweep.StabilityWarning, match="Courant number 2"):
        shocksweep.run({**SMALL, "cfl": 2})


def test_other_threads_run_meanwhile_and_ctrl_c_works():
    # The timer's thread can send the signal only if the sweep has let go of the GIL.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        shocksweep.run({**SMALL, "dx": 1e-5})


def test_the_package_is_the_command_too():
    environment = {**os.environ, "PYTHONPATH": str(BUILD / "python")}
    command = [sys.executable, "-m", "shocksweep", "run", write_config(SMALL)]
    assert subprocess.check_output(command, env=environment, text=True) == call("run", "config.json").stdout
    assert (
        shocksweep.__version__ == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    )


RIVER = {"equation": "shallow-water", "initial": {"h": "2 - bed", "u": 0}, "t_end": 0, "probe": 0.5}


def test_an_array_is_not_taken_for_an_axis_of_flat_beds():
    with pytest.raises(ValueError, match='"bed" takes an expression'):
        shocksweep.run({**RIVER, "bed": np.linspace(0, 1, 400)})


def test_a_frames_column_is_physics_only_if_the_config_has_some():
    beds = shocksweep.run({**RIVER, "bed": 0, "cases": pandas.DataFrame({"bed": [0.5, 1]})})
    assert list(beds["probe_value"]) == [1.5, 1]
    remarks = pandas.DataFrame({"theta": [0.5], "area": [3.0], "source": ["lab"]})
    assert list(shocksweep.run({"problem": "burgers-sine", "cases": remarks})["status"]) == ["ok"]
