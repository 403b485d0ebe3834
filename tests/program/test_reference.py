"""Errors against a fine run: their accuracy, and that the run is made once."""

import os
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import PROGRAM, call, strict_json, wait_for, without_run, write_config

TUBES = ["sod", "lax", "toro-2", "toro-3", "toro-4", "toro-5", "dam-break"]
WAVES = ["burgers-sine", "goldberg-abarbanel", "gaussian-pulse", "sine-advection"]


def rows_of(config, *words):
    return strict_json(call("run", write_config(config), "-o", "-", *words).stdout)["cases"]


def assert_agree(config, figures=("error_l1", "error_l2", "error_linf")):
    pairs = zip(
        rows_of(config), rows_of({**config, "reference": {"cells": 64 * config["cells"]}}), strict=True
    )
    for exact, row in pairs:
        assert [row[name] for name in figures] == pytest.approx([exact[name] for name in figures], rel=0.05)
        assert row["shock_error_cells"] == pytest.approx(exact["shock_error_cells"], abs=0.03)


@pytest.mark.parametrize("problem", TUBES + WAVES)
def test_a_64_times_finer_run_gives_the_exact_errors_within_5_percent(problem):
    assert_agree({"problem": problem, "cells": 100, "scheme": ["upwind", "muscl"]})


def test_it_does_so_for_a_fifth_order_scheme_on_smooth_data():
    assert_agree({"problem": "sine-advection", "cells": 80, "t_end": 0.25, "scheme": "weno5-z", "cfl": 0.2})


def test_it_does_so_for_a_square_wave_across_the_ends_of_a_ring():
    square = {"equation": "advection", "boundary": "periodic", "initial": {"u": "0.25 < x < 0.75"}}
    assert_agree({**square, "t_end": 0.2562, "cells": 80, "scheme": ["upwind", "muscl"]})


def test_a_viscous_front_is_left_as_wide_as_it_is():
    front = "0.5 - 0.5*tanh((x - 0.4 - 0.5*t)/0.004)"
    config = {
        "diffusion": {"u": 0.001},
        "initial": {"u": front},
        "exact": {"u": front},
        "t_end": 0.05,
        "cells": 100,
    }
    exact, (row,) = (
        rows_of({**config, "scheme": "muscl"})[0],
        rows_of({**config, "scheme": "muscl", "reference": {"cells": 3200}}),
    )
    assert row["error_l1"] == pytest.approx(exact["error_l1"], rel=0.05)


def test_a_saved_run_serves_as_a_file():
    (fine,) = rows_of({"problem": "shu-osher", "scheme": "muscl", "cells": 3200, "save_fields": True})
    np.savetxt(
        "fine.txt", np.transpose([fine["x"], fine["fields"]["rho"], fine["fields"]["p"]]), header="x rho p"
    )
    coarse = {"problem": "shu-osher", "scheme": "muscl", "cells": 200}
    (by_file,), (by_run,) = (
        rows_of({**coarse, "reference": one}) for one in ({"file": "fine.txt"}, {"cells": 3200})
    )
    assert by_file["error_l1"] == pytest.approx(by_run["error_l1"], rel=0.03)
    assert by_file["shock_error_cells"] == pytest.approx(by_run["shock_error_cells"], abs=1e-9)


def test_the_table_says_how_to_get_errors():
    config = write_config({"problem": "blast", "scheme": "muscl", "cells": 50})
    advice = call("run", config).stdout.splitlines()[-1]
    shown = call("run", config, *advice[advice.index("--set") :].split()).stdout
    assert "error_l1" in shown
    assert "--set" not in shown + call("run", write_config({"problem": "sod"})).stdout


def test_each_problem_is_run_once_and_kept_across_resume(tmp_path, monkeypatch):
    monkeypatch.setenv("SHOCKSWEEP_CACHE", str(tmp_path / "cache"))

    def kept():
        return {path.name: path.stat().st_ino for path in Path("cache/references").glob("*.reference")}

    # Only the scheme's step reads `share`, so it makes no new problem.
    config = {
        "problem": "sod",
        "cells": 100,
        "reference": {"cells": 9600},
        "dt": "share*dx",
        "parameters": {"share": {"uniform": [0.2, 0.4]}, "gamma": [1.4, 1.67]},
        "samples": 12000,
    }
    command = [PROGRAM, "run", write_config(config), "-o", "out.csv", "--threads", "2"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        wait_for(Path("out.csv.resume").exists)
        os.kill(process.pid, signal.SIGINT)
        assert process.wait() == 130
    before = kept()
    call(*command[1:], "--resume")
    assert len(before) >= 2
    assert len(kept()) == 4  # For each gamma, the run and the one on half its cells.
    assert before.items() <= kept().items()
    for path in Path("cache/references").glob("*.reference"):
        path.write_bytes(path.read_bytes()[8:])
    call("run", "config.json", "-o", "whole.csv")
    assert without_run("out.csv") == without_run("whole.csv")


def test_a_changed_input_file_gets_a_new_run():
    errors = []
    for height in (1, 2):
        Path("start.csv").write_text(f"x,u\n0,{height}\n0.3,{height}\n0.3,0\n1,0\n")
        config = {"initial": {"file": "start.csv"}, "t_end": 0.4, "cells": 100, "reference": {"cells": 8000}}
        errors.append(rows_of(config)[0]["error_l1"])
    assert max(errors) < 0.02
