"""WENO against its peers."""

from collections.abc import Iterator
from functools import partial
from statistics import median
from typing import Any

import numpy as np
from numpy.typing import NDArray
from runs import SWEEPS, Line, alternate, check, one_case, ours, peer, ratio

WENO, SHU_OSHER = SWEEPS / "weno.json", SWEEPS / "shu-osher.json"
INTEGRATORS = ("SSP33", "SSP104", "SSPLMMk3")
# Each with a Courant number near its limit. The first is the quickest.
SCHEMES = (
    ({"scheme": "muscl", "limiter": "superbee"}, 0.99),
    ({"scheme": "muscl", "limiter": "mc"}, 0.99),
    ({"scheme": "hybrid-weno"}, 0.9),
    ({"scheme": "weno5-z"}, 0.9),
)


def weno(rounds: int) -> Iterator[Line]:
    ours(WENO, scheme="hybrid-weno", cfl=0.6)  # Compiles the kernel, as the next line does.
    expected = one_case(WENO, cfl=0.6)["total_variation"]
    runs = alternate(
        rounds,
        weno=partial(ours, WENO),
        hybrid=partial(ours, WENO, scheme="hybrid-weno"),
        numba=partial(peer, "weno_with_numba", 128),
        jax=partial(peer, "weno_with_jax", 16),
        sharpclaw=partial(peer, "with_sharpclaw", "burgers", "SSP33"),
    )
    for name in ("numba", "jax"):
        check(name, runs[name][0].answers[0], expected)
    work = f"`weno.json`, {median(run.rate for run in runs['weno']) / 1e6:.0f} million updates a second"
    yield work, "Numba", ratio(runs, "weno", "numba"), ">= 2"
    yield "", "JAX", ratio(runs, "weno", "jax"), ">= 10"
    yield "", "SharpClaw", ratio(runs, "weno", "sharpclaw"), ">= 35"
    yield "the same with `hybrid-weno`", "`weno5-z`", ratio(runs, "hybrid", "weno"), ">= 2.5"


def density(**sets: Any) -> NDArray[np.float64]:
    return np.array(one_case(SHU_OSHER, save_fields=True, **sets)["fields"]["rho"])


def l1_error(values: NDArray[np.float64], fine: NDArray[np.float64]) -> float:
    """Against the fine solution's cell means."""
    edges = np.linspace(0, len(fine), len(values) + 1)
    means = np.diff(np.interp(edges, np.arange(len(fine) + 1), np.append(0, fine.cumsum()))) / np.diff(edges)
    return float(10 * np.abs(values - means).mean())


def race(rounds: int, fine: NDArray[np.float64], integrator: str, keys: dict[str, str], cfl: float) -> Line:
    """How many times sooner a case of a sweep reaches the error that SharpClaw has with that integrator."""
    theirs = partial(peer, "with_sharpclaw", "shu-osher", integrator)
    error = l1_error(np.array(theirs().answers), fine)
    # From this grid on, the next two are as good: the error does not fall steadily.
    cells = next(
        cells
        for cells in range(200, 2000, 10)
        if all(l1_error(density(cells=cells + more, cfl=cfl, **keys), fine) <= error for more in (0, 10, 20))
    )
    sweep = {"from": cfl - 0.01, "to": cfl, "count": 256}
    sets: dict[str, Any] = {"cells": cells, "cfl": sweep, **keys}
    runs = alternate(rounds, ours=partial(ours, SHU_OSHER, **sets), theirs=theirs)
    faster = median(
        sweep["count"] / a.seconds / b.rate for a, b in zip(runs["ours"], runs["theirs"], strict=True)
    )
    work = f"Shu-Osher to an L1 error of {error:.3g}: `{'`, `'.join(keys.values())}`, {cells} cells"
    return work, f"SharpClaw, {integrator}", faster, ""


def shu_osher(rounds: int) -> Iterator[Line]:
    """SharpClaw's best integrator is the one that is hardest to beat."""
    fine = density(scheme="weno5-z", cells=6400, cfl=0.6)
    lines = {integrator: race(rounds, fine, integrator, *SCHEMES[0]) for integrator in INTEGRATORS}
    best = min(INTEGRATORS, key=lambda integrator: lines[integrator][2])
    yield *lines[best][:3], ">= 40"
    for keys, cfl in SCHEMES[1:]:
        yield race(rounds, fine, best, keys, cfl)
