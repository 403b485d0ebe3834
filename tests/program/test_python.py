import os
import signal
import subprocess
import sys
import threading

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
