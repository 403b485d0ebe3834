"""Equations written in configs against the built-in ones, and what their kernels cost."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any
from unittest import mock

from runs import ROOT, SWEEPS, Line, alternate, check, one_case, ours, ratio

Keys = dict[str, Any]

SPEEDS = {"slowest": "u - c", "fastest": "u + c"}
WATER = {
    "flux": {"h": "q", "q": "q*u + gravity*h^2/2"},
    "let": {"u": "q/h", "c": "sqrt(gravity*h)"},
    "speeds": SPEEDS,
    "primitive": ["h", "u"],
    "positive": ["h"],
}
GAS = {
    "flux": {"rho": "m", "m": "m*u + p", "E": "(E + p)*u"},
    "let": {"u": "m/rho", "p": "(gamma - 1)*(E - m*u/2)", "c": "sqrt(gamma*p/rho)"},
    "speeds": SPEEDS,
    "primitive": ["rho", "u", "p"],
    "positive": ["rho", "p"],
    "parameters": {"gamma": 1.4},
}
# By equation: its sweep, the axis of that, and the keys that stand for it.
EQUATIONS: dict[str, tuple[str, str, Keys]] = {
    "burgers": ("sine.json", "cfl", {"flux": {"u": "u^2/2"}}),
    "traffic": ("sine.json", "cfl", {"flux": {"u": "u*(1 - u)"}}),
    "shallow-water": ("water.json", "theta", WATER),
    "euler": ("euler.json", "theta", GAS),
}


def speed_ratio(config: Path, axis: str, built_in: Keys, own: Keys, rounds: int) -> float:
    # This also compiles the kernel, which is timed apart.
    variations = [one_case(config, **{**keys, axis: 0.9})["total_variation"] for keys in (own, built_in)]
    check(f"the flux for {config.name}", *variations)
    runs = alternate(rounds, own=lambda: ours(config, **own), built_in=lambda: ours(config, **built_in))
    return ratio(runs, "own", "built_in")


def own_fluxes(rounds: int) -> Iterator[Line]:
    for equation, (name, axis, keys) in EQUATIONS.items():
        for scheme in ("hybrid", "richtmyer"):
            common: Keys = {"scheme": scheme}
            if scheme != "hybrid":
                count = 65536 if axis == "cfl" else 4096
                numbers = {"from": 0.85, "to": 0.95, "count": count}
                common |= {"theta": None, "threshold": None, "cfl": numbers}
            built_in, own = {**common, "equation": equation}, {**common, "equation": None, **keys}
            swept = axis if scheme == "hybrid" else "cfl"
            value = speed_ratio(SWEEPS / name, swept, built_in, own, rounds)
            yield f"`{equation}` as a `flux`, `{scheme}`", "built in", value, ">= 0.9"


def new_kernel_costs(rounds: int, after_others: bool) -> Iterator[Line]:
    """After several others, the cache has precompiled headers."""
    configs = ROOT / "configs" / "flux"
    usual = [("cubic", "upwind"), ("mhd", "muscl"), ("cubic", "weno5-z"), ("mhd", "weno5-z")]
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, SHOCKSWEEP_CACHE=folder):
        if after_others:
            schemes = ["hybrid", "richtmyer", "maccormack", "iterated", "leapfrog"]
            precisions = ["float64", "float32"]
            ours(configs / "cubic.json", cases=None, cells=16, scheme=schemes, precision=precisions)
        others = set(Path(folder).glob("kernels/*.kernel"))

        def seconds(config: Path, **keys: Any) -> float:
            for entry in set(Path(folder).glob("kernels/*.kernel")) - others:
                entry.unlink()
            return ours(config, cases=None, cells=16, **keys).seconds

        for name, scheme in [*usual, ("mhd", "hybrid-weno")]:
            fallback = (name, scheme) not in usual
            times = [
                seconds(configs / f"{name}.json", scheme=scheme, fallback=fallback) for _ in range(rounds)
            ]
            title = f"`{scheme}`{' with `fallback`' * fallback} for `{name}.json`"
            yield f"a {'later' if after_others else 'first'} kernel: {title}", "1 s", median(times), "<= 5"


def kernel_costs(rounds: int) -> Iterator[Line]:
    yield from new_kernel_costs(rounds, after_others=False)
    yield from new_kernel_costs(rounds, after_others=True)
    small: Keys = {"cells": 16, "theta": 0.5}
    own: Keys = {**small, "equation": None, **GAS}
    config = SWEEPS / "euler.json"
    ours(config, **own)
    runs = alternate(10 * rounds, own=lambda: ours(config, **own), built_in=lambda: ours(config, **small))
    added = median(a.seconds - b.seconds for a, b in zip(runs["own"], runs["built_in"], strict=True))
    yield "what a cached kernel and its `flux` add to a run", "1 ms", 1000 * added, "<= 20"
