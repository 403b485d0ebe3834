"""Timed runs of shocksweep and of its peers, each a whole process on chosen cores."""

import json
import math
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
SWEEPS = ROOT / "bench" / "sweeps"
ONE_CORE, OTHER_CORE, TWO_CORES = slice(1, 2), slice(0, 1), slice(0, 2)


@dataclass
class Run:
    rate: float  # Cell updates a second.
    seconds: float
    megabytes: float
    answers: list[float]


Line = tuple[str, str, float, str]  # Work, yardstick, ratio, target.
Rounds = dict[str, list[Run]]


def alternate(rounds: int, **sides: Callable[[], Run]) -> Rounds:
    runs: Rounds = {name: [] for name in sides}
    for _ in range(rounds):
        for name, side in sides.items():
            runs[name].append(side())
    return runs


def ratio(runs: Rounds, top: str, bottom: str, figure: str = "rate") -> float:
    return float(
        median(getattr(a, figure) / getattr(b, figure) for a, b in zip(runs[top], runs[bottom], strict=True))
    )


def check(name: str, answer: float, expected: float) -> None:
    if not math.isclose(answer, expected, rel_tol=1e-9):
        raise SystemExit(f"{name} gives {answer}, but shocksweep gives {expected}")


def _timed(command: list[str], cores: slice, folder: str) -> tuple[str, float, float]:
    """Returns the output, the seconds and the peak memory."""
    allowed = ",".join(map(str, sorted(os.sched_getaffinity(0))[cores]))
    memory = Path(folder, "memory")
    # GNU time forks from a small process; a child of this one would start with its peak.
    command = [
        "/usr/bin/time",
        "--format=%M",
        f"--output={memory}",
        "taskset",
        "--cpu-list",
        allowed,
        *command,
    ]
    start = time.perf_counter()
    output = subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout
    return output, time.perf_counter() - start, int(memory.read_text()) / 1000


def _arguments(command: str, config: Path, sets: dict[str, Any]) -> list[str]:
    overrides = [f"--set={key}={json.dumps(value)}" for key, value in sets.items()]
    backend = ["--backend=cpu"] if command == "run" else []
    return [str(BUILD / "shocksweep"), command, str(config), "--quiet", *backend, *overrides]


def ours(
    config: Path,
    cores: slice = ONE_CORE,
    ending: str = "json",
    command: str = "run",
    inspect: Callable[[Path], list[float]] = lambda _: [],
    **sets: Any,
) -> Run:
    """With all figures computed, and results written to disk. `inspect` takes answers from their folder."""
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        _, seconds, megabytes = _timed([*_arguments(command, config, sets), f"-oout.{ending}"], cores, folder)
        with Path(folder, "out.json" if ending == "json" else f"out.{ending}.summary.json").open(
            "rb"
        ) as file:
            file.seek(-400, os.SEEK_END)
            run = json.loads(file.read().split(b'"run":')[1].rstrip()[:-1])
        return Run(run["cell_updates"] / seconds, seconds, megabytes, inspect(Path(folder)))


def ours_twice(config: Path) -> Run:
    """Two processes at once, a core each: the most that two threads could get from this machine."""
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(lambda core: ours(config, core), (ONE_CORE, OTHER_CORE)))
    return Run(sum(run.rate for run in runs), max(run.seconds for run in runs), 0, [])


def seconds_to_stop(config: Path, delay: float, **sets: Any) -> float:
    """From a Ctrl-C, `delay` seconds into a run, until the process has saved its rows and ended."""
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        # On all cores of a large machine, the sweep could end before the signal.
        command = [*_arguments("run", config, sets), "--threads=2", "-oout.jsonl"]
        with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
            time.sleep(delay)
            start = time.perf_counter()
            process.send_signal(signal.SIGINT)
            if process.wait() != 130:
                raise SystemExit(f"{config.name} ended with status {process.returncode}, not by the signal")
            return time.perf_counter() - start


def one_case(config: Path, **sets: Any) -> dict[str, Any]:
    """The row of a single case, to check a peer against."""
    row: dict[str, Any] = json.loads(subprocess.check_output([*_arguments("run", config, sets), "-o-"]))[
        "cases"
    ][0]
    return row


def peer(name: str, *arguments: object) -> Run:
    """On one core. A peer times itself, and so leaves out starting and compiling."""
    script = ROOT / "bench" / "peers" / f"{name}.py"
    command = [sys.executable, str(script)] if script.exists() else [str(BUILD / "bench" / name)]
    with tempfile.TemporaryDirectory() as folder:
        output, seconds, megabytes = _timed([*command, *map(str, arguments)], ONE_CORE, folder)
    rate, *answers = map(float, output.split())
    return Run(rate, seconds, megabytes, answers)
