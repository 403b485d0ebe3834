"""What a case costs the host of a GPU whose kernels take no time, now and in the first release."""

import json
import os
import resource
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from runs import BUILD, ROOT, SWEEPS, Line

FIRST_RELEASE = "6eecee7"
OLD_TREE = BUILD / "first-release"
# Each program, and the target that builds its idle runtime.
PROGRAMS = {
    BUILD / "shocksweep": "idle",
    OLD_TREE / "build" / "shocksweep": "idle_for_first_release",
}


def build_programs() -> None:
    """The first time, this takes about ten minutes of CPU."""
    if not OLD_TREE.exists():
        OLD_TREE.mkdir()
        sources = subprocess.check_output(["git", "-C", ROOT, "archive", FIRST_RELEASE])
        subprocess.run(["tar", "-xC", OLD_TREE], input=sources, check=True)
    if not (OLD_TREE / "build" / "shocksweep").exists():
        subprocess.run([OLD_TREE / "scripts" / "tables.sh"], check=True, stdout=subprocess.DEVNULL)
    subprocess.run(
        ["cmake", "--build", BUILD, "--target", *PROGRAMS.values()], check=True, stdout=subprocess.DEVNULL
    )


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def host_seconds(program: Path, config: Path, serial: bool) -> float:
    """The CPU time of the process, less the runtime's; or that under the lock that is held longest."""
    environment = {**os.environ, "LD_LIBRARY_PATH": str(BUILD / "bench" / PROGRAMS[program])}
    if serial:
        environment["IDLE_TIMES_LOCKS"] = "1"
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        results = Path(folder, "out.json")
        command: list[str | Path] = [
            program,
            "run",
            config,
            "--quiet",
            "--backend=cuda",
            "--set=summary_only=true",
            "-o",
            results,
        ]
        before = cpu_seconds()
        in_runtime, under_lock = map(float, subprocess.check_output(command, env=environment).split())
        seconds = cpu_seconds() - before
        if not json.loads(results.read_text())["summary"][0]["total_variation"]["max"] > 0:
            raise SystemExit(f"the idle runtime does not know the kernels of {program}")
    return under_lock if serial else seconds - in_runtime


def seconds_of_cases(program: Path, config: Path, serial: bool) -> float:
    """Without the start of the process, which one case shows."""
    return host_seconds(program, config, serial) - host_seconds(program, SWEEPS / "shu-osher.json", serial)


def host_costs(rounds: int) -> Iterator[Line]:
    build_programs()
    for name, serial, target in (
        ("paper", False, 3),
        ("paper", True, 7),
        ("everyday/amplitude", False, 15),
        ("everyday/end-time", False, 15),
        ("everyday/random-waves", False, 15),
    ):
        config = SWEEPS / f"{name}.json"
        pairs = [[seconds_of_cases(program, config, serial) for program in PROGRAMS] for _ in range(rounds)]
        seconds = median(now for now, _ in pairs)
        work = f"{'serial ' if serial else ''}host time of `{config.name}`, {seconds:.3f} s"
        yield work, f"{FIRST_RELEASE}, as a speed-up", median(old / now for now, old in pairs), f">= {target}"
