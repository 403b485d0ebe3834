"""The two baseline sweeps, for the peers that are written in Python."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
DX = 0.01
T_END = 2.0


@dataclass
class Sweep:
    periodic: bool
    initial: Floats
    theta: Floats
    threshold: Floats
    cfl: Floats


def sample(name: str, cases: int) -> Sweep:
    """Cases spread evenly over bench/sweeps/NAME.json, from its first to its last."""
    index = np.linspace(0, 65535, cases).round()
    ones = np.ones(cases)
    if name == "sine":
        x = -2 + DX * np.arange(600)
        initial = 0.5 + 0.5 * np.sin(2 * np.pi * x / 3)
        return Sweep(True, initial, 0.5 * ones, 0.1 * ones, 0.85 + 0.1 * index / 65535)
    initial = np.minimum(np.abs(-2 + DX * np.arange(601)), 1)
    return Sweep(
        False, initial, 0.2 + 0.8 * (index % 256) / 255, 0.05 + 0.35 * (index // 256) / 255, 0.9 * ones
    )


def total_variation(u: Floats, periodic: bool) -> float:
    return float(np.abs(np.diff(np.append(u, u[0]) if periodic else u)).sum())
