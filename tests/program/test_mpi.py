"""Several ranks on this machine, which talk through shared memory."""

import os
import re
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import PROGRAM, SMALL, call, files, stand_in, strict_json, wait_for, without_run, write_config

MPIRUN = [
    "mpirun",
    "--allow-run-as-root",
    "--oversubscribe",
    "--mca",
    "btl",
    "self,vader",
    "--mca",
    "pml",
    "ob1",
]
MPIRUN += ["--mca", "oob_tcp_if_include", "lo", "--mca", "btl_vader_single_copy_mechanism", "none"]
SWEEP = {
    "problem": "sod",
    "cells": [40, 80],
    "scheme": ["hybrid", "muscl"],
    "riemann": {"left": {"p": {"uniform": [0.5, 30]}}},
    "samples": 1500,
    "group_by": ["scheme"],
}


def launch(ranks, *words, **options):
    command = [*MPIRUN, "-n", str(ranks), PROGRAM, "run", "config.json", *words]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


def finish(job, status=0):
    output, errors = job.communicate(timeout=120)
    assert job.returncode == status, errors
    return output, errors


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_any_number_of_ranks_writes_the_same_file(ranks):
    call("run", write_config({**SWEEP, "snapshots": [0.1]}), "-o", "alone.json", "--backend", "cpu")
    finish(launch(ranks, "-o", "shared.json", "--backend", "cpu"))
    assert without_run("shared.json") == without_run("alone.json")
    assert ranks == 1 or f"{ranks} ranks" in strict_json(Path("shared.json").read_text())["run"]["device"]


def test_a_killed_rank_ends_the_job_which_then_resumes():
    write_config({**SWEEP, "samples": 12000})
    job = launch(3, "-o", "out.json", "--backend", "cpu")
    wait_for(Path("out.json.resume").exists)
    children = [
        pid
        for task in Path(f"/proc/{job.pid}/task").iterdir()
        for pid in (task / "children").read_text().split()
    ]
    (victim,) = (
        pid for pid in children if b"OMPI_COMM_WORLD_RANK=2\0" in Path(f"/proc/{pid}/environ").read_bytes()
    )
    os.kill(int(victim), signal.SIGKILL)
    job.communicate(timeout=60)
    assert job.returncode != 0
    assert not Path("out.json").exists()
    finish(launch(2, "-o", "out.json", "--resume", "--backend", "cpu"))
    call("run", "config.json", "-o", "alone.json", "--backend", "cpu")
    assert without_run("out.json") == without_run("alone.json")


def test_bad_input_is_reported_once_and_a_dry_run_ends():
    write_config(SMALL)
    assert finish(launch(3, "--set", "thta=1", "-o", "out.json"), status=2)[1].count("unknown key") == 1
    assert finish(launch(3, "--dry-run"))[0].count("cases: 3") == 1
    assert files() == ["config.json"]


def test_each_rank_takes_one_gpu():
    write_config({**SMALL, "theta": {"from": 0, "to": 1, "count": 2000}})
    # Only the second rank fails, so the message shows that it had work, and on which GPU.
    environment = stand_in(devices=2)
    rank = [PROGRAM, "run", "config.json", "--backend=cuda"]
    command = [*MPIRUN, "-n", "1", *rank, ":", "-n", "1", "env", "PTX_FAILING_LAUNCH=1", *rank]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert done.returncode == 1
    assert "rank 1: GPU 1 (PTX interpreter)" in done.stderr


def test_a_rank_opens_only_its_own_gpu():
    write_config(SMALL)
    on_two_ranks(
        "PTX_LOG=log$OMPI_COMM_WORLD_RANK shocksweep run config.json --backend=cuda", stand_in(devices=4)
    )
    for rank in "01":
        assert re.findall("open .*", Path(f"log{rank}").read_text()) == [f"open {rank}"]


def test_a_rank_that_cannot_use_its_gpu_is_named():
    write_config({"problem": "sod", "cells": 10000})
    _, messages = on_two_ranks(
        "shocksweep run config.json --threads=1 --dry-run", stand_in(devices=2, busy_device=1)
    )
    assert (
        "warning: on rank 1, the GPU is not used: GPU 1 (PTX interpreter): CUDA failed to open it" in messages
    )


def test_ranks_measure_against_a_reference():
    write_config(
        {
            "problem": "blast",
            "scheme": "muscl",
            "cells": 40,
            "cfl": {"from": 0.5, "to": 0.9, "count": 600},
            "reference": {"cells": 640},
            "save_fields": True,
        }
    )
    finish(launch(3, "-o", "out.jsonl"))
    call("run", "config.json", "-o", "alone.jsonl")
    assert without_run("out.jsonl") == without_run("alone.jsonl")
    assert strict_json(Path("out.jsonl").read_text().splitlines()[-1])["reference_error"] > 0


def on_two_ranks(script, environment=None):
    command = [*MPIRUN, "-n", "2", "sh", "-ec", script.replace("shocksweep", PROGRAM)]
    return finish(
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, env=environment)
    )


def test_only_a_shared_run_starts_mpi():
    write_config(SMALL)
    write_config({"scheme": "upwind", "courant": [0.5, 1.5]}, "linear.json")
    output, _ = on_two_ranks(
        """rank=$OMPI_COMM_WORLD_RANK
        if [ $rank = 1 ]; then shocksweep --version; fi
        shocksweep stability linear.json -o st$rank.json
        shocksweep run config.json -o own$rank.json --alone
        shocksweep run config.json -o out.json
        shocksweep report out.json -o page$rank.html"""
    )
    assert output.startswith("shocksweep 0.")
    for rank in "01":
        assert len(strict_json(Path(f"st{rank}.json").read_text())["cases"]) == 2
        assert without_run(f"own{rank}.json") == without_run("out.json")
        assert "2 ranks" in Path(f"page{rank}.html").read_text()


def test_ranks_that_ask_for_one_file_write_it_once():
    write_config({"scheme": "upwind", "courant": {"from": 0.1, "to": 1.5, "count": 3000}})
    _, messages = on_two_ranks("shocksweep stability config.json -o out.csv")
    assert (messages.count("3,000 cases"), messages.count("out.csv is already complete")) == (1, 1)
    assert len(Path("out.csv").read_text().splitlines()) == 3001
