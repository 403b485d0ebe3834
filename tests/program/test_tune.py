"""`shocksweep tune` and `shocksweep.tune`, and the study of docs/study.md."""

import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import shocksweep
from conftest import PROGRAM, ROOT, call, files, strict_json, wait_for, without_run, write_config

SOD = ROOT / "configs/tune/sod.json"


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_2000_cases_beat_a_grid_of_90000_for_five_seeds():
    axes = {"theta": np.linspace(0, 1, 300), "threshold": np.geomspace(0.001, 0.2, 300)}
    grid = shocksweep.run({"problem": "sod", "cells": 200, **axes})
    best = grid["error_l1"][grid["total_variation"] < 0.92].min()
    courses = set()
    for seed in range(5):
        search = shocksweep.tune(SOD, {"seed": seed})
        (found,) = search.tuned
        again = shocksweep.run({"problem": "sod", "cells": 200, **{key: found[key] for key in axes}})
        assert len(search["case"]) == 2000
        assert again["error_l1"][0] == found["objective"] <= best
        assert again["total_variation"][0] < 0.92
        courses.add(search["theta"].sum())
    assert len(courses) == 5


def test_threads_and_back_end_change_nothing():
    for name, words in {
        "a": ["--threads", 1],
        "b": ["--threads", 5],
        "c": ["--backend", "reference"],
    }.items():
        call("tune", SOD, "-o", f"{name}.json", *words)
    assert without_run("a.json") == without_run("b.json") == without_run("c.json")


def test_the_table_has_settings_that_give_its_objective_again():
    theta, threshold, objective = call("tune", SOD).stdout.splitlines()[1].split()
    config = {"problem": "sod", "cells": 200, "theta": theta, "threshold": threshold}
    (row,) = strict_json(call("run", write_config(config), "-o", "-").stdout)["cases"]
    assert f"{row['error_l1']:.4g}" == objective
    assert row["total_variation"] < 0.92


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_search_goes_on_as_an_unbroken_one(number):
    sets = ["cells=150,200", "group_by=cells", "problem=sod,lax", "subject_to=shock_width<6", "budget=20000"]
    words = ["tune", SOD, "--threads", "1", *(word for one in sets for word in ("--set", one))]
    with subprocess.Popen([PROGRAM, *words, "-o", "out.json"], stderr=subprocess.DEVNULL) as process:
        wait_for(Path("out.json.resume").exists)
        process.send_signal(number)
        assert process.wait() != 0
    call(*words, "-o", "out.json", "--resume")
    call(*words, "-o", "whole.json")
    assert without_run("out.json") == without_run("whole.json")
    assert files() == ["out.json", "whole.json"]


def test_a_search_against_a_reference_is_a_dataset_of_candidates():
    config = {
        "problem": "shu-osher",
        "cells": [50, 60],
        "reference": {"cells": 1600},
        "scheme": "muscl",
        "group_by": "cells",
    }
    search = shocksweep.tune({**config, "cfl": {"search": [0.2, 0.9]}, "minimize": "error_l1", "budget": 80})
    errors = search.to_xarray()["error_l1"]
    assert errors.sizes == {"candidate": 40, "cells": 2}
    assert [one["objective"] for one in search.tuned] == pytest.approx(
        errors.min("candidate").values, rel=1e-9
    )


def test_the_study_has_todays_errors():
    script = [sys.executable, ROOT / "bench/study.py", "--program", PROGRAM, "--errors-only"]
    assert subprocess.check_output(script, text=True) in (ROOT / "docs/study.md").read_text()
