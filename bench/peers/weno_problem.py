"""shocksweep's `weno5-z` for bench/sweeps/weno.json, in formulas that Numba and JAX share."""

from typing import Any

import numpy as np

POINTS, T_END = 512, 0.3
INITIAL = 0.5 + np.sin(2 * np.pi * (np.arange(POINTS) + 0.5) / POINTS)
STAGE_SHARES = (0.0, 0.75, 1 / 3)  # Of the step's first state, in each stage.


def courant_numbers(cases: int) -> Any:
    return np.linspace(0.5, 0.6, cases)


def rise(a: Any, b: Any, c: Any, d: Any) -> Any:
    """From the middle of five values to the face, given their differences (Borges et al. 2008).

    The weights take one division.
    """
    first = 13 / 3 * (b - a) ** 2 + (3 * b - a) ** 2 + 16e-40
    second = 13 / 3 * (c - b) ** 2 + (b + c) ** 2 + 16e-40
    third = 13 / 3 * (d - c) ** 2 + (3 * c - d) ** 2 + 16e-40
    tau = abs(first - third)
    left = (first + tau) * second * third
    middle = 6 * (second + tau) * first * third
    right = 3 * (third + tau) * first * second
    total = left * (5 * b - 2 * a) + middle * (b + 2 * c) + right * (4 * c - d)
    return total / (6 * (left + middle + right))
