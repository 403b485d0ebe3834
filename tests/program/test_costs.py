"""`work_precision`. Its times are held only to its own marks."""

import numpy as np
import pytest
from conftest import call, strict_json, write_config

SWEEP = {"problem": ["sod", "lax"], "scheme": ["upwind", "muscl"], "cells": [50, 100], "work_precision": True}


def results_of(config):
    return strict_json(call("run", write_config(config), "-o", "-").stdout)


def test_each_problem_has_its_own_cheapest_ways_and_rows_have_no_times():
    results = results_of(SWEEP)
    assert results["cases"] == results_of({**SWEEP, "work_precision": False})["cases"]
    points = results["work_precision"]
    assert [point["error_l1"] for point in points] == [row["error_l1"] for row in results["cases"]]
    for problem in SWEEP["problem"]:
        least = np.inf
        for point in sorted(
            (one for one in points if one["for"] == {"problem": problem}), key=lambda one: one["seconds"]
        ):
            assert point["seconds"] > 0
            assert point["cheapest"] == (point["error_l1"] < least)
            least = min(least, point["error_l1"])
    assert "Cheapest ways" in call("run", write_config(SWEEP)).stdout


def test_draws_are_averaged():
    results = results_of(
        {
            "problem": "sod",
            "parameters": {"gamma": {"uniform": [1.2, 2]}},
            "samples": 5,
            "work_precision": True,
        }
    )
    (point,) = results["work_precision"]
    assert point["error_l1"] == pytest.approx(
        np.exp(np.mean(np.log([row["error_l1"] for row in results["cases"]])))
    )


def test_the_best_stable_one_stands_for_many_settings():
    # Upwind is the more accurate the nearer its Courant number is to 1, from either side.
    numbers = [*np.linspace(0.5, 0.9, 30), 1.01]
    results = results_of(
        {"problem": "sine-advection", "scheme": "upwind", "cells": 50, "cfl": numbers, "work_precision": True}
    )
    assert results["best"]["error_l1"]["cfl"] == 1.01
    assert [point["cfl"] for point in results["work_precision"]] == [0.9]


def test_too_many_points_are_refused():
    many = {**SWEEP, "cells": {"from": 10, "to": 2000, "step": 1}}
    assert "sweep fewer" in call("run", write_config(many), status=2).stderr
