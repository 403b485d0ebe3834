import json
import subprocess
from pathlib import Path

import h5py
import numpy as np
import xarray
from conftest import PROGRAM, call, files, wait_for, write_config

WAVE = {"problem": "sine-advection", "cells": 50, "t_end": 0.5, "snapshots": [0, 0.2, 0.5]}


def test_xarray_opens_one_grid_directly():
    config = {**WAVE, "parameters": {"speed": [1, -1]}, "scheme": ["upwind", "lax-wendroff"], "cfl": 1}
    call("run", write_config(config), "-o", "out.json")
    with xarray.open_dataset("out.json.h5", engine="h5netcdf") as data:
        assert data["u"].dims == ("case", "time", "x")
        assert list(data["scheme"].values.astype(str)) == ["upwind", "lax-wendroff"] * 2
        assert json.loads(data.attrs["config"]) == config
        exact = np.sin(2 * np.pi * (data["x"] - data["parameters.speed"] * data["time"]))
        assert float(abs(data["u"] - exact).max()) < 1e-13
        assert "parameters.speed" in data["u"].coords
    assert "snapshots" not in json.loads(Path("out.json").read_text())["cases"][0]


def test_each_grid_is_a_group_and_a_failed_case_is_nan_from_then_on():
    config = {
        "problem": "sod",
        "cfl": [0.9, 3],
        "cells": [20, 30],
        "snapshots": [0, 0.2],
        "save_fields": True,
    }
    call("run", write_config(config), "-o", "out.jsonl")
    rows = [json.loads(line) for line in Path("out.jsonl").read_text().splitlines()]
    with h5py.File("out.jsonl.h5") as file:
        assert list(file) == ["grid_0", "grid_1"]
        fine = file["grid_1"]
        assert list(fine["case"]) == [1, 3]
        assert list(fine["status"]) == [b"ok", b"nonphysical"]
        assert list(fine["x"]) == rows[1]["x"]
        assert list(fine["p"][0, 1]) == rows[1]["fields"]["p"]
        assert fine["rho"][1, 0, 0] == 1
        assert np.isnan(fine["rho"][1, 1]).all()


def test_snapshots_survive_a_kill():
    write_config({**WAVE, "theta": {"from": 0, "to": 1, "count": 10000}, "cells": [50, 120], "t_end": 15})
    with subprocess.Popen(
        [PROGRAM, "run", "config.json", "-o", "out.csv", "--threads", "1", "--backend", "cpu"]
    ) as process:
        wait_for(Path("out.csv.resume").exists)
        process.kill()
    assert not Path("out.csv.h5").exists()
    call("run", "config.json", "-o", "out.csv", "--resume", "--backend", "cpu")
    call("run", "config.json", "-o", "whole.csv", "--backend", "cpu")
    with h5py.File("out.csv.h5") as resumed, h5py.File("whole.csv.h5") as whole:
        for grid in whole:
            for name in whole[grid]:
                np.testing.assert_array_equal(resumed[grid][name][:], whole[grid][name][:])


def test_snapshots_need_a_file():
    assert "-o FILE" in call("run", write_config(WAVE), status=2).stderr
    assert files() == ["config.json"]
