"""The equation and the scheme of docs/extending.md. scripts/check-extension.sh builds what this runs."""

import subprocess

import numpy as np
import pytest
from conftest import BUILD, PROGRAM, strict_json, write_config

FOLDER = BUILD / "tests/extension"
HEADERS = [FOLDER / "include/shocksweep" / name for name in ("equations/cubic.hpp", "schemes/smoothed.hpp")]
ROADS = {
    "registry": [FOLDER / "extended_program", "run"],
    "header": [PROGRAM, "run", *(f"--header={path}" for path in HEADERS)],
}


def run(road, config, backend, status=0):
    command = [*ROADS[road], write_config(config), "--backend", backend, "-o", "-"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=200)
    assert done.returncode == status, done.stderr
    return strict_json(done.stdout)["cases"] if status == 0 else None, done.stderr


def on_all_backends(road, config):
    (rows, messages), *others = (run(road, config, name) for name in ("reference", "cpu", "cuda"))
    for other, _ in others:
        assert [row["fields"] for row in other] == [row["fields"] for row in rows]
    return rows, messages


@pytest.mark.parametrize("road", ROADS)
def test_the_equation(road):
    riemann = {"left": {"u": 1}, "right": {"u": -1}}
    config = {"equation": "cubic", "riemann": riemann, "t_end": 0.2, "cells": 200, "scheme": "muscl"}
    (row,), _ = on_all_backends(road, {**config, "save_fields": True})
    # The tangent from u = 1 touches at -1/2, so the shock runs at 1/4.
    assert abs(row["shock_location"] - 0.55) < 0.005
    assert abs(row["shock_error_cells"]) < 1
    assert row["error_l1"] < 0.01


@pytest.mark.parametrize("road", ROADS)
def test_the_scheme_and_its_parameter(road):
    config = {"problem": "sine-advection", "cells": 40, "lambda": 0.8, "t_end": 0.2, "scheme": "smoothed"}
    smoothings = [1, 0.8, 0.5]
    rows, messages = on_all_backends(
        road, {**config, "cases": [{"smoothing": 1}, {"smoothing": 0.8}, {}], "save_fields": True}
    )
    xi = 2 * np.pi / 40
    for row, smoothing in zip(rows, smoothings, strict=True):
        factor = 1 - smoothing * (1 - np.cos(xi)) - 0.8j * np.sin(xi)
        wave = factor**10 * np.exp(2j * np.pi * np.array(row["x"]))
        np.testing.assert_allclose(row["fields"]["u"], wave.imag, rtol=0, atol=1e-13)
    # It is stable while c^2 <= smoothing.
    assert "stability limit, 0.7071" in messages
    assert "from 0 to 1" in run(road, {**config, "smoothing": 2}, "cpu", status=2)[1]
