"""Everyday work: varied sweeps, snapshots, a data set, and a small call from Python."""

import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from runs import BUILD, ROOT, SWEEPS, Line, alternate, ours, peer, ratio

SMALL_CALLS = """
import statistics, timeit, shocksweep
call = lambda: shocksweep.run({"problem": "sod", "cells": 100, "theta": [0.5, 1]})
print(1000 * statistics.median(timeit.repeat(call, number=1, repeat=200)))
"""


def everyday_sweeps(rounds: int) -> Iterator[Line]:
    sides = {config.name: partial(ours, config) for config in sorted((SWEEPS / "everyday").iterdir())}
    for side in sides.values():
        side()  # Compiles any kernel.
    runs = alternate(rounds, sine=partial(ours, SWEEPS / "sine.json"), **sides)
    for name in sides:
        yield f"`{name}`", "`sine.json`", ratio(runs, name, "sine"), ">= 0.6"


def snapshots(rounds: int) -> Iterator[Line]:
    plain = partial(ours, SWEEPS / "snapshots.json")
    saving = partial(plain, snapshots={"from": 0, "to": 2, "count": 201}, snapshot_precision="float32")
    runs = alternate(rounds, plain=plain, saving=saving)
    yield "`snapshots.json` with 201 in float32", "none", ratio(runs, "plain", "saving", "seconds"), ">= 0.6"


def error_of_data_set(nu: float, folder: Path) -> list[float]:
    command = [sys.executable, ROOT / "bench/peers/viscous_problem.py", str(nu), next(folder.glob("*.h*5"))]
    return [float(subprocess.check_output(list(map(str, command))))]


def viscous_data(rounds: int) -> Iterator[Line]:
    samples = 64  # Of viscous.json.
    for nu, cfl, batches, target in ((0.01, 1, (1, 4, 16), 10), (1, 0.3, (1,), 100)):
        sets: dict[str, Any] = {"parameters.nu": nu, "cfl": cfl, "inspect": partial(error_of_data_set, nu)}
        make = partial(ours, SWEEPS / "viscous.json", **sets)
        make()  # Compiles the kernel.
        runs = alternate(min(rounds, 3), ours=make, jax=partial(peer, "viscous_with_jax", nu, *batches))
        faster = median(samples / a.seconds / b.rate for a, b in zip(runs["ours"], runs["jax"], strict=True))
        yield f"`viscous.json`, Nu {nu}, `cfl` {cfl}", "explicit MUSCL in JAX", faster, f">= {target}"
        yield "its L1 error", "JAX's", runs["ours"][0].answers[0] / runs["jax"][0].answers[0], "<= 1"


def small_call(rounds: int) -> Iterator[Line]:
    environment = {**os.environ, "PYTHONPATH": str(BUILD / "python")}
    command = [sys.executable, "-c", SMALL_CALLS]
    milliseconds = median(float(subprocess.check_output(command, env=environment)) for _ in range(rounds))
    yield "a small call from Python", "1 ms", milliseconds, "<= 2"
