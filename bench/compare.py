"""Measures the ratios of docs/speed.md, and prints them as its table.

Each ratio is the median over rounds, in each of which both sides run in turn.
"""

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median

from everyday import everyday_sweeps, small_call, snapshots, viscous_data
from high_order import shu_osher, weno
from host_cost import host_costs
from machine_code import instruction_counts
from own_flux import kernel_costs, own_fluxes
from physics import physics_costs
from runs import (
    ROOT,
    SWEEPS,
    TWO_CORES,
    Line,
    Rounds,
    alternate,
    check,
    one_case,
    ours,
    ours_twice,
    peer,
    ratio,
    seconds_to_stop,
)

SINE, PAPER = SWEEPS / "sine.json", SWEEPS / "paper.json"
TEN_TIMES_THE_THRESHOLDS = {"from": 0.05, "to": 0.4, "count": 10_000}  # Of million.json.
# In the loop of the hybrid on Burgers' equation, counted in its machine code.
OPERATIONS_IN_UPDATE = 12


def check_baseline_peers(config: Path, runs: Rounds, plain_cases: int) -> None:
    """Each peer prints something of its last case."""
    along = 1 - 1 / plain_cases
    plain = {"cfl": 0.85 + 0.1 * along} if config == SINE else {"theta": 0.2 + 0.8 * along, "threshold": 0.1}
    row = one_case(config, probe=0.99, stats_from=0, **plain)
    for name in ("plain", "fast"):
        check(name, runs[name][0].answers[0], row["probe_value"] + row["mean_perturbed"] * row["steps"])
    row = one_case(config, cfl=0.95) if config == SINE else one_case(config, theta=1, threshold=0.4)
    for name in ("numba", "jax"):
        check(name, runs[name][0].answers[0], row["total_variation"])


def baseline(config: Path, targets: tuple[float, ...], rounds: int) -> Iterator[Line]:
    name, plain_cases = config.stem, 2000
    runs = alternate(
        rounds,
        ours=lambda: ours(config),
        plain=lambda: peer("plain_loop", name, plain_cases),
        fast=lambda: peer("fast_loop", name, plain_cases),
        numba=lambda: peer("with_numba", name, 4096),
        jax=lambda: peer("with_jax", name, 512),
        pyclaw=lambda: peer("with_pyclaw", name, 30),
    )
    check_baseline_peers(config, runs, plain_cases)
    work = f"`{config.name}`, {median(run.rate for run in runs['ours']) / 1e9:.2f} billion updates a second"
    labels = {
        "plain": "plain loop",
        "fast": "its fast build",
        "numba": "Numba",
        "jax": "JAX",
        "pyclaw": "PyClaw",
    }
    for (side, label), target in zip(labels.items(), targets, strict=True):
        yield work, label, ratio(runs, "ours", side), f">= {target}"
        work = ""


def threads(rounds: int) -> Iterator[Line]:
    runs = alternate(
        rounds, one=lambda: ours(SINE), two=lambda: ours(SINE, TWO_CORES), twice=lambda: ours_twice(SINE)
    )
    yield "`sine.json` on two threads", "one thread", ratio(runs, "two", "one"), ">= 1.85"
    yield "", "two processes at once", ratio(runs, "two", "twice"), ""


def variations(rounds: int) -> Iterator[Line]:
    mixed = {"dx": [0.04, 0.02, 0.01, 0.005], "cfl": {"from": 0.3, "to": 0.95, "count": 4096}}
    runs = alternate(
        rounds,
        sine=lambda: ours(SINE),
        single=lambda: ours(SINE, precision="float32"),
        long=lambda: ours(SINE, cells=1_000_000, cfl=0.9, t_end=0.02),
        mixed=lambda: ours(SINE, dx=mixed["dx"], cfl=mixed["cfl"]),
        peak=lambda: peer("peak"),
    )
    yield "`sine.json` in float32", "float64", ratio(runs, "single", "sine"), ">= 1.8"
    yield "one case of 1,000,000 points", "`sine.json`", ratio(runs, "long", "sine"), ">= 0.6"
    yield "mixed dx and cfl", "`sine.json`", ratio(runs, "mixed", "sine"), ">= 0.6"
    yield (
        "vector operations of `sine.json`",
        "the core's peak",
        OPERATIONS_IN_UPDATE * ratio(runs, "sine", "peak"),
        ">= 0.65",
    )


def systems(rounds: int) -> Iterator[Line]:
    euler, sod, cases = SWEEPS / "euler.json", SWEEPS / "sod.json", 30
    runs = alternate(
        rounds,
        euler=lambda: ours(euler),
        plain=lambda: peer("plain_euler", 400),
        sod=lambda: ours(sod),
        pyclaw=lambda: peer("with_pyclaw", "sod", cases),
    )
    check("plain_euler", runs["plain"][0].answers[0], one_case(euler, theta=1)["total_variation"])
    yield "`euler.json`", "plain loop", ratio(runs, "euler", "plain"), ">= 3"
    yield "`sod.json`", "PyClaw", ratio(runs, "sod", "pyclaw"), ">= 25"
    row = one_case(sod, cfl=0.9, save_fields=True)
    their_error = (
        sum(abs(a - b) for a, b in zip(runs["pyclaw"][0].answers, row["exact"]["rho"], strict=True))
        * row["dx"]
    )
    yield "its L1 error of density", "PyClaw's", row["error_l1"] / their_error, "<= 1.2"


def scale(rounds: int) -> Iterator[Line]:
    million = SWEEPS / "million.json"
    runs = alternate(
        rounds, rows=lambda: ours(million, ending="jsonl"), summary=lambda: ours(million, summary_only=True)
    )
    yield "`million.json` to `.jsonl`", "summary only", ratio(runs, "rows", "summary"), ">= 0.5"
    runs = alternate(
        rounds,
        one=lambda: ours(million, cores=TWO_CORES, ending="jsonl"),
        ten=lambda: ours(million, cores=TWO_CORES, ending="jsonl", threshold=TEN_TIMES_THE_THRESHOLDS),
    )
    yield "its memory, on two threads", "1 MB", max(run.megabytes for run in runs["one"]), "<= 200"
    yield "time of 10,000,000 such cases", "1,000,000", ratio(runs, "ten", "one", "seconds"), "<= 11"
    yield "their memory", "1,000,000", ratio(runs, "ten", "one", "megabytes"), "<= 1.2"


def data_sets(rounds: int) -> Iterator[Line]:
    for name, samples in (("burgers", 100), ("flow", 32)):
        make = partial(ours, ROOT / f"configs/data/pdebench-{name}.json", cores=TWO_CORES)
        make(samples=1)  # Compiles the kernel.
        runs = alternate(rounds, one=partial(make, samples=samples), ten=partial(make, samples=10 * samples))
        work = f"memory for {10 * samples} samples of `pdebench-{name}.json`"
        yield work, "1 MB", max(run.megabytes for run in runs["ten"]), ""
        yield "the same", f"{samples} samples", ratio(runs, "ten", "one", "megabytes"), "<= 1.2"


def stopping(rounds: int) -> Iterator[Line]:
    delays = [1 + 1.3 * i for i in range(rounds)]
    many = max(
        seconds_to_stop(SWEEPS / "million.json", delay, threshold=TEN_TIMES_THE_THRESHOLDS)
        for delay in delays
    )
    yield "longest wait after Ctrl-C, 10,000,000 cases", "1 s", many, "<= 2"
    long = max(seconds_to_stop(SWEEPS / "sod.json", delay, cells=2**24, cfl=0.9) for delay in delays)
    yield "the same, one Euler case of 2^24 points", "1 s", long, "<= 2"


def maps(rounds: int) -> Iterator[Line]:
    for name in ("iterated-map", "boundary-map"):
        config = ROOT / "configs" / "stability" / f"{name}.json"
        seconds = median(ours(config, cores=TWO_CORES, command="stability").seconds for _ in range(rounds))
        yield f"time of `{config.name}`, 100 x 100, two threads", "1 s", seconds, ""


PARTS: dict[str, Callable[[int], Iterator[Line]]] = {
    "sine": lambda rounds: baseline(SINE, (5, 1.6, 2.2, 6, 150), rounds),
    "paper": lambda rounds: baseline(PAPER, (10, 3, 4.5, 12, 300), rounds),
    "everyday": everyday_sweeps,
    "weno": weno,
    "shu-osher": shu_osher,
    "viscous": viscous_data,
    "snapshots": snapshots,
    "python": small_call,
    "threads": threads,
    "variations": variations,
    "systems": systems,
    "scale": scale,
    "data": data_sets,
    "stopping": stopping,
    "maps": maps,
    "flux": own_fluxes,
    "physics": physics_costs,
    "kernels": kernel_costs,
    "host": host_costs,
    "instructions": instruction_counts,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    arguments = parser.parse_args()
    print("| Work | Against | Ratio | Target |\n|---|---|---|---|")
    for part in arguments.only:
        for work, yardstick, value, target in PARTS[part](arguments.rounds):
            sign, _, bound = target.partition(" ")
            missed = bound and (value < float(bound) if sign == ">=" else value > float(bound))
            print(
                f"| {work} | {yardstick} | {value:.3g} | {target}{', missed' if missed else ''} |", flush=True
            )


if __name__ == "__main__":
    main()
