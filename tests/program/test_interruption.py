"""Whatever stops a sweep, --resume must give what an unbroken one gives."""

import os
import random
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from conftest import BUILD, PROGRAM, call, files, stand_in, wait_for, without_run, write_config

SWEEP = {
    "problem": "goldberg-abarbanel",
    "cfl": [0.9, 0.6, 2.5],
    "dx": [0.02, 0.01],
    "theta": {"uniform": [0, 1]},
    "samples": 6000,
    "group_by": ["cfl"],
    "pareto": ["error_l1", "mean_overshoot"],
}


def start(output, *words):
    command = [PROGRAM, "run", "config.json", "-o", output, "--backend", "cpu", "--threads", "1", *words]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True)


def assert_same_as_unbroken(output):
    whole = "whole" + Path(output).suffix
    call("run", "config.json", "-o", whole, "--backend", "cpu")
    assert without_run(output) == without_run(whole)
    if not output.endswith(".json"):
        assert without_run(f"{output}.summary.json") == without_run(f"{whole}.summary.json")
    assert not [name for name in files() if name.endswith((".partial", ".resume", ".new"))]


def interrupt(output, number=signal.SIGTERM):
    process = start(output)
    wait_for(Path(f"{output}.resume").exists)
    process.send_signal(number)
    assert "--resume" in process.communicate()[1]
    assert process.returncode == 130


def test_twenty_kills_at_random_moments():
    write_config({**SWEEP, "samples": 20000})
    # Kills fall before and after the first checkpoint, however slow the machine is.
    began = time.monotonic()
    with start("trial.csv") as process:
        wait_for(Path("trial.csv.resume").exists)
        to_checkpoint = time.monotonic() - began
        process.kill()
    for path in Path().glob("trial.*"):
        path.unlink()
    moments = random.Random(1974)
    kills, sizes = 0, set()
    while kills < 20:
        with start("out.jsonl", "--resume") as process:
            time.sleep(moments.uniform(0.2, 2.5) * to_checkpoint)
            process.kill()
        if Path("out.jsonl").exists():  # A fast machine has finished: check that, and begin again.
            call("run", "config.json", "-o", "out.jsonl", "--resume")
            assert_same_as_unbroken("out.jsonl")
            for path in Path().glob("*.jsonl*"):
                path.unlink()
            continue
        kills += 1
        sizes.add(Path("out.jsonl.resume").exists() and Path("out.jsonl.partial").stat().st_size)
    assert len(sizes) > 2, "the kills did not fall at different points"
    call("run", "config.json", "-o", "out.jsonl", "--resume")
    assert_same_as_unbroken("out.jsonl")


@pytest.mark.parametrize(("number", "output"), [(signal.SIGINT, "out.json"), (signal.SIGTERM, "out.csv")])
def test_a_signal_keeps_finished_rows(number, output):
    write_config(SWEEP)
    interrupt(output, number)
    assert not Path(output).exists()
    assert "--resume" in call("run", "config.json", "-o", output, status=2).stderr
    call("run", "config.json", "-o", output, "--resume")
    assert_same_as_unbroken(output)
    assert "already complete" in call("run", "config.json", "-o", output, "--resume").stderr


@pytest.mark.parametrize(
    "keys", [{"cells": 2000, "t_end": 5000}, {"cells": 4000000}, {"scheme": "crank-nicolson", "t_end": 5000}]
)
def test_a_signal_is_heard_in_the_middle_of_a_case(keys):
    write_config({"problem": "sine-advection", "max_steps": 1e9, **keys})
    process = start("out.json")
    wait_for(Path("out.json.partial").exists)
    process.send_signal(signal.SIGINT)
    process.communicate(timeout=20)  # The case itself would take minutes.
    assert (process.returncode, files()) == (130, ["config.json"])


# A problem of these takes minutes to set up.
SLOW_DATA = " + ".join(f"erf(x^{1 + i / 1000})" for i in range(2000))


def test_ctrl_c_is_heard_in_python_before_the_first_case():
    write_config({"initial": {"u": SLOW_DATA}, "t_end": 0, "cells": 4_000_000})
    script = (
        "import os, shocksweep, signal, threading\n"
        "threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()\n"
        "shocksweep.run('config.json')"
    )
    environment = {**os.environ, "PYTHONPATH": str(BUILD / "python")}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, timeout=30)
    assert b"KeyboardInterrupt" in done.stderr


def test_a_full_disk_is_a_fault_that_can_be_resumed():
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5_000_000, 5_000_000))

    done = call("run", write_config(SWEEP), "-o", "out.json", status=1, preexec_fn=limit_files)
    assert "cannot be written" in done.stderr
    assert "--resume" in done.stderr
    call("run", "config.json", "-o", "out.json", "--resume")
    assert_same_as_unbroken("out.json")


def test_resuming_refuses_changed_or_damaged_input():
    Path("design.csv").write_text("threshold\n0.1\n0.2\n")
    write_config({**SWEEP, "cases": "design.csv"})
    interrupt("out.json")
    kept = Path("out.json.partial").read_bytes()
    resume = ["run", "config.json", "-o", "out.json", "--resume"]
    Path("out.json.partial").write_bytes(kept[:500] + bytes(100) + kept[600:])
    assert "damaged" in call(*resume, status=2).stderr
    Path("out.json.partial").write_bytes(kept)
    assert "has changed" in call(*resume, "--set", "seed=2", status=2).stderr
    Path("design.csv").write_text("threshold\n0.1\n0.3\n")
    assert "has changed" in call(*resume, status=2).stderr
    Path("out.json.resume").write_bytes(Path("out.json.resume").read_bytes()[:-20])
    assert "damaged" in call(*resume, status=2).stderr
    assert Path("out.json.partial").read_bytes() == kept


def test_two_runs_cannot_write_one_file():
    write_config({**SWEEP, "dx": 0.001})
    with start("out.json") as first:
        wait_for(lambda: Path("out.json.partial").exists() and Path("out.json.partial").stat().st_size > 0)
        assert (
            "another shocksweep" in call("run", "config.json", "-o", "out.json", "--force", status=2).stderr
        )
        assert Path("out.json.partial").exists()
        first.terminate()


def test_a_device_fault_keeps_finished_rows():
    write_config(
        {"problem": "goldberg-abarbanel", "dx": 2, "t_end": 0, "theta": {"from": 0, "to": 1, "count": 140000}}
    )
    # A batch takes five launches, so this is the fifth batch's march.
    failing = stand_in(failing_launch=22)
    done = call(
        "run", "config.json", "-o", "out.csv", "--backend", "cuda", "--threads", "1", status=1, env=failing
    )
    assert "GPU 0 (PTX interpreter)" in done.stderr
    assert "CUDA_ERROR_ILLEGAL_ADDRESS" in done.stderr
    assert "finished rows are kept" in done.stderr
    call("run", "config.json", "-o", "out.csv", "--resume", "--backend", "cpu")
    assert [line.split(",")[0] for line in Path("out.csv").read_text().splitlines()[1:]] == list(
        map(str, range(140000))
    )
