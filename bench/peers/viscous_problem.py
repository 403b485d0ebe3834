"""The samples of bench/sweeps/viscous.json, and their exact solution.

Usage: viscous_problem.py NU FILE prints the error of a data set in PDEBench's layout.
"""

import sys

import h5py
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
POINTS = 1024
X = (np.arange(POINTS) + 0.5) / POINTS
TIMES = np.linspace(0, 2, 201)
LAST_PHASE = 6.0


def initial(x: Floats, phase: float) -> Floats:
    return 0.7 * np.sin(2 * np.pi * x + phase) + 0.3 * np.sin(6 * np.pi * x)


def exact(t: float, viscosity: float, phase: float) -> Floats:
    """Hopf 1950: the mean of the initial data, under a weight."""
    z = np.linspace(-10, 10, 2001)
    y = X[:, None] + np.sqrt(4 * viscosity * t) * z
    integral = -0.7 / (2 * np.pi) * np.cos(2 * np.pi * y + phase) - 0.3 / (6 * np.pi) * np.cos(6 * np.pi * y)
    weight = np.exp(-z * z - integral / (2 * viscosity))
    return np.asarray((weight * initial(y, phase)).sum(axis=1) / weight.sum(axis=1))


def error(snapshots: NDArray[np.float32], viscosity: float) -> float:
    """The mean L1 error of the last sample, over every fifth snapshot from the first step of time on."""
    return float(
        np.mean(
            [np.abs(snapshots[k] - exact(TIMES[k], viscosity, LAST_PHASE)).mean() for k in range(1, 201, 5)]
        )
    )


if __name__ == "__main__":
    with h5py.File(sys.argv[2]) as file:
        print(error(file["tensor"][-1], float(sys.argv[1]) / np.pi))
